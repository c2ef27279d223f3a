/**
 * How do documents become a Lucene segment? They are inverted here, in flat arrays, and Lucene's
 * codec writes the result. Lucene's own indexing chain serves any analyser and any order, and
 * running and compiling it took half of a load.
 */
@NullMarked
package io.cairn.internal.index.segment;

import org.jspecify.annotations.NullMarked;
