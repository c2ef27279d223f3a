/** The embedded API. Everything under {@code io.cairn.internal} may change without notice. */
@NullMarked
package io.cairn;

import org.jspecify.annotations.NullMarked;
