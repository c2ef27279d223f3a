package io.cairn.updater.internal.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Utf8;
import com.google.common.collect.Lists;
import io.cairn.Snapshot;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.Quad;

/**
 * The two ways to write characters beyond ASCII in DBpedia's own IRIs. Escapes of ASCII, such as
 * {@code %22}, are the same in both and stay, as do all other IRIs.
 */
enum IriEncoding {
  /** As dumps have them: {@code Poznań}. */
  CHARACTERS,
  /** As Live has them: {@code Pozna%C5%84}. */
  ESCAPES;

  private static final Pattern OWN =
      Pattern.compile("https?://([\\w-]+\\.)*dbpedia\\.org/(resource|property)/");

  /** One character of UTF-8, unless it is ASCII or a control character. */
  private static final Pattern ESCAPED =
      Pattern.compile(
          "(?i)%C2%[AB]\\p{XDigit}|%(C[3-9A-F]|D\\p{XDigit})%[89AB]\\p{XDigit}"
              + "|%E\\p{XDigit}(%[89AB]\\p{XDigit}){2}|%F[0-4](%[89AB]\\p{XDigit}){3}");

  private static final Pattern BEYOND_ASCII = Pattern.compile("[^\\x00-\\x9F]");
  private static final HexFormat HEX = HexFormat.of().withPrefix("%").withUpperCase();
  private static final int SAMPLE_STATEMENTS = 1_000_000;
  private static final int SAMPLE_IRIS = 100;

  /** Returns the spelling that prevails among the first statements of a graph, if any shows one. */
  static Optional<IriEncoding> of(Snapshot index, Node graph) {
    try (Stream<Quad> statements = index.statements(graph, Node.ANY, Node.ANY, Node.ANY)) {
      List<Node> telling =
          statements
              .limit(SAMPLE_STATEMENTS)
              .flatMap(statement -> Stream.of(statement.getSubject(), statement.getObject()))
              .filter(term -> both(term).size() > 1)
              .distinct()
              .limit(SAMPLE_IRIS)
              .toList();
      long escaped = telling.stream().filter(term -> ESCAPES.write(term).equals(term)).count();
      return telling.isEmpty()
          ? Optional.empty()
          : Optional.of(2 * escaped > telling.size() ? ESCAPES : CHARACTERS);
    }
  }

  /** Returns a term in each spelling that differs. */
  static List<Node> both(Node term) {
    Node characters = CHARACTERS.write(term);
    Node escapes = ESCAPES.write(term);
    return characters.equals(escapes) ? List.of(term) : List.of(characters, escapes);
  }

  /** Returns a statement in every mixture of the spellings. */
  static List<Quad> all(Quad statement) {
    return Lists.cartesianProduct(
            both(statement.getSubject()),
            both(statement.getPredicate()),
            both(statement.getObject()))
        .stream()
        .map(terms -> Quad.create(statement.getGraph(), terms.get(0), terms.get(1), terms.get(2)))
        .toList();
  }

  Quad write(Quad statement) {
    return Quad.create(
        statement.getGraph(),
        write(statement.getSubject()),
        write(statement.getPredicate()),
        write(statement.getObject()));
  }

  Node write(Node term) {
    if (!term.isURI()
        || term.getURI().chars().allMatch(c -> c != '%' && c < 0x80)
        || !OWN.matcher(term.getURI()).lookingAt()) {
      return term;
    }
    String characters = ESCAPED.matcher(term.getURI()).replaceAll(escape -> decode(escape.group()));
    return NodeFactory.createURI(
        this == CHARACTERS
            ? characters
            : BEYOND_ASCII
                .matcher(characters)
                .replaceAll(character -> HEX.formatHex(character.group().getBytes(UTF_8))));
  }

  private static String decode(String escape) {
    byte[] bytes = HEX.parseHex(escape);
    return Utf8.isWellFormed(bytes) ? new String(bytes, UTF_8) : escape;
  }
}
