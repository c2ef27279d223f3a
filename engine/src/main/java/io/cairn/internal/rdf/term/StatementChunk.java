package io.cairn.internal.rdf.term;

import java.util.Arrays;
import org.apache.lucene.util.ArrayUtil;

/**
 * A run of parsed statements, each distinct term of which is held once, encoded and hashed. Parser
 * threads fill chunks side by side, which leaves little to the one thread that gathers them.
 */
public final class StatementChunk {
  /** Stands for the default graph where a term's index is expected. */
  public static final int DEFAULT_GRAPH = -1;

  private byte[] bytes = new byte[1 << 10];
  private int[] starts = new int[64];
  private int[] hashes = new int[64];
  private int termCount;

  /** Open addressing; a slot holds a term's index plus one. */
  private int[] slots = new int[128];

  private int[] statements = new int[64];
  private int size;

  /** Returns the index of an {@linkplain TermCodec encoded} term, adding it if it is new. */
  public int term(byte[] term, int start, int length) {
    int hash = TermCodec.hash(term, start, length);
    int mask = slots.length - 1;
    int slot = hash & mask;
    for (; slots[slot] != 0; slot = (slot + 1) & mask) {
      int known = slots[slot] - 1;
      if (hashes[known] == hash
          && Arrays.equals(bytes, starts[known], starts[known + 1], term, start, start + length)) {
        return known;
      }
    }
    int end = starts[termCount];
    bytes = ArrayUtil.grow(bytes, end + length);
    System.arraycopy(term, start, bytes, end, length);
    starts = ArrayUtil.grow(starts, termCount + 2);
    hashes = ArrayUtil.grow(hashes, termCount + 1);
    hashes[termCount] = hash;
    starts[++termCount] = end + length;
    slots[slot] = termCount;
    if (2 * termCount > slots.length) {
      rehash();
    }
    return termCount - 1;
  }

  /** Adds a statement, given as indexes of terms. */
  public void add(int graph, int subject, int predicate, int object) {
    int at = 4 * size++;
    statements = ArrayUtil.grow(statements, at + 4);
    statements[at] = graph;
    statements[at + 1] = subject;
    statements[at + 2] = predicate;
    statements[at + 3] = object;
  }

  /** Empties the chunk and keeps its memory. */
  public void clear() {
    Arrays.fill(slots, 0);
    termCount = 0;
    size = 0;
  }

  public int size() {
    return size;
  }

  public int graph(int statement) {
    return statements[4 * statement];
  }

  public int subject(int statement) {
    return statements[4 * statement + 1];
  }

  public int predicate(int statement) {
    return statements[4 * statement + 2];
  }

  public int object(int statement) {
    return statements[4 * statement + 3];
  }

  public int termCount() {
    return termCount;
  }

  /** Returns the array that holds all terms, one after another. */
  public byte[] bytes() {
    return bytes;
  }

  /** Returns where a term starts; {@code start(termCount())} is where the last one ends. */
  public int start(int term) {
    return starts[term];
  }

  public int length(int term) {
    return starts[term + 1] - starts[term];
  }

  public int hash(int term) {
    return hashes[term];
  }

  private void rehash() {
    slots = new int[2 * slots.length];
    int mask = slots.length - 1;
    for (int term = 0; term < termCount; term++) {
      int slot = hashes[term] & mask;
      while (slots[slot] != 0) {
        slot = (slot + 1) & mask;
      }
      slots[slot] = term + 1;
    }
  }
}
