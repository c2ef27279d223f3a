package io.cairn.internal.index.segment;

import org.apache.lucene.index.ByteVectorValues;
import org.apache.lucene.index.Fields;
import org.apache.lucene.index.FloatVectorValues;
import org.apache.lucene.index.LeafMetaData;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.SortedDocValues;
import org.apache.lucene.index.SortedNumericDocValues;
import org.apache.lucene.index.SortedSetDocValues;
import org.apache.lucene.index.StoredFieldVisitor;
import org.apache.lucene.index.StoredFields;
import org.apache.lucene.index.TermVectors;
import org.apache.lucene.search.KnnCollector;
import org.apache.lucene.util.Bits;
import org.jspecify.annotations.Nullable;

/** Refuses all that Lucene can ask of a segment and Cairn never does, and holds no resource. */
abstract class PlainLeafReader extends LeafReader {
  @Override
  public int numDocs() {
    return maxDoc();
  }

  @Override
  public @Nullable Bits getLiveDocs() {
    return null;
  }

  @Override
  public @Nullable CacheHelper getCoreCacheHelper() {
    return null;
  }

  @Override
  public @Nullable CacheHelper getReaderCacheHelper() {
    return null;
  }

  @Override
  public void checkIntegrity() {}

  @Override
  protected void doClose() {}

  @Override
  public LeafMetaData getMetaData() {
    throw new UnsupportedOperationException();
  }

  @Override
  public SortedDocValues getSortedDocValues(String field) {
    throw new UnsupportedOperationException();
  }

  @Override
  public SortedNumericDocValues getSortedNumericDocValues(String field) {
    throw new UnsupportedOperationException();
  }

  @Override
  public SortedSetDocValues getSortedSetDocValues(String field) {
    throw new UnsupportedOperationException();
  }

  @Override
  public FloatVectorValues getFloatVectorValues(String field) {
    throw new UnsupportedOperationException();
  }

  @Override
  public ByteVectorValues getByteVectorValues(String field) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void searchNearestVectors(
      String field, float[] target, KnnCollector found, Bits accepted) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void searchNearestVectors(String field, byte[] target, KnnCollector found, Bits accepted) {
    throw new UnsupportedOperationException();
  }

  @Override
  public TermVectors termVectors() {
    throw new UnsupportedOperationException();
  }

  @Override
  public StoredFields storedFields() {
    throw new UnsupportedOperationException();
  }

  @Deprecated
  @Override
  public Fields getTermVectors(int doc) {
    throw new UnsupportedOperationException();
  }

  @Deprecated
  @Override
  public void document(int doc, StoredFieldVisitor visitor) {
    throw new UnsupportedOperationException();
  }
}
