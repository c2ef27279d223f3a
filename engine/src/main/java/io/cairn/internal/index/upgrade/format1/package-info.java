/**
 * What did release 1 store? This package decodes format 1 by itself, so that the current format is
 * free to change. Only the upgrade uses it.
 */
@NullMarked
package io.cairn.internal.index.upgrade.format1;

import org.jspecify.annotations.NullMarked;
