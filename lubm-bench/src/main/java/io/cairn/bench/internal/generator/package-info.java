/** What does the benchmark run on? Universities of any number, drawn to LUBM's profile. */
@NullMarked
package io.cairn.bench.internal.generator;

import org.jspecify.annotations.NullMarked;
