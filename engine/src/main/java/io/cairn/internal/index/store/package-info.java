/**
 * How is one commit read? Finds documents by key, resolves addresses, and caches what it decodes.
 */
@NullMarked
package io.cairn.internal.index.store;

import org.jspecify.annotations.NullMarked;
