package io.cairn.internal.rdf.input;

import com.google.common.collect.ImmutableList;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.jena.riot.Lang;
import org.jspecify.annotations.Nullable;

/** The syntaxes that are read, and what a file's name and first characters say about its own. */
public enum Syntax {
  NTRIPLES("nt", "ntriples"),
  NQUADS("nq", "nquads"),
  TURTLE("ttl", "turtle", "n3"),
  TRIG("trig"),
  RDFXML("rdf", "rdfs", "owl"),
  JSONLD("jsonld");

  private static final Pattern COMPRESSED =
      Pattern.compile("(\\.(" + Compression.EXTENSIONS + "|zst|lz4|lzma|br|7z))++$");

  /** Files that can look like RDF and are not data: queries, notes, and stale or partial copies. */
  private static final Pattern LOOKALIKE =
      Pattern.compile(
          "(\\.(rq|ru|sparql|rdfp|shex|md|html?|xslt?|bak|orig|tmp|part|crdownload|rejects)|~)$");

  private static final String SPACE = "\\s*+";
  private static final Pattern XML =
      Pattern.compile(SPACE + "<(\\?xml\\s|!--|(?i:!DOCTYPE)\\s|[\\w:.-]++\\s++[\\w:.-]++\\s*+=)");
  private static final Pattern JSON =
      Pattern.compile(SPACE + "(\\{\\s*+\"|\\[\\s*+\\{|(\\{\\s*+}|\\[\\s*+])\\s*+\\z)");
  private static final Pattern JSONLD_KEYWORD = Pattern.compile("\"@(context|graph|id|type)\"");
  private static final Pattern DIRECTIVE =
      Pattern.compile(
          SPACE
              + "(@(prefix|base|version)\\b"
              + "|(?i:PREFIX\\s++[^\\s:]*+:\\s*+<|BASE\\s*+<|VERSION\\s*+[\"']))");
  private static final Pattern STATEMENT =
      Pattern.compile(
          SPACE + "(?i:GRAPH\\s*+)?(<[^<>\\s]*+>|_:[^\\s<]++|\\[\\s*+]?|\\{)\\s*+(<|a\\s|\\{)");
  private static final String RDF_NAMESPACE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";

  private final ImmutableList<String> extensions;

  Syntax(String... extensions) {
    this.extensions = ImmutableList.copyOf(extensions);
  }

  /** Returns the syntax that Jena calls {@code lang}, or fails if it is not read. */
  public static Syntax of(Lang lang) {
    for (String extension : lang.getFileExtensions()) {
      Syntax syntax = ofName("." + extension);
      if (syntax != null) {
        return syntax;
      }
    }
    throw new CairnException(
        Kind.INPUT,
        lang.getLabel()
            + " is not supported: use N-Triples, N-Quads, Turtle, TriG, RDF/XML or JSON-LD");
  }

  /** Returns the syntax that a file's extension names, if any. */
  static @Nullable Syntax ofName(String name) {
    String plain = withoutCompression(name);
    for (Syntax syntax : values()) {
      if (syntax.extensions.stream().anyMatch(extension -> plain.endsWith("." + extension))) {
        return syntax;
      }
    }
    return null;
  }

  static boolean isRuledOutByName(String name) {
    return LOOKALIKE.matcher(withoutCompression(name)).find();
  }

  /**
   * Tells the syntax from the start of a text. Turtle, TriG and N-Quads can begin alike: TriG,
   * which includes Turtle, is the answer only if a directive comes first.
   */
  static Syntax ofContent(String head) {
    if (XML.matcher(head).lookingAt()) {
      return RDFXML;
    }
    if (JSON.matcher(head).lookingAt()) {
      return JSONLD;
    }
    return significantLines(head).limit(1).anyMatch(Syntax::isDirective) ? TRIG : NQUADS;
  }

  /** Tells whether the start of a text bears the marks of RDF. */
  static boolean looksLikeRdf(String head) {
    return switch (ofContent(head)) {
      case RDFXML -> head.contains(RDF_NAMESPACE);
      case JSONLD -> JSONLD_KEYWORD.matcher(head).find();
      case NQUADS -> {
        List<String> lines = significantLines(head).limit(100).toList();
        long statements =
            lines.stream().filter(line -> STATEMENT.matcher(line).lookingAt()).count();
        yield 2 * statements > lines.size()
            || STATEMENT.matcher(String.join("\n", lines)).lookingAt();
      }
      default -> true;
    };
  }

  static boolean isDirective(String line) {
    return DIRECTIVE.matcher(line).lookingAt();
  }

  boolean isLineBased() {
    return this == NTRIPLES || this == NQUADS;
  }

  private static Stream<String> significantLines(String text) {
    return text.lines().map(String::strip).filter(line -> !line.isEmpty() && !line.startsWith("#"));
  }

  private static String withoutCompression(String name) {
    return COMPRESSED.matcher(name.toLowerCase(Locale.ROOT)).replaceFirst("");
  }
}
