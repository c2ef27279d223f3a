package io.cairn.internal.index.segment;

import static java.util.Objects.requireNonNull;

import java.util.Iterator;
import java.util.SortedMap;
import org.apache.lucene.index.Fields;
import org.apache.lucene.index.Terms;

/** The indexed fields as the codec takes them. Each is inverted only when its turn comes. */
final class InvertedFields extends Fields {
  private final SortedMap<String, Tokens> fields;
  private final int[] arrivals;

  InvertedFields(SortedMap<String, Tokens> fields, int[] arrivals) {
    this.fields = fields;
    this.arrivals = arrivals;
  }

  @Override
  public Iterator<String> iterator() {
    return fields.keySet().iterator();
  }

  @Override
  public int size() {
    return fields.size();
  }

  @Override
  public Terms terms(String field) {
    return new InvertedField(requireNonNull(fields.get(field)), arrivals);
  }
}
