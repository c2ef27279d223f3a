package io.cairn.internal.index.store;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.IndexFormatTooNewException;
import org.apache.lucene.index.IndexFormatTooOldException;

/** Turns what Lucene and the file system throw into failures that a user can act on. */
public final class StorageErrors {
  private StorageErrors() {}

  public static CairnException of(IOException e) {
    if (e instanceof ClosedByInterruptException) {
      return interrupted();
    }
    if (e instanceof IndexFormatTooNewException) {
      return new CairnException(
          Kind.FORMAT_TOO_NEW, "the index was written by a newer Lucene: " + e.getMessage(), e);
    }
    if (e instanceof CorruptIndexException
        || e instanceof IndexFormatTooOldException
        || e instanceof EOFException) {
      String missing =
          e.getCause() instanceof NoSuchFileException f ? f.getFile() + " is missing; " : "";
      return new CairnException(
          Kind.CORRUPT, "the index is damaged: " + missing + e.getMessage(), e);
    }
    if (e instanceof NoSuchFileException || e instanceof FileNotFoundException) {
      return new CairnException(Kind.CORRUPT, "the index lacks a file: " + e.getMessage(), e);
    }
    if (e instanceof AccessDeniedException) {
      return new CairnException(Kind.STORAGE, "permission denied: " + e.getMessage(), e);
    }
    return new CairnException(Kind.STORAGE, "the file system failed: " + e.getMessage(), e);
  }

  /** Reports a file that does not end in the checksum of its bytes. */
  static CairnException damaged(Path file, CorruptIndexException e) {
    String why =
        e.getOriginalMessage().startsWith("checksum failed")
            ? "its checksum is wrong"
            : "it is cut short, or its end is overwritten";
    return new CairnException(Kind.CORRUPT, file + " is damaged: " + why, e);
  }

  public static CairnException interrupted() {
    return new CairnException(Kind.CANCELLED, "interrupted");
  }

  /** Throws if this thread has been interrupted, and leaves it so. */
  public static void checkInterrupt() {
    if (Thread.currentThread().isInterrupted()) {
      throw interrupted();
    }
  }

  /** Reports structures that contradict each other, where no one file is known to be at fault. */
  public static CairnException inconsistent(String what) {
    return new CairnException(Kind.CORRUPT, "the index is damaged: " + what + "; run a check");
  }
}
