package io.cairn.updater.internal.patch;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import com.google.common.base.Strings;
import io.cairn.updater.internal.fetch.TransientFailure;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.jena.riot.RiotException;
import org.apache.jena.riot.tokens.Token;
import org.apache.jena.riot.tokens.Tokenizer;
import org.apache.jena.riot.tokens.TokenizerText;

/**
 * One patch or several in a row, which have been fetched whole.
 *
 * @param name what errors call it
 * @param headers each name with its value, in order
 */
record PatchFile(Path path, String name, List<Map.Entry<String, String>> headers) {
  private static final CharMatcher AROUND_ROWS =
      CharMatcher.whitespace().or(CharMatcher.is('\uFEFF'));
  private static final Pattern END = Pattern.compile("(^|\\s)T[CA]\\s*\\.");

  /**
   * Reads the headers. A server need not say how long its reply is, so this also looks at its end.
   *
   * @param hasSeveral whether a header may follow a row. Elsewhere such a line is part of a literal
   * @throws TransientFailure if the file is cut short
   */
  static PatchFile scan(Path path, String name, boolean hasSeveral) throws IOException {
    List<Map.Entry<String, String>> headers = new ArrayList<>();
    boolean hasRows = false;
    boolean isOpen = true;
    try (BufferedReader lines =
        new BufferedReader(new InputStreamReader(Files.newInputStream(path), UTF_8))) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        String row = AROUND_ROWS.trimFrom(line);
        if (starts(row, "H") && (hasSeveral || !hasRows)) {
          headers.add(header(row, name));
          isOpen = true;
          hasRows = false;
        } else if (!row.isEmpty() && !row.startsWith("#")) {
          boolean opens = starts(row, "TX") || starts(row, "TB");
          boolean closes = (row.contains("TC") || row.contains("TA")) && END.matcher(row).find();
          isOpen = !closes && (opens || (isOpen && hasRows));
          hasRows = true;
        }
      }
    }
    if (isOpen) {
      throw new TransientFailure(name + ": the patch is cut short");
    }
    return new PatchFile(path, name, headers);
  }

  private static boolean starts(String row, String code) {
    return row.startsWith(code)
        && (row.length() == code.length() || !Character.isLetterOrDigit(row.charAt(code.length())));
  }

  private static Map.Entry<String, String> header(String row, String name) {
    try {
      Tokenizer tokens = TokenizerText.fromString(row.substring(1));
      String key = tokens.next().getImage();
      Token value = tokens.next();
      return Map.entry(Strings.nullToEmpty(key), Strings.nullToEmpty(value.getImage()));
    } catch (RiotException | NoSuchElementException e) {
      throw new TransientFailure(name + ": a header is cut short or malformed");
    }
  }

  List<String> values(String header) {
    return headers.stream()
        .filter(entry -> entry.getKey().equals(header))
        .map(Map.Entry::getValue)
        .toList();
  }

  /** Returns the id of the last patch, or nothing. */
  String id() {
    return bareId(values("id").stream().reduce("", (earlier, later) -> later));
  }

  /** Returns the id of the patch before the first, or nothing if that is the first of its log. */
  String previous() {
    return bareId(
        Stream.concat(values("prev").stream(), values("previous").stream()).findFirst().orElse(""));
  }

  /** A patch spells an id as {@code uuid:…}, and a server's JSON as {@code id:…}. */
  static String bareId(String id) {
    return id.replaceFirst("^(urn:uuid|uuid|id):", "").toLowerCase(Locale.ROOT);
  }
}
