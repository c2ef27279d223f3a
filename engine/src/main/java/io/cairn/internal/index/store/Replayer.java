package io.cairn.internal.index.store;

import io.cairn.internal.index.log.LogRecord;
import java.util.List;

/** Applies commits from the log to a view, on the heap. It writes nothing. */
public interface Replayer {
  /** Returns the view after some consecutive records, for the caller to close. */
  IndexView replay(IndexView base, List<LogRecord> records);
}
