package io.cairn.internal.rdf.input;

import com.google.common.base.CharMatcher;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;

/** The wording of input errors: {@code file:line: reason}. */
final class InputErrors {
  /** What to do about text that cannot be decoded, where the user can state an encoding. */
  static final String NAME_ENCODING = "if it has another encoding, name that with --encoding";

  private InputErrors() {}

  /** Names a place. A line below one is unknown, and left out. */
  static String describe(String name, long line, String reason) {
    return name + (line > 0 ? ":" + line : "") + ": " + reason;
  }

  static CairnException at(String name, long line, String reason) {
    return new CairnException(Kind.INPUT, describe(name, line, reason));
  }

  static CairnException at(String name, long line, Throwable cause) {
    checkInterrupt();
    return new CairnException(Kind.INPUT, describe(name, line, reason(cause)), cause);
  }

  static CairnException of(Object name, String reason) {
    return at(name.toString(), 0, reason);
  }

  static CairnException of(Object name, IOException cause) {
    return at(name.toString(), 0, cause);
  }

  static String reason(Throwable cause) {
    if (cause instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (cause instanceof FileSystemException failure && failure.getReason() != null) {
      return failure.getReason();
    }
    return excerpt(Objects.requireNonNullElse(cause.getMessage(), cause.toString()), 300);
  }

  static String notEncodedIn(Charset encoding, String remedy) {
    return "the text is not valid " + encoding.name() + "; " + remedy;
  }

  /** Makes text from the input fit to be shown on one line of a terminal. */
  static String excerpt(String text, int length) {
    String shown = CharMatcher.javaIsoControl().replaceFrom(text, ' ').strip();
    return shown.length() <= length ? shown : shown.substring(0, length) + "...";
  }

  /** Fails if this thread has been interrupted, and leaves it so. */
  static void checkInterrupt() {
    if (Thread.currentThread().isInterrupted()) {
      throw cancelled();
    }
  }

  static CairnException cancelled() {
    return new CairnException(Kind.CANCELLED, "reading was interrupted");
  }
}
