package io.cairn.updater.internal.patch;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import com.google.common.base.Strings;
import com.google.common.collect.Iterables;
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
    boolean hasParts = false;
    try (BufferedReader lines =
        new BufferedReader(new InputStreamReader(Files.newInputStream(path), UTF_8))) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        String row = CharMatcher.whitespace().or(CharMatcher.is('\uFEFF')).trimFrom(line);
        if (starts(row, "H") && (hasSeveral || !hasRows)) {
          headers.add(header(row, name));
          isOpen = true;
        } else if (!row.isEmpty() && !row.startsWith("#")) {
          hasRows = true;
          hasParts |= starts(row, "TX") || starts(row, "TB");
          isOpen =
              hasParts
                  && !starts(row, "TC")
                  && !starts(row, "TA")
                  && !row.matches(".*\\sT[CA]\\s*\\.");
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
    return bareId(Iterables.getLast(values("id"), ""));
  }

  /** Returns the id of the patch before the first, or nothing if that is the first of its log. */
  String previous() {
    boolean isFirst =
        headers.stream()
                .map(Map.Entry::getKey)
                .takeWhile(key -> !key.equals("prev"))
                .filter("id"::equals)
                .count()
            > 1;
    return isFirst ? "" : bareId(Iterables.getFirst(values("prev"), ""));
  }

  /** A patch spells an id as {@code uuid:…}, and a server's JSON as {@code id:…}. */
  static String bareId(String id) {
    return id.replaceFirst("^(urn:uuid|uuid|id):", "").toLowerCase(Locale.ROOT);
  }
}
