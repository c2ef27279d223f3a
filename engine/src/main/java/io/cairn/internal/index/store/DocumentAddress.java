package io.cairn.internal.index.store;

import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Norms;
import io.cairn.internal.index.format.ValueColumn;
import java.io.IOException;
import java.util.function.Function;
import org.apache.lucene.index.NumericDocValues;

/** Where a document is in one view. */
public record DocumentAddress(Segment segment, int doc) {
  /** Returns the document's number among all of its view. */
  public int inView() {
    return segment.base() + doc;
  }

  /** Returns the document, which is a block, from the cache. */
  ResolvedBlock block() {
    return segment.page(doc, ResolvedBlock.class, ResolvedBlock::new, b -> b.block().heapBytes());
  }

  /** Returns the column of an attribute's block, or of a page of its hub, from the cache. */
  public ValueColumn values() {
    return Keys.isBlock(key())
        ? block().block().values()
        : segment.page(doc, ValueColumn.class, ValueColumn::decodePage, ValueColumn::pageHeapBytes);
  }

  public long key() {
    return segment.key(doc);
  }

  /** Returns the {@linkplain Norms length} of the document's text beside its names. */
  public long textLength() {
    return Norms.textLength(norm(Fields.TEXT));
  }

  public long nameLength() {
    return Norms.nameLength(norm(Fields.NAME));
  }

  private long norm(String field) {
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
