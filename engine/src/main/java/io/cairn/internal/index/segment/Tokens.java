package io.cairn.internal.index.segment;

import io.cairn.internal.index.format.Norms;
import java.util.Arrays;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.BytesRef;

/**
 * The terms of one field, document after document. A field with frequencies has {@link Norms}:
 * those of the text if it has positions, and else those of the names.
 */
public final class Tokens {
  final String field;
  final IndexOptions options;
  final TermTable table = new TermTable();

  /** For each token, its term's id and, if the field has them, its position. */
  int[] terms = {};

  int[] positions = {};
  int size;

  /** For each document up to the last that has a token: where its tokens end, and its norm. */
  private int[] ends = {};

  private long[] norms = {};
  private int documents;

  /** Of the open document: its first token, its length, and where each of its values ends. */
  private int first;

  private long length;
  private int[] valueEnds = {};
  private int values;
  private int position = -1;
  private int longestValue;

  private final boolean hasPositions;
  private final byte[] number = new byte[Integer.BYTES];

  Tokens(String field, IndexOptions options) {
    this.field = field;
    this.options = options;
    this.hasPositions = options == IndexOptions.DOCS_AND_FREQS_AND_POSITIONS;
  }

  /** Returns the length that the norm of the open document will give. */
  public long length() {
    return length;
  }

  public void lengthen(long words) {
    length += words;
  }

  /** Moves on to the next word of a value. */
  public void nextPosition() {
    position++;
  }

  /** Adds the term in the first {@code length} of some bytes, at the position of the last word. */
  public void add(byte[] bytes, int length) {
    append(table.intern(bytes, 0, length), position);
  }

  private void append(int term, int at) {
    if (size == terms.length) {
      terms = ArrayUtil.grow(terms, size + 1);
      positions = hasPositions ? Arrays.copyOf(positions, terms.length) : positions;
    }
    if (hasPositions) {
      positions[size] = at;
    }
    terms[size++] = term;
  }

  /**
   * Adds the tokens of some documents of another buffer, the first of which arrives at an index.
   */
  void copy(Tokens from, int[] arrivals, int index) {
    int[] idsPlusOne = new int[from.table.size()];
    BytesRef term = new BytesRef();
    for (int i = 0; from.size > 0 && i < arrivals.length; i++) {
      for (int token = from.start(arrivals[i]), end = from.start(arrivals[i] + 1);
          token < end;
          token++) {
        int id = from.terms[token];
        if (idsPlusOne[id] == 0) {
          from.table.get(id, term);
          idsPlusOne[id] = table.intern(term.bytes, term.offset, term.length) + 1;
        }
        append(idsPlusOne[id] - 1, hasPositions ? from.positions[token] : 0);
      }
      if (size > first) {
        keep(index + i, hasNorms() ? from.norms[arrivals[i]] : 0);
      }
    }
  }

  /** Adds the term of {@code Fields.numberOf}. */
  public void addNumber(int value) {
    for (int i = 0; i < Integer.BYTES; i++) {
      number[i] = (byte) (value >>> (Integer.SIZE - Byte.SIZE * (i + 1)));
    }
    add(number, Integer.BYTES);
  }

  /** Ends a value, in a field with positions. */
  public void endValue() {
    valueEnds = ArrayUtil.grow(valueEnds, values + 1);
    valueEnds[values++] = size;
    longestValue = Math.max(longestValue, position + 1);
    position = -1;
  }

  /** Closes the open document, which was the {@code index}-th to arrive. */
  void endDocument(int index) {
    if (size > first) {
      int shift = Norms.shiftFor(longestValue);
      for (int value = 1; value < values; value++) {
        for (int token = valueEnds[value - 1]; token < valueEnds[value]; token++) {
          positions[token] += Math.multiplyExact(value, 1 << shift);
        }
      }
      keep(index, hasPositions ? Norms.ofText(length, shift) : Norms.ofNames(length));
    }
    length = 0;
    values = 0;
    position = -1;
    longestValue = 0;
  }

  private void keep(int index, long norm) {
    if (index >= ends.length) {
      ends = ArrayUtil.grow(ends, index + 1);
      norms = hasNorms() ? Arrays.copyOf(norms, ends.length) : norms;
    }
    while (documents < index) {
      ends[documents++] = first;
    }
    ends[documents++] = size;
    if (hasNorms()) {
      norms[index] = norm;
    }
    first = size;
  }

  boolean hasNorms() {
    return options != IndexOptions.DOCS;
  }

  boolean hasPositions() {
    return hasPositions;
  }

  /** Returns the first token of a document, which is where those of the one before end. */
  int start(int index) {
    return index == 0 ? 0 : index > documents ? size : ends[index - 1];
  }

  /** Returns the norms of some documents. One that has no token has 0. */
  long[] norms(int[] arrivals) {
    long[] found = new long[arrivals.length];
    Arrays.setAll(
        found, doc -> start(arrivals[doc]) == start(arrivals[doc] + 1) ? 0 : norms[arrivals[doc]]);
    return found;
  }

  /** Forgets all documents and keeps the memory. */
  void clear() {
    table.clear();
    size = 0;
    first = 0;
    documents = 0;
  }

  long heapBytes() {
    return table.heapBytes()
        + (hasPositions ? 8L : 4L) * size
        + (hasNorms() ? 12L : 4L) * documents;
  }
}
