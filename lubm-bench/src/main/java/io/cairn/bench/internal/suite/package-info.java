/** What is measured, and held against which target? */
@NullMarked
package io.cairn.bench.internal.suite;

import org.jspecify.annotations.NullMarked;
