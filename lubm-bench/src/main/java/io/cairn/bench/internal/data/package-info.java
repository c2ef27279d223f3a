/** What is the data, and what are the right answers on it? */
@NullMarked
package io.cairn.bench.internal.data;

import org.jspecify.annotations.NullMarked;
