/** What does the benchmark ask? Its axioms and its queries. */
@NullMarked
package io.cairn.bench.internal.workload;

import org.jspecify.annotations.NullMarked;
