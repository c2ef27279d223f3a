package io.cairn.internal.rdf.input;

import io.cairn.internal.rdf.term.StatementChunk;
import io.cairn.internal.rdf.term.StatementSink;
import java.util.function.LongSupplier;

/** The way out to the caller's sink and progress listener, used on the caller's thread alone. */
final class SinkAdapter {
  /** Carries what the caller's own code threw past the handlers of parse errors. */
  static final class CallerFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    final RuntimeException original;

    CallerFailure(RuntimeException original) {
      super(null, original, false, false);
      this.original = original;
    }
  }

  private final StatementSink sink;
  private final ReadSettings.Progress progress;
  private final long totalBytes;
  private long finishedBytes;
  private LongSupplier currentBytes = () -> 0;
  private long statements;

  SinkAdapter(StatementSink sink, ReadSettings.Progress progress, long totalBytes) {
    this.sink = sink;
    this.progress = progress;
    this.totalBytes = totalBytes;
  }

  void startFile(LongSupplier bytesRead) {
    currentBytes = bytesRead;
  }

  /** Counts a file as read in full, even if it was passed over. */
  void finishFile(long size) {
    finishedBytes += Math.max(size, currentBytes.getAsLong());
    currentBytes = () -> 0;
    reportProgress();
  }

  void statements(StatementChunk chunk) {
    if (chunk.size() > 0) {
      statements += chunk.size();
      call(() -> sink.statements(chunk));
    }
    reportProgress();
  }

  void prefix(String prefix, String iri) {
    call(() -> sink.prefix(prefix, iri));
  }

  long statementCount() {
    return statements;
  }

  private void reportProgress() {
    call(() -> progress.update(finishedBytes + currentBytes.getAsLong(), totalBytes));
  }

  private static void call(Runnable callersCode) {
    InputErrors.checkInterrupt();
    try {
      callersCode.run();
    } catch (RuntimeException e) {
      throw new CallerFailure(e);
    }
  }
}
