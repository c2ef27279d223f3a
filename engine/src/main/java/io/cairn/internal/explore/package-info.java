/** What does a person see of a result? Labels, snippets, facets and suggestions. */
@NullMarked
package io.cairn.internal.explore;

import org.jspecify.annotations.NullMarked;
