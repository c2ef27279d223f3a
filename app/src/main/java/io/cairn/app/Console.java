package io.cairn.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Locale;

/** The three streams of a command. Text is UTF-8 whatever the locale. */
final class Console {
  /** What messages call the stream that the argument {@code -} names. */
  static final String STANDARD_INPUT = "standard input";

  private final InputStream in;
  private final Results out;
  private final PrintWriter err;
  private final boolean errIsTerminal;

  Console(InputStream in, OutputStream out, OutputStream err, boolean errIsTerminal) {
    this.in = in;
    this.out = new Results(new BufferedOutputStream(out, 1 << 16));
    this.err = new PrintWriter(err, true, UTF_8);
    this.errIsTerminal = errIsTerminal;
  }

  /** Java cannot tell whether standard error is a terminal, so the launcher says. */
  static Console ofProcess() {
    return new Console(
        System.in,
        new FileOutputStream(FileDescriptor.out),
        new FileOutputStream(FileDescriptor.err),
        Boolean.getBoolean("cairn.terminal"));
  }

  static boolean isStandardInput(Path argument) {
    return argument.toString().equals("-");
  }

  InputStream in() {
    return in;
  }

  /** Returns standard output, which is flushed when the command succeeds. */
  Results out() {
    return out;
  }

  PrintWriter err() {
    return err;
  }

  boolean errIsTerminal() {
    return errIsTerminal;
  }

  /** Writes a line to standard output as it is. */
  void println(String line) {
    byte[] bytes = (line + "\n").getBytes(UTF_8);
    out.write(bytes, 0, bytes.length);
  }

  /** Writes a line to standard error. It may quote data, so it is made {@link #printable}. */
  void warn(String line) {
    err.println(printable(line));
  }

  /** Escapes the characters that would move the cursor, reorder text or drive a terminal. */
  static String printable(String text) {
    var shown = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      int letter = "\n\r\t".indexOf(c);
      if (letter >= 0) {
        shown.append('\\').append("nrt".charAt(letter));
      } else if (Character.isISOControl(c)
          || (c >= 0x2028 && c <= 0x202E)
          || (c >= 0x2066 && c <= 0x2069)) {
        shown.append("\\u%04X".formatted((int) c));
      } else {
        shown.append(c);
      }
    }
    return shown.toString();
  }

  /** Returns "1 line" or "1,024 lines". */
  static String count(long number, String noun) {
    String plural = number == 1 ? "" : "s";
    return String.format(Locale.ROOT, "%,d %s%s", number, noun, plural);
  }
}
