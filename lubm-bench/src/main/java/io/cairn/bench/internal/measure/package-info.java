/** How is a piece of work timed, and its result checked? */
@NullMarked
package io.cairn.bench.internal.measure;

import org.jspecify.annotations.NullMarked;
