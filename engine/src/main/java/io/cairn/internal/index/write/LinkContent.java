package io.cairn.internal.index.write;

import io.cairn.internal.index.format.Block;
import io.cairn.internal.index.format.HubPage;
import io.cairn.internal.index.store.PostingList;
import java.util.Arrays;

/** The content of a list of links, whose {@link Positions} stand for themselves. */
record LinkContent(PostingList old) implements ListContent {
  @Override
  public long[] read(int landmark, Block block, long[] spare) {
    return block.positions(spare);
  }

  @Override
  public long[] read(Block.PageRef page) {
    return old.hubPage(page);
  }

  @Override
  public long ofEdit(long row, long place) {
    return place;
  }

  @Override
  public long place(long position) {
    return position;
  }

  @Override
  public int compare(long one, long other) {
    return Long.compare(one, other);
  }

  @Override
  public int weight(long position) {
    return 1;
  }

  @Override
  public byte[] encodeBlock(int[] byOffset, int[] starts, long[] positions) {
    return Block.encode(byOffset, starts, positions);
  }

  @Override
  public byte[] encodePage(long[] positions, int count) {
    return HubPage.encode(Arrays.copyOf(positions, count));
  }
}
