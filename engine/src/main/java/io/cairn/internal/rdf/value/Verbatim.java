package io.cairn.internal.rdf.value;

import io.cairn.internal.rdf.term.TermCodec;
import java.util.Arrays;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** A value that compares by the characters of its term: all but numbers, dates and durations. */
record Verbatim(Space space, BytesRef term) implements Value {
  private static final Verbatim FALSE = ofBoolean("false");
  private static final Verbatim TRUE = ofBoolean("true");

  private static Verbatim ofBoolean(String text) {
    return new Verbatim(Space.BOOLEAN, new BytesRef(XsdType.BOOLEAN.term(text)));
  }

  static @Nullable Verbatim parseBoolean(String text) {
    return switch (text) {
      case "true", "1" -> TRUE;
      case "false", "0" -> FALSE;
      default -> null;
    };
  }

  @Override
  public Order compareWithin(Value value) {
    BytesRef other = ((Verbatim) value).term;
    if (term.equals(other)) {
      return Order.EQUAL;
    }
    return switch (space) {
      case STRING, BOOLEAN -> Order.of(compareTexts(other));
      case TAGGED -> compareTags(other) == 0 ? Order.of(compareTexts(other)) : Order.DIFFERENT;
      case UNKNOWN -> Order.UNKNOWN;
      case TRIPLE -> compareTriples(TermCodec.parts(term), TermCodec.parts(other));
      default -> Order.DIFFERENT;
    };
  }

  private static Order compareTriples(BytesRef[] one, BytesRef[] other) {
    for (int i = 0; i < one.length; i++) {
      Order order = Value.compare(Value.of(one[i]), Value.of(other[i]));
      if (order != Order.EQUAL) {
        return order == Order.UNKNOWN || order == Order.TIED ? Order.UNKNOWN : Order.DIFFERENT;
      }
    }
    return Order.EQUAL;
  }

  @Override
  public int sortWithin(Value value) {
    BytesRef other = ((Verbatim) value).term;
    if (space == Space.TRIPLE) {
      return Arrays.compare(
          TermCodec.parts(term),
          TermCodec.parts(other),
          (a, b) -> SortKey.of(a).compareTo(SortKey.of(b)));
    }
    int byTag = space == Space.TAGGED ? compareTags(other) : 0;
    return byTag != 0 ? byTag : compareTexts(other);
  }

  private int compareTags(BytesRef other) {
    return TermCodec.qualifier(term).compareTo(TermCodec.qualifier(other));
  }

  /** The order of UTF-8 bytes is that of code points. */
  private int compareTexts(BytesRef other) {
    return TermCodec.text(term).compareTo(TermCodec.text(other));
  }

  @Override
  public long abbreviation() {
    if (space != Space.TAGGED) {
      return space == Space.TRIPLE ? 0 : firstBytes(TermCodec.text(term));
    }
    BytesRef tag = TermCodec.qualifier(term);
    int used = Byte.SIZE * (tag.length + 1);
    return firstBytes(tag) | (used < Long.SIZE ? firstBytes(TermCodec.text(term)) >>> used : 0);
  }

  private static long firstBytes(BytesRef text) {
    long first = 0;
    for (int i = 0; i < Long.BYTES; i++) {
      first = first << Byte.SIZE | (i < text.length ? text.bytes[text.offset + i] & 0xFF : 0);
    }
    return first;
  }
}
