/**
 * Is this commit sound? Verifies the checksums, and then works out from the blocks and the literals
 * what every other structure should hold. It repairs nothing.
 */
@NullMarked
package io.cairn.internal.index.check;

import org.jspecify.annotations.NullMarked;
