/**
 * What follows, and why? Applies the rules of the ontology when a query asks, on sets, and stores
 * nothing.
 */
@NullMarked
package io.cairn.internal.reason;

import org.jspecify.annotations.NullMarked;
