/**
 * How does a change reach the index? One path for one statement and for a billion: gather, sort,
 * and rewrite each affected document once.
 */
@NullMarked
package io.cairn.internal.index.write;

import org.jspecify.annotations.NullMarked;
