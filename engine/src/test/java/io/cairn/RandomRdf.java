package io.cairn;

import static org.apache.jena.graph.NodeFactory.createBlankNode;
import static org.apache.jena.graph.NodeFactory.createLiteralDT;
import static org.apache.jena.graph.NodeFactory.createLiteralLang;
import static org.apache.jena.graph.NodeFactory.createLiteralString;
import static org.apache.jena.graph.NodeFactory.createURI;

import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.vocabulary.RDF;

/** Seeded statements and queries over a vocabulary so small that they meet all the time. */
public final class RandomRdf {
  public static final List<String> WORDS = List.of("red", "green", "blue", "fox", "owl", "yak");

  private final Random random;
  private final int individuals;
  private final boolean namedGraphs;

  public RandomRdf(Random random, int individuals, boolean namedGraphs) {
    this.random = random;
    this.individuals = individuals;
    this.namedGraphs = namedGraphs;
  }

  public static Node iri(String name) {
    return createURI("http://example.org/" + name);
  }

  /** Returns an individual; a few are drawn so often that they become hubs. */
  public Node individual() {
    return switch (random.nextInt(24)) {
      case 0 -> createBlankNode("b" + random.nextInt(3));
      case 1 -> random.nextBoolean() ? relation() : concept();
      case 2 -> iri("g" + random.nextInt(3));
      case 3, 4, 5, 6 -> iri("i" + random.nextInt(2));
      default -> iri("i" + random.nextInt(individuals));
    };
  }

  public Node concept() {
    return iri("C" + random.nextInt(3));
  }

  /** Returns p0 to p2, which mostly relate individuals, or p3, which mostly gives literals. */
  public Node relation() {
    return iri("p" + random.nextInt(4));
  }

  public String word() {
    return WORDS.get(random.nextInt(WORDS.size()));
  }

  public Node literal() {
    return switch (random.nextInt(8)) {
      case 0 -> createLiteralLang(word(), random.nextBoolean() ? "en" : "fr");
      case 1 ->
          createLiteralDT(
              (random.nextBoolean() ? "0" : "") + random.nextInt(5), XSDDatatype.XSDinteger);
      case 2 -> createLiteralDT(random.nextInt(5) + ".5", XSDDatatype.XSDdecimal);
      case 3 -> createLiteralDT("200" + random.nextInt(3) + "-01-01", XSDDatatype.XSDdate);
      case 4 -> createLiteralString(word());
      default -> createLiteralString(word() + " " + word());
    };
  }

  public Node graph() {
    return namedGraphs && random.nextBoolean()
        ? iri("g" + random.nextInt(3))
        : Quad.defaultGraphIRI;
  }

  public Quad statement() {
    if (random.nextInt(6) == 0) {
      return Quad.create(graph(), individual(), RDF.Nodes.type, concept());
    }
    Node relation = relation();
    boolean literal =
        relation.equals(iri("p3"))
            ? random.nextInt(12) > 0
            : relation.equals(iri("p2")) && random.nextInt(4) == 0;
    return Quad.create(graph(), individual(), relation, literal ? literal() : individual());
  }

  /** Returns a SELECT query whose solutions do not depend on the order of evaluation. */
  public String query() {
    String where =
        switch (random.nextInt(14)) {
          case 0 -> pattern(2) + " OPTIONAL { " + pattern(2) + " }";
          case 1 -> "{ " + pattern(2) + " } UNION { " + pattern(2) + " }";
          case 2 -> "GRAPH ?g { " + pattern(3) + " }";
          case 3 ->
              pattern(1)
                  + " GRAPH "
                  + (random.nextBoolean() ? "?a" : "<http://example.org/g1>")
                  + " { "
                  + pattern(2)
                  + " }";
          case 4 -> values() + pattern(3);
          case 5 -> pattern(2) + " FILTER NOT EXISTS { " + pattern(2) + " }";
          case 6 -> "?a " + spell(relation()) + " ?v . " + pattern(1) + range();
          case 7 -> pattern(1) + " ?a " + path() + " ?b .";
          case 8 -> cycle();
          default -> pattern(4);
        };
    return "SELECT " + (random.nextInt(4) == 0 ? "?a ?b" : "*") + " { " + where + " }";
  }

  private String cycle() {
    return "?a %s ?b . ?b %s ?c . ?a %s ?c . %s"
        .formatted(spell(relation()), spell(relation()), spell(relation()), pattern(1));
  }

  private String path() {
    String one = spell(relation());
    String other = spell(relation());
    return List.of(one + "+", one + "/" + other, "^" + one, "(" + one + "|^" + other + ")+")
        .get(random.nextInt(4));
  }

  private String range() {
    return List.of(
            " FILTER (?v > 1 && ?v <= 3)",
            " FILTER (2.5 >= ?v)",
            " FILTER (?v = 1)",
            " FILTER (?v >= '2001-01-01'^^<http://www.w3.org/2001/XMLSchema#date>)")
        .get(random.nextInt(4));
  }

  private String values() {
    StringJoiner rows = new StringJoiner(" ", "VALUES (?a ?b) { ", " } ");
    for (int i = random.nextInt(6); i >= 0; i--) {
      rows.add("(" + value() + " " + value() + ")");
    }
    return rows.toString();
  }

  private String value() {
    return switch (random.nextInt(6)) {
      case 0, 1 -> "UNDEF";
      case 2 -> spell(literal());
      default -> named();
    };
  }

  private String pattern(int most) {
    StringBuilder patterns = new StringBuilder();
    for (int i = random.nextInt(most); i >= 0; i--) {
      patterns.append(triple()).append(" . ");
    }
    return patterns.toString();
  }

  private String triple() {
    String subject = random.nextInt(6) == 0 ? named() : variable();
    return subject
        + switch (random.nextInt(14)) {
          case 0, 1 -> " a " + spell(concept());
          case 2 -> " a " + variable();
          case 3 ->
              " <urn:cairn:matches> '" + word() + (random.nextBoolean() ? "" : " " + word()) + "'";
          case 4 -> " " + (random.nextInt(3) == 0 ? variable() : "?p") + " " + object();
          default -> " " + spell(relation()) + " " + object();
        };
  }

  private String object() {
    return switch (random.nextInt(8)) {
      case 0 -> spell(literal());
      case 1 -> named();
      default -> variable();
    };
  }

  private String named() {
    Node individual = individual();
    return spell(individual.isBlank() ? iri("unknown") : individual);
  }

  private String variable() {
    return "?" + (char) ('a' + random.nextInt(3));
  }

  private static String spell(Node term) {
    return NodeFmtLib.strNT(term);
  }
}
