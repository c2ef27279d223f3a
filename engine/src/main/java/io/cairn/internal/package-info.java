/**
 * How does the engine work? In layers. None of it is public API. {@code LayersTest} states the
 * order of the layers, and {@code docs/architecture.md} explains them.
 */
@NullMarked
package io.cairn.internal;

import org.jspecify.annotations.NullMarked;
