/** The command line of the benchmarks. */
@NullMarked
package io.cairn.bench.internal;

import org.jspecify.annotations.NullMarked;
