/**
 * How is an index of an older format opened? What the user stored is streamed out of it and loaded
 * through the ordinary write path: in place for a writer, and into a private copy for a reader.
 */
@NullMarked
package io.cairn.internal.index.upgrade;

import org.jspecify.annotations.NullMarked;
