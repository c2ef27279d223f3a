package io.cairn.app.output;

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
public final class Console {
  /** What messages call the stream that the argument {@code -} names. */
  public static final String STANDARD_INPUT = "standard input";

  private final InputStream in;
  private final StandardOutput out;
  private final PrintWriter err;
  private final boolean errIsTerminal;

  public Console(InputStream in, OutputStream out, OutputStream err, boolean errIsTerminal) {
    this.in = in;
    this.out = new StandardOutput(new BufferedOutputStream(out, 1 << 16));
    this.err = new PrintWriter(err, true, UTF_8);
    this.errIsTerminal = errIsTerminal;
  }

  /** Java cannot tell whether standard error is a terminal, so the launcher says. */
  public static Console ofProcess() {
    return new Console(
        System.in,
        new FileOutputStream(FileDescriptor.out),
        new FileOutputStream(FileDescriptor.err),
        Boolean.getBoolean("cairn.terminal"));
  }

  public static boolean isStandardInput(Path argument) {
    return argument.toString().equals("-");
  }

  public InputStream in() {
    return in;
  }

  /** Returns standard output, which is flushed when the command succeeds. */
  public StandardOutput out() {
    return out;
  }

  public PrintWriter err() {
    return err;
  }

  public boolean errIsTerminal() {
    return errIsTerminal;
  }

  /** Writes a line to standard output as it is. */
  public void println(String line) {
    byte[] bytes = (line + "\n").getBytes(UTF_8);
    out.write(bytes, 0, bytes.length);
  }

  /** Writes a line to standard error. It may quote data, so it is made {@link #printable}. */
  public void warn(String line) {
    err.println(printable(line));
  }

  /** Escapes the characters that would move the cursor, reorder text or drive a terminal. */
  public static String printable(String text) {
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
  public static String count(long number, String noun) {
    String plural = number == 1 ? "" : "s";
    return String.format(Locale.ROOT, "%,d %s%s", number, noun, plural);
  }
}
