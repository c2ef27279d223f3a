/**
 * How is a graph pattern answered? Plans from real counts, reduces sets bottom-up, and enumerates
 * rows top-down.
 */
@NullMarked
package io.cairn.internal.query.eval;

import org.jspecify.annotations.NullMarked;
