package io.cairn.internal.search.judge;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import io.cairn.CairnException;
import io.cairn.internal.rdf.input.TextFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** A line of a file whose fields are separated by tabs or spaces, with its place. */
record NumberedLine(Path file, int number, String text) {
  private static final CharMatcher BLANK = CharMatcher.whitespace();

  /** Returns the lines of a file, trimmed, other than empty ones and comments. */
  static List<NumberedLine> read(Path file) {
    // Files that were joined keep their byte-order marks.
    List<String> lines = TextFiles.read(file, null).replace("\uFEFF", "").lines().toList();
    return IntStream.range(0, lines.size())
        .mapToObj(i -> new NumberedLine(file, i + 1, BLANK.trimFrom(lines.get(i))))
        .filter(line -> !line.text.isEmpty() && !line.text.startsWith("#"))
        .toList();
  }

  /** Returns the fields; the last of {@code most} has the rest of the line. */
  List<String> fields(int most) {
    return Splitter.on(BLANK).omitEmptyStrings().limit(most).splitToList(text);
  }

  /** Returns a field without the quotes that a spreadsheet may have put around it. */
  static String unquoted(String field) {
    return isQuoted(field) ? field.substring(1, field.length() - 1).replace("\"\"", "\"") : field;
  }

  static boolean isQuoted(String field) {
    return field.length() > 1
        && field.startsWith("\"")
        && field.endsWith("\"")
        && !field.substring(1, field.length() - 1).replace("\"\"", "").contains("\"");
  }

  CairnException error(String reason) {
    return new CairnException(CairnException.Kind.INPUT, file + ":" + number + ": " + reason);
  }
}
