/** Which rules do the axioms come to? Classifies them, translates them, and reports the rest. */
@NullMarked
package io.cairn.reasoner.internal.compile;

import org.jspecify.annotations.NullMarked;
