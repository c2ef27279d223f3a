package io.cairn;

import static io.cairn.RandomRdf.iri;

import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.segment.ValuesFormat;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.Segment;
import io.cairn.internal.index.store.Store;
import io.cairn.internal.index.write.Replay;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import org.apache.lucene.document.BinaryDocValuesField;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.NoMergePolicy;
import org.apache.lucene.index.SlowCodecReaderWrapper;
import org.apache.lucene.index.Term;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.tests.index.FieldFilterLeafReader;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.IOUtils;

/** Changes an index through Lucene, so that all checksums are right and the content is wrong. */
final class Vandal implements AutoCloseable {
  final IndexView view;
  private final Directory directory;
  private final Store store;
  private final IndexWriter writer;

  Vandal(Path folder) throws IOException {
    directory = FSDirectory.open(folder);
    store = new Store(folder, directory, Replay::of);
    view = store.acquire();
    writer =
        new IndexWriter(
            directory,
            new IndexWriterConfig()
                .setCodec(ValuesFormat.codec())
                .setMergePolicy(NoMergePolicy.INSTANCE)
                .setUseCompoundFile(false));
  }

  int number(String name) {
    return new Dictionary(view).number(iri(name));
  }

  byte[] value(long key) {
    return view.require(key).decode(bytes -> bytes);
  }

  private Term identity(long key) {
    return key < Keys.RECORDS_END
        ? new Term(Fields.TERM, Fields.termOf(new Dictionary(view).term(Keys.number(key))))
        : new Term(Fields.ID, Fields.idOf(key));
  }

  /** Replaces a document's value, and leaves its fields. */
  void set(long key, byte[] value) throws IOException {
    writer.updateBinaryDocValue(identity(key), Fields.VALUE, new BytesRef(value));
  }

  void delete(long key) throws IOException {
    writer.deleteDocuments(identity(key));
  }

  void add(long key, byte[] value) throws IOException {
    add(key, value, identity(key));
  }

  void add(long key, byte[] value, Term identity) throws IOException {
    Document document = new Document();
    document.add(new NumericDocValuesField(Fields.KEY, key));
    document.add(new BinaryDocValuesField(Fields.VALUE, new BytesRef(value)));
    document.add(new StringField(identity.field(), identity.bytes(), Field.Store.NO));
    writer.addDocument(document);
  }

  /** Rewrites every segment without a field. */
  void drop(String field) throws IOException {
    writer.deleteAll();
    for (Segment segment : view.segments()) {
      writer.addIndexes(
          SlowCodecReaderWrapper.wrap(
              new FieldFilterLeafReader(segment.reader(), Set.of(field), true)));
    }
  }

  void setInCommit(String key, String value) {
    Map<String, String> data = view.manifest().encode();
    data.put(key, value);
    writer.setLiveCommitData(data.entrySet());
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(writer, view::close, store::close, directory);
  }
}
