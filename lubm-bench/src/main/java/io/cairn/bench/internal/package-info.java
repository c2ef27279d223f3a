/** How are the benchmarks chosen and started from the command line? */
@NullMarked
package io.cairn.bench.internal;

import org.jspecify.annotations.NullMarked;
