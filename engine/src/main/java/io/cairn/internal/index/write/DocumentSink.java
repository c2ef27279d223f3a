package io.cairn.internal.index.write;

import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.segment.SegmentBuffer;
import io.cairn.internal.index.store.DocumentAddress;
import io.cairn.internal.index.store.StorageErrors;
import java.io.IOException;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.Term;

/** Where one thread's documents go. A batch writes or deletes each key once at most. */
final class DocumentSink {
  private static final long MAX_BUFFER_BYTES = 512 << 20;

  private final Batch batch;
  private final IndexWriter index;
  private final long bufferBytes;
  private final SegmentBuffer buffer = new SegmentBuffer();
  private final DocumentBuilder builder;

  /** Makes a sink that adds a segment whenever its documents take so much heap. */
  DocumentSink(Batch batch, IndexWriter index, long bufferBytes) {
    this.batch = batch;
    this.index = index;
    this.bufferBytes = Math.min(MAX_BUFFER_BYTES, bufferBytes);
    this.builder = new DocumentBuilder(buffer, batch.stemmed);
  }

  DocumentBuilder builder() {
    return builder;
  }

  /** Adds the document that the builder holds. Any with its key must have been deleted first. */
  void add() {
    builder.finish();
    if (buffer.heapBytes() > bufferBytes) {
      flush();
    }
  }

  /** Hands the documents so far to the index. */
  void flush() {
    try {
      buffer.flushTo(index);
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
  }

  /** Adds or replaces a document that has only a value and the graphs that it names. */
  void put(long key, byte[] value, int[] graphs) {
    delete(key);
    builder.start(key, value);
    for (int graph : graphs) {
      builder.graph.addNumber(graph);
    }
    add();
  }

  /** Deletes a document other than a record, if there is one. */
  void delete(long key) {
    DocumentAddress place = batch.base.find(key);
    if (place != null) {
      delete(place, new Term(Fields.ID, Fields.idOf(key)));
    }
  }

  /** Deletes a document where it is or, if a merge has moved it since, by its term. */
  void delete(DocumentAddress place, Term identity) {
    try {
      if (index.tryDeleteDocument(place.segment().reader(), place.doc()) < 0) {
        index.deleteDocuments(identity);
      }
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
  }
}
