package io.cairn.internal.index.write;

import io.cairn.internal.index.segment.SegmentBuffer;
import io.cairn.internal.index.store.DocumentAddress;

/** Where one thread's documents go. A batch writes or deletes each key once at most. */
final class DocumentSink {
  private static final long MAX_BUFFER_BYTES = 512 << 20;

  private final Batch batch;

  private final long bufferBytes;
  private final SegmentBuffer buffer = new SegmentBuffer();
  private final DocumentBuilder builder;

  /** Makes a sink that writes a segment to disk whenever its documents take so much heap. */
  DocumentSink(Batch batch, long bufferBytes) {
    this.batch = batch;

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
      batch.output.spill(buffer);
    }
  }

  /** Hands over the rest of the documents. The sink takes no more. */
  void finish() {
    batch.output.add(buffer);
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
      batch.output.delete(place);
    }
  }
}
