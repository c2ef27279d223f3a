package io.cairn.internal.search.rank;

import static java.util.Objects.requireNonNullElseGet;

import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.format.Norms;
import io.cairn.internal.index.store.Segment;
import java.io.IOException;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.NumericDocValues;

/** Reads the {@link Norms} of a segment's documents, in ascending order. */
final class Lengths {
  private final NumericDocValues ofText;
  private final NumericDocValues ofNames;
  private int textOf = -1;
  private int namesOf = -1;
  private long textNorm;
  private long nameNorm;

  Lengths(Segment segment) throws IOException {
    ofText =
        requireNonNullElseGet(segment.reader().getNormValues(Fields.TEXT), DocValues::emptyNumeric);
    ofNames =
        requireNonNullElseGet(segment.reader().getNormValues(Fields.NAME), DocValues::emptyNumeric);
  }

  long text(int doc) throws IOException {
    return Norms.textLength(textNorm(doc));
  }

  int shift(int doc) throws IOException {
    return Norms.shift(textNorm(doc));
  }

  long names(int doc) throws IOException {
    if (namesOf != doc) {
      nameNorm = ofNames.advanceExact(doc) ? ofNames.longValue() : 0;
      namesOf = doc;
    }
    return Norms.nameLength(nameNorm);
  }

  private long textNorm(int doc) throws IOException {
    if (textOf != doc) {
      textNorm = ofText.advanceExact(doc) ? ofText.longValue() : 0;
      textOf = doc;
    }
    return textNorm;
  }
}
