/** What is a word? Splits, folds and stems text, alike for the index and for queries. */
@NullMarked
package io.cairn.internal.rdf.text;

import org.jspecify.annotations.NullMarked;
