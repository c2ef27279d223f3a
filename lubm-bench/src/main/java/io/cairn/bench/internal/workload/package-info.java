/** What does the benchmark ask? Its axioms, its queries and the names that it types. */
@NullMarked
package io.cairn.bench.internal.workload;

import org.jspecify.annotations.NullMarked;
