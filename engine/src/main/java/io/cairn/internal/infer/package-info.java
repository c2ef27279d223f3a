/**
 * What follows from the ontology? Applies its rules when a query asks, on sets, and stores nothing.
 */
@NullMarked
package io.cairn.internal.infer;

import org.jspecify.annotations.NullMarked;
