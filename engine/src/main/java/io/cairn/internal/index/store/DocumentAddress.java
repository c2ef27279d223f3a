package io.cairn.internal.index.store;

import java.io.IOException;
import java.util.function.Function;
import org.apache.lucene.index.NumericDocValues;

/** Where a document is in one view. */
public record DocumentAddress(Segment segment, int doc) {
  public long key() {
    return segment.key(doc);
  }

  /** Returns how many words the document has in a field of text. */
  public long words(String field) {
    try {
      NumericDocValues norms = segment.reader().getNormValues(field);
      return norms != null && norms.advanceExact(doc) ? norms.longValue() : 0;
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
  }

  /** Decodes the document's value, without the cache. */
  public <T> T decode(Function<byte[], T> decoder) {
    return segment.decode(doc, decoder);
  }
}
