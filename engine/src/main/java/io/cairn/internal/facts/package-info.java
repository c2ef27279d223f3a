/**
 * What is asserted, as sets, relations and columns? Who has these words? This package has the few
 * set operations that the evaluator needs, which inference offers too.
 */
@NullMarked
package io.cairn.internal.facts;

import org.jspecify.annotations.NullMarked;
