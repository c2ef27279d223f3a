package io.cairn.spark;

import io.cairn.Concept;
import io.cairn.Facet;
import io.cairn.Search;
import io.cairn.Text;
import java.util.List;
import java.util.Random;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;

/** Random statements, axioms, queries and concepts over one small vocabulary. */
final class RandomCase {
  static final String PREFIXES =
      "PREFIX : <http://e/> PREFIX owl: <http://www.w3.org/2002/07/owl#> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>\n";

  private static final String[] WORDS = {"red", "fox", "owl", "runs"};
  private static final int INDIVIDUALS = 24;

  private final Random random;

  RandomCase(Random random) {
    this.random = random;
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private String concept() {
    return ":C" + random.nextInt(4);
  }

  private String relation() {
    return ":p" + random.nextInt(4);
  }

  /** Has a word in its local name. The last third are never subjects. */
  private String individual(boolean subject) {
    int number = random.nextInt(subject ? 2 * INDIVIDUALS / 3 : INDIVIDUALS);
    return ":" + WORDS[number % WORDS.length] + "_" + number;
  }

  private static Node node(String name) {
    return NodeFactory.createURI("http://e/" + name.substring(1));
  }

  /** Returns a line of TriG. */
  String statement() {
    String about =
        switch (random.nextInt(8)) {
          case 0, 1 -> "a " + concept();
          case 2 ->
              pick(":text", "rdfs:label")
                  + " '"
                  + pick(WORDS)
                  + " "
                  + pick(WORDS)
                  + pick("'", "'@en");
          case 3 -> ":size " + random.nextInt(5);
          default -> relation() + " " + individual(false);
        };
    String triple = individual(true) + " " + about + " .";
    return random.nextInt(5) == 0 ? ":g { " + triple + " }" : triple;
  }

  String axioms() {
    StringBuilder text = new StringBuilder(PREFIXES);
    for (int i = 0; i < 4; i++) {
      text.append(":C%d a owl:Class . :p%d a owl:ObjectProperty .\n".formatted(i, i));
    }
    for (int count = 0; count < 7; count++) {
      text.append(
              switch (random.nextInt(11)) {
                case 0 -> concept() + " rdfs:subClassOf " + concept();
                case 1 -> relation() + " rdfs:subPropertyOf " + relation();
                case 2 -> relation() + " owl:inverseOf " + relation();
                case 3, 4 ->
                    relation()
                        + " a owl:"
                        + pick("Transitive", "Transitive", "Symmetric")
                        + "Property";
                case 5, 6 ->
                    relation() + pick(" rdfs:domain ", " rdfs:range ", " rdfs:range ") + concept();
                case 7 ->
                    concept()
                        + " rdfs:subClassOf [ a owl:Restriction ; owl:onProperty "
                        + relation()
                        + " ; owl:hasValue "
                        + individual(false)
                        + " ]";
                default -> expression(2) + " rdfs:subClassOf " + concept();
              })
          .append(" .\n");
    }
    return text.toString();
  }

  private String expression(int depth) {
    String filler = depth > 1 && random.nextBoolean() ? expression(depth - 1) : concept();
    String role = random.nextInt(3) == 0 ? "[ owl:inverseOf " + relation() + " ]" : relation();
    String some =
        "[ a owl:Restriction ; owl:onProperty " + role + " ; owl:someValuesFrom " + filler + " ]";
    return random.nextBoolean()
        ? some
        : "[ a owl:Class ; owl:intersectionOf ( " + concept() + " " + some + " ) ]";
  }

  private String variable() {
    return pick("?a", "?a", "?b", "?b", "?c");
  }

  private String triple() {
    String subject = random.nextInt(8) == 0 ? individual(true) : variable();
    String object = random.nextInt(8) == 0 ? individual(false) : variable();
    return subject
        + " "
        + switch (random.nextInt(12)) {
          case 0, 1 -> "a " + concept();
          case 2 -> "a ?t";
          case 3 -> "?p " + object;
          case 4 -> "cairn:matches '" + pick(WORDS) + "'";
          case 5 -> ":size ?n";
          default -> relation() + " " + object;
        }
        + " . ";
  }

  private String pattern() {
    return triple() + pick("", triple(), triple(), triple() + triple());
  }

  String query() {
    String where =
        " { "
            + pattern()
            + switch (random.nextInt(14)) {
              case 0 ->
                  "OPTIONAL { "
                      + triple()
                      + pick("", "FILTER (?a != ?b)")
                      + " } "
                      + pick("", triple());
              case 1 -> "MINUS { " + triple() + " }";
              case 2 -> "{ " + triple() + " } UNION { " + triple() + " }";
              case 3 -> "FILTER (STR(?a) < STR(?b)) BIND (STRLEN(STR(?c)) AS ?l)";
              case 4 -> "VALUES ?a { " + individual(true) + " " + individual(false) + " UNDEF }";
              case 5 ->
                  "(?a ?s) cairn:search '"
                      + pick(WORDS)
                      + " OR "
                      + pick(WORDS)
                      + "' . "
                      + pick("", triple());
              default -> "";
            }
            + " } ";
    return PREFIXES
        + pick(
            "SELECT *" + where,
            "SELECT *" + where,
            "SELECT ?a ?l" + where,
            "SELECT DISTINCT ?b" + where,
            "SELECT (COUNT(?b) AS ?k)" + where,
            "SELECT ?a (COUNT(DISTINCT ?b) AS ?k) (MAX(STR(?b)) AS ?m)" + where + "GROUP BY ?a",
            "SELECT DISTINCT ?a ?b"
                + where
                + "ORDER BY DESC(?b) ?a"
                + pick("", " OFFSET 1 LIMIT 3"));
  }

  Concept tree(int depth) {
    return switch (depth == 0 ? random.nextInt(7) : 5 + random.nextInt(9)) {
      case 0 -> Concept.type(node(concept()));
      case 1 -> Concept.having(node(relation()), node(individual(false)));
      case 2 ->
          random.nextBoolean() ? Concept.anything() : Concept.iriPrefix("http://e/" + pick(WORDS));
      case 3 -> Concept.oneOf(node(individual(false)), node(individual(false)));
      case 4, 5, 6 ->
          Concept.matching(
              Text.parse(
                  pick(WORDS)
                      + pick(
                          "",
                          " OR " + pick(WORDS),
                          " NOT " + pick(WORDS),
                          " OR ru*",
                          " OR fix~1")));
      case 7, 8 -> tree(depth - 1).and(tree(depth - 1));
      case 9 -> tree(depth - 1).or(tree(depth - 1));
      case 10 ->
          random.nextBoolean()
              ? Concept.not(tree(depth - 1))
              : tree(depth - 1).and(Concept.not(tree(depth - 1)));
      default -> {
        Node relation = random.nextInt(6) == 0 ? Node.ANY : node(relation());
        yield random.nextBoolean()
            ? Concept.subjectOf(relation, tree(depth - 1))
            : Concept.objectOf(relation, tree(depth - 1));
      }
    };
  }

  Search search() {
    Concept tree = tree(random.nextInt(3));
    return Search.of(random.nextInt(6) == 0 ? tree.inGraph(node(":g")) : tree)
        .withLimit(6)
        .withLinkPrior(random.nextInt(4) == 0);
  }

  Facet facet() {
    return List.of(
            Facet.concepts(),
            Facet.outgoing(),
            Facet.incoming(),
            Facet.objectsOf(node(relation())),
            Facet.subjectsOf(node(relation())),
            Facet.objectsOf(node(":size")))
        .get(random.nextInt(6));
  }
}
