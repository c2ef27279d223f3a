/** JMH benchmarks of the engine's inner loops. */
@NullMarked
package io.cairn.bench.internal.micro;

import org.jspecify.annotations.NullMarked;
