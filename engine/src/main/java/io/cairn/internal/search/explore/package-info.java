/** What does a person see of a result? Labels, snippets, facets and suggestions. */
@NullMarked
package io.cairn.internal.search.explore;

import org.jspecify.annotations.NullMarked;
