package io.cairn.internal.write;

import io.cairn.internal.format.Fields;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.BytesTermAttribute;
import org.apache.lucene.analysis.tokenattributes.PositionIncrementAttribute;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.FieldType;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.BytesRef;

/**
 * The terms of one field of the document being built, with the positions of {@code Fields.TEXT}.
 */
final class Tokens extends TokenStream {
  private final BytesTermAttribute termAttribute = addAttribute(BytesTermAttribute.class);
  private final PositionIncrementAttribute increment =
      addAttribute(PositionIncrementAttribute.class);
  private final BytesRef term = new BytesRef(new byte[256]);
  private final Field field;

  /** For each token: where its bytes end, its value, and its index in that value. */
  private int[] tokens = new int[48];

  private int count;
  private int words;
  private int value;
  private int index;
  private int read;
  private int position;

  Tokens(String name, IndexOptions options) {
    FieldType type = new FieldType();
    type.setIndexOptions(options);
    type.setOmitNorms(options == IndexOptions.DOCS);
    type.freeze();
    field = new Field(name, this, type);
  }

  Field field() {
    return field;
  }

  /** Returns how many tokens there are, not counting stems. */
  int words() {
    return words;
  }

  void clear() {
    count = 0;
    words = 0;
    value = 0;
    index = 0;
  }

  void add(byte[] bytes, int length) {
    append(bytes, length, index++);
    words++;
  }

  /** Adds a term at the position of the one before. */
  void addStem(byte[] bytes) {
    append(bytes, bytes.length, index - 1);
  }

  void addNumber(int number) {
    add(Fields.numberOf(number).bytes, Integer.BYTES);
  }

  void endValue() {
    value++;
    index = 0;
  }

  private void append(byte[] bytes, int length, int indexInValue) {
    int start = count == 0 ? 0 : tokens[3 * count - 3];
    term.bytes = ArrayUtil.grow(term.bytes, start + length);
    System.arraycopy(bytes, 0, term.bytes, start, length);
    tokens = ArrayUtil.grow(tokens, 3 * count + 3);
    tokens[3 * count] = start + length;
    tokens[3 * count + 1] = value;
    tokens[3 * count++ + 2] = indexInValue;
  }

  @Override
  public void reset() {
    read = 0;
    position = -1;
    termAttribute.setBytesRef(term);
  }

  @Override
  public void end() {
    increment.setPositionIncrement(0);
  }

  @Override
  public boolean incrementToken() {
    if (read == count) {
      return false;
    }
    term.offset = read == 0 ? 0 : tokens[3 * read - 3];
    term.length = tokens[3 * read] - term.offset;
    int next = tokens[3 * read + 1] * (words + 1) + tokens[3 * read++ + 2];
    increment.setPositionIncrement(next - position);
    position = next;
    return true;
  }
}
