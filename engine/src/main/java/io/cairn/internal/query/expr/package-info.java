/**
 * What do expressions, aggregates and ORDER BY make of columns of ids? Common functions work on the
 * ids and their bytes, and the rest call Jena. All objects here are for one thread at a time.
 */
@NullMarked
package io.cairn.internal.query.expr;

import org.jspecify.annotations.NullMarked;
