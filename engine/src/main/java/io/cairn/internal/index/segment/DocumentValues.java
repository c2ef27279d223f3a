package io.cairn.internal.index.segment;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import java.io.IOException;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.util.BytesRef;

/**
 * The values of a segment's documents, which can be read in any order, whole or in part. Every
 * document has one. For one thread at a time.
 */
public abstract class DocumentValues extends BinaryDocValues {
  private final int size;
  private int doc = -1;

  DocumentValues(int size) {
    this.size = size;
  }

  /** Returns a document's value, which the caller must not change. */
  public abstract byte[] read(int document) throws IOException;

  /** Returns the position of the first byte of a document's value. Its other bytes follow. */
  public abstract long start(int document) throws IOException;

  /** Reads eight bytes of one value, the lowest first. */
  public abstract long longAt(long position) throws IOException;

  @Override
  public BytesRef binaryValue() throws IOException {
    return new BytesRef(read(doc));
  }

  @Override
  public boolean advanceExact(int target) {
    doc = target;
    return true;
  }

  @Override
  public int docID() {
    return doc;
  }

  @Override
  public int nextDoc() {
    return advance(doc + 1);
  }

  @Override
  public int advance(int target) {
    doc = target < size ? target : NO_MORE_DOCS;
    return doc;
  }

  @Override
  public long cost() {
    return size;
  }
}
