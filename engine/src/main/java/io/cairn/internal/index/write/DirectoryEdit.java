package io.cairn.internal.index.write;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.internal.index.format.BlockBounds;
import io.cairn.internal.index.format.ListDirectory;
import java.util.Arrays;
import java.util.BitSet;
import org.apache.lucene.util.ArrayUtil;

/** Makes a list's new directory from the old one, as runs of blocks are replaced in order. */
final class DirectoryEdit {
  private final ListDirectory old;
  private final BlockBounds bounds;
  private int[] lows = {};
  private int[] landmarks = {};
  private int size;
  private int copied;
  private boolean changed;

  /** The landmarks not to give out. One that is dropped now is free from the next batch on. */
  private final BitSet taken = new BitSet();

  private int lastGiven = -1;

  DirectoryEdit(ListDirectory old, BlockBounds bounds) {
    this.old = old;
    this.bounds = bounds;
  }

  /** Leaves out the old blocks in [from, to). Those that are added next take their place. */
  void remove(int from, int to) {
    changed = true;
    copyUntil(from);
    copied = to;
  }

  void add(int low, int landmark) {
    lows = ArrayUtil.grow(lows, size + 1);
    landmarks = ArrayUtil.grow(landmarks, size + 1);
    lows[size] = size == 0 ? 0 : low;
    landmarks[size++] = landmark;
  }

  int newLandmark() {
    for (int i = 0; lastGiven < 0 && i < old.size(); i++) {
      taken.set(old.landmark(i));
    }
    lastGiven = taken.nextClearBit(lastGiven + 1);
    if (lastGiven > bounds.maxLandmark()) {
      throw new CairnException(
          Kind.INPUT, "a relation takes at most " + bounds.maxLandmark() + " blocks of this size");
    }
    return lastGiven;
  }

  /** Returns the new directory, which is the old one itself if no block came or went. */
  ListDirectory finish() {
    if (!changed) {
      return old;
    }
    copyUntil(old.size());
    return new ListDirectory(Arrays.copyOf(lows, size), Arrays.copyOf(landmarks, size));
  }

  private void copyUntil(int end) {
    for (; copied < end; copied++) {
      add(old.low(copied), old.landmark(copied));
    }
  }
}
