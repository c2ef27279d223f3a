/**
 * How does a program embed Cairn? Start at {@link io.cairn.Cairn}. Everything under {@code
 * io.cairn.internal} may change without notice.
 */
@NullMarked
package io.cairn;

import org.jspecify.annotations.NullMarked;
