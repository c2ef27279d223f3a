package io.cairn;

import org.jspecify.annotations.Nullable;

/** A failure whose message names its cause, in words fit to show to a user. */
public final class CairnException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** What went wrong, for callers that react to some failures and pass on the rest. */
  public enum Kind {
    /** A file, term or ontology is missing, cannot be read, or exceeds a limit. */
    INPUT,
    /** A query or an update request is malformed, or asks for something that is not allowed. */
    QUERY,
    /** The path holds no index. */
    NOT_AN_INDEX,
    /** Another writer has the index. */
    LOCKED,
    /** The index was written in a newer format than this version reads. */
    FORMAT_TOO_NEW,
    /** A file of the index is damaged or missing. */
    CORRUPT,
    /** The file system failed, as it does when the disk is full. */
    STORAGE,
    /** The work was interrupted or ran out of time. */
    CANCELLED
  }

  private final Kind kind;

  /** Creates a failure with no underlying exception. */
  public CairnException(Kind kind, String message) {
    this(kind, message, null);
  }

  /** Creates a failure that {@code cause} led to. */
  public CairnException(Kind kind, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.kind = kind;
  }

  /** Returns what went wrong. */
  public Kind kind() {
    return kind;
  }
}
