/** How is each engine loaded, queried and changed? Each as well as it can be. */
@NullMarked
package io.cairn.bench.internal.engines;

import org.jspecify.annotations.NullMarked;
