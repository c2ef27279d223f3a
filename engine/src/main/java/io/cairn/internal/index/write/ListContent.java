package io.cairn.internal.index.write;

import io.cairn.internal.index.format.Block;

/**
 * What the position lists of one posting list hold: links or values. While a list is written, each
 * position is one long, which only this interface can read.
 */
interface ListContent {
  /** Reads the positions of an old block into the start of an array, or of a longer one. */
  long[] read(int landmark, Block block, long[] spare);

  long[] read(Block.PageRef page);

  /** Returns the position that a row of the edits adds or removes. */
  long ofEdit(long row, long place);

  /** Returns what a hub lists a page by. Positions of one place are never in two pages. */
  long place(long position);

  int compare(long one, long other);

  int weight(long position);

  byte[] encodeBlock(int[] byOffset, int[] starts, long[] positions);

  byte[] encodePage(long[] positions, int count);
}
