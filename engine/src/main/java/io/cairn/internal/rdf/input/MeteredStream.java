package io.cairn.internal.rdf.input;

import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Counts the bytes that one thread reads, for any thread to see, and stops at an interrupt. Closing
 * it leaves the stream beneath open.
 */
final class MeteredStream extends BulkStream {
  private final InputStream in;
  private final AtomicLong count = new AtomicLong();
  private boolean ended;
  private @Nullable IOException failure;

  MeteredStream(InputStream in) {
    this.in = in;
  }

  long count() {
    return count.get();
  }

  boolean hasEnded() {
    return ended;
  }

  /** Throws again what the stream beneath has thrown, if anything. */
  void rethrowFailure() throws IOException {
    if (failure != null) {
      throw failure;
    }
  }

  @Override
  public int read(byte[] into, int start, int length) throws IOException {
    InputErrors.checkInterrupt();
    try {
      int read = in.read(into, start, length);
      ended = read < 0;
      count.addAndGet(Math.max(read, 0));
      return read;
    } catch (IOException e) {
      failure = e;
      throw e;
    }
  }
}
