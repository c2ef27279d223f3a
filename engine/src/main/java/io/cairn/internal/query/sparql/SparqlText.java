package io.cairn.internal.query.sparql;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.internal.rdf.term.Prefixes;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.jena.query.Query;
import org.apache.jena.shared.JenaException;
import org.apache.jena.update.UpdateRequest;
import org.jspecify.annotations.Nullable;

/**
 * Parses SPARQL, with the {@link Prefixes} declared, and says in one line what is wrong with it.
 */
public final class SparqlText {
  private static final Pattern UNEXPECTED =
      Pattern.compile("Encountered \"(?: \\S+ \"(.*) \"|<EOF>)\" at (line \\d+, column \\d+).*");
  private static final Pattern UNREADABLE =
      Pattern.compile(
          "Lexical error at (line \\d+, column \\d+)\\.\\s+Encountered: (?:<EOF>|'.*?' \\((\\d+)\\),)"
              + "\\s*(?:after prefix \"(.*)\")?");

  private SparqlText() {}

  public static Query query(String text, Map<String, String> loadedPrefixes) {
    return query(text, loadedPrefixes, null);
  }

  /** Parses a query whose relative IRIs resolve against {@code base}, or the working folder. */
  public static Query query(
      String text, Map<String, String> loadedPrefixes, @Nullable String base) {
    if (text.isBlank()) {
      throw new CairnException(Kind.QUERY, "bad query: it is empty");
    }
    try {
      Query query = new Query();
      query.setPrefixMapping(Prefixes.onDemand(loadedPrefixes));
      return LenientParser.parse(query, text, base);
    } catch (JenaException e) {
      throw malformed("query", e);
    }
  }

  public static UpdateRequest update(String text, Map<String, String> loadedPrefixes) {
    return update(text, loadedPrefixes, null);
  }

  public static UpdateRequest update(
      String text, Map<String, String> loadedPrefixes, @Nullable String base) {
    UpdateRequest request = new UpdateRequest();
    request.setPrefixMapping(Prefixes.onDemand(loadedPrefixes));
    try {
      LenientParser.parse(request, text, base);
      return request;
    } catch (JenaException e) {
      throw malformed("update", e);
    }
  }

  private static CairnException malformed(String what, JenaException e) {
    String message = e.getMessage() == null ? "" : e.getMessage();
    String reason = message.lines().findFirst().orElse("it is nested too deeply");
    Matcher unexpected = UNEXPECTED.matcher(reason);
    if (unexpected.matches()) {
      String found =
          unexpected.group(1) == null ? "end of the text" : "\"" + unexpected.group(1) + "\"";
      reason = "unexpected " + found + " at " + unexpected.group(2);
    }
    Matcher unreadable = UNREADABLE.matcher(reason);
    if (unreadable.matches()) {
      reason = unreadable(unreadable.group(1), unreadable.group(2), unreadable.group(3));
    }
    return new CairnException(Kind.QUERY, "bad " + what + ": " + reason, e);
  }

  /**
   * The lexer gave up at a place, on a character or at the end, having read the start of a word.
   */
  private static String unreadable(String place, @Nullable String code, @Nullable String start) {
    if (start != null && (start.startsWith("\\\"") || start.startsWith("\\'"))) {
      return "a string is not closed, or has a bad escape, at " + place;
    }
    if (start != null) {
      return "unexpected \"" + start + "\" before " + place;
    }
    if (code == null) {
      return "unexpected end of the text at " + place;
    }
    int character = Integer.parseInt(code);
    return "unexpected character \"%c\" (U+%04X) at %s".formatted(character, character, place);
  }
}
