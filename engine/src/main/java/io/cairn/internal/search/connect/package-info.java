/**
 * How are things linked? Finds connections between keywords, and paths, by walking the position
 * lists within bounds. No path is stored.
 */
@NullMarked
package io.cairn.internal.search.connect;

import org.jspecify.annotations.NullMarked;
