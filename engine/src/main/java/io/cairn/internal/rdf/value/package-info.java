/**
 * What is the value of a literal? How do values compare and compute, for the index and for
 * expressions alike?
 */
@NullMarked
package io.cairn.internal.rdf.value;

import org.jspecify.annotations.NullMarked;
