/** Where does a batch larger than the heap live? In arrays that spill to a mapped, unnamed file. */
@NullMarked
package io.cairn.internal.index.scratch;

import org.jspecify.annotations.NullMarked;
