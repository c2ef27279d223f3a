/** How do files become statements? Finds, decompresses, decodes and parses what users bring. */
@NullMarked
package io.cairn.internal.rdf.input;

import org.jspecify.annotations.NullMarked;
