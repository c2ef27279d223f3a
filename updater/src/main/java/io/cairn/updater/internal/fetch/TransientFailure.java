package io.cairn.updater.internal.fetch;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A failure that may pass, so that the step is worth trying again. */
public final class TransientFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  final Kind kind;

  /** The least time to wait, as the server asked. */
  final Duration wait;

  /** Whether the attempt got further than any before it, and so does not count as a failure. */
  final boolean progressed;

  public TransientFailure(String message) {
    this(Kind.INPUT, message, Duration.ZERO, false);
  }

  public TransientFailure(CairnException failure) {
    this(failure.kind(), failure.getMessage(), Duration.ZERO, false);
  }

  TransientFailure(Kind kind, @Nullable String message, Duration wait, boolean progressed) {
    super(message);
    this.kind = kind;
    this.wait = wait;
    this.progressed = progressed;
  }
}
