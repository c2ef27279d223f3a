/** How are more statements compared than the heap holds? As byte strings, sorted on disk. */
@NullMarked
package io.cairn.updater.internal.sort;

import org.jspecify.annotations.NullMarked;
