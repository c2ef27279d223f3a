package io.cairn.internal.index.segment;

import static java.util.Objects.requireNonNull;

import java.util.Iterator;
import java.util.SortedMap;
import org.apache.lucene.index.Fields;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;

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
    Tokens tokens = requireNonNull(fields.get(field));
    return new Terms() {
      @Override
      public TermsEnum iterator() {
        return new InvertedTerms(tokens, arrivals);
      }

      @Override
      public long size() {
        return tokens.table.size();
      }

      @Override
      public boolean hasFreqs() {
        return tokens.hasNorms();
      }

      @Override
      public boolean hasPositions() {
        return tokens.hasPositions();
      }

      @Override
      public boolean hasOffsets() {
        return false;
      }

      @Override
      public boolean hasPayloads() {
        return false;
      }

      @Override
      public long getSumTotalTermFreq() {
        throw new UnsupportedOperationException();
      }

      @Override
      public long getSumDocFreq() {
        throw new UnsupportedOperationException();
      }

      @Override
      public int getDocCount() {
        throw new UnsupportedOperationException();
      }
    };
  }
}
