/** Who has these words? Matches text through the inverted index, at the level of individuals. */
@NullMarked
package io.cairn.internal.search;

import org.jspecify.annotations.NullMarked;
