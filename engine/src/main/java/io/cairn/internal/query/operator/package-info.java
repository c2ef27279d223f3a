/**
 * How does a plan run? Each operator joins a batch of solutions with one more part of the query,
 * and yields batches in the order of the rows that it was given.
 */
@NullMarked
package io.cairn.internal.query.operator;

import org.jspecify.annotations.NullMarked;
