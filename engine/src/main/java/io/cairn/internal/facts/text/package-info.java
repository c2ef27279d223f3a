/**
 * Who has these words, and how well do they fit? Parses, matches and scores text through the
 * inverted index, at the level of individuals.
 */
@NullMarked
package io.cairn.internal.facts.text;

import org.jspecify.annotations.NullMarked;
