/** How do files become statements? Finds, decompresses, decodes and parses what users bring. */
@NullMarked
package io.cairn.internal.input;

import org.jspecify.annotations.NullMarked;
