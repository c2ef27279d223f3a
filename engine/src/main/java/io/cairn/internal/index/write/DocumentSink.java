package io.cairn.internal.index.write;

import static java.util.Objects.requireNonNullElseGet;

import io.cairn.internal.index.segment.SegmentBuffer;
import io.cairn.internal.index.store.DocumentAddress;
import io.cairn.internal.rdf.text.TextAnalyzer;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Where one thread's documents go. A batch writes or deletes each key once at most. */
final class DocumentSink {
  private static final long MAX_BUFFER_BYTES = 512 << 20;

  /**
   * A sink with less than this leaves its analyzer, and the words that it remembers, to the next.
   */
  private static final long SMALL_BYTES = 1 << 16;

  private static final AtomicReference<@Nullable TextAnalyzer> SPARE = new AtomicReference<>();

  private final TextAnalyzer analyzer =
      requireNonNullElseGet(SPARE.getAndSet(null), TextAnalyzer::new);
  private boolean hasSpilled;
  private final Batch batch;

  private final long bufferBytes;
  private final SegmentBuffer buffer = new SegmentBuffer();
  private final DocumentBuilder builder;

  /** Makes a sink that writes a segment to disk whenever its documents take so much heap. */
  DocumentSink(Batch batch, long bufferBytes) {
    this.batch = batch;

    this.bufferBytes = Math.min(MAX_BUFFER_BYTES, bufferBytes);
    this.builder = new DocumentBuilder(buffer, analyzer, batch.stemmed);
  }

  DocumentBuilder builder() {
    return builder;
  }

  /** Adds the document that the builder holds. Any with its key must have been deleted first. */
  void add() {
    builder.finish();
    if (buffer.heapBytes() > bufferBytes) {
      hasSpilled = true;
      batch.output.spill(buffer);
    }
  }

  /** Hands over the rest of the documents. The sink takes no more. */
  void finish() {
    if (!hasSpilled && buffer.heapBytes() < SMALL_BYTES) {
      SPARE.set(analyzer);
    }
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
