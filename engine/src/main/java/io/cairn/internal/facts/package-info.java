/**
 * What is true in a view? The few set operations that the evaluator needs, over asserted
 * statements. Inference offers the same ones.
 */
@NullMarked
package io.cairn.internal.facts;

import org.jspecify.annotations.NullMarked;
