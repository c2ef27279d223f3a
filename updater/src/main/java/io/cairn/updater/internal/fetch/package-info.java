/** How do bytes arrive whole from a server that fails? Time-outs, retries and resumed downloads. */
@NullMarked
package io.cairn.updater.internal.fetch;

import org.jspecify.annotations.NullMarked;
