package io.cairn;

import static io.cairn.RandomRdf.iri;
import static org.apache.jena.graph.NodeFactory.createLiteralLang;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.util.NodeFactoryExtra;
import org.apache.jena.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/**
 * Matches and scores random concepts by reading every statement. It knows the documented meaning of
 * a query, and nothing of the index.
 */
final class BruteForce {
  /** A concept, and its members with their scores. */
  record Case(Concept concept, Function<BruteForce, Map<Node, Double>> members) {}

  record Value(@Nullable Node property, String language, List<String> words) {
    boolean isName() {
      return property == null || property.equals(LABEL);
    }
  }

  /** A word, a phrase of two words, or a prefix. */
  record Part(List<String> words, int slop, boolean prefix) {
    String spelling() {
      return words.size() == 1
          ? words.get(0) + (prefix ? "*" : "")
          : "\"" + String.join(" ", words) + "\"~" + slop;
    }
  }

  static final Node LABEL = iri("label");
  private static final List<String> WORDS = List.of("red", "green", "fox", "foxes", "owl", "i1");

  private final Set<Quad> everything;
  final Set<Triple> facts;
  private final Map<Node, BruteForce> byGraph = new HashMap<>();
  private final Set<Triple> asserted;
  private final Map<Node, List<Value>> allText;
  private final Map<Node, List<Value>> text;

  /** Sees the asserted statements of some graphs, and what was inferred from them. */
  BruteForce(Set<Quad> everything, Predicate<Node> graphs, Set<Triple> inferred) {
    this.everything = everything;
    this.asserted =
        everything.stream()
            .filter(quad -> graphs.test(quad.getGraph()))
            .map(Quad::asTriple)
            .collect(Collectors.toSet());
    this.facts = Sets.union(asserted, inferred).immutableCopy();
    this.allText = textOf(graph -> true);
    this.text = textOf(graphs);
  }

  static Node literal(Random random) {
    String words =
        random
            .ints(1 + random.nextInt(4), 0, WORDS.size() - 1)
            .mapToObj(WORDS::get)
            .collect(Collectors.joining(" "));
    return createLiteralLang(words, random.nextBoolean() ? "en" : "");
  }

  private Map<Node, List<Value>> textOf(Predicate<Node> graphs) {
    Map<Node, List<Value>> values = new HashMap<>();
    Set<Node> described = new HashSet<>();
    Set<Node> present = new HashSet<>();
    for (Quad quad : everything) {
      Node object = quad.getObject();
      described.add(quad.getSubject());
      if (!object.isLiteral() && !quad.getPredicate().equals(RDF.Nodes.type)) {
        described.add(object);
      }
      if (graphs.test(quad.getGraph())) {
        present.addAll(List.of(quad.getSubject(), object));
        if (object.isLiteral()) {
          values
              .computeIfAbsent(quad.getSubject(), s -> new ArrayList<>())
              .add(
                  new Value(
                      quad.getPredicate(),
                      object.getLiteralLanguage(),
                      words(object.getLiteralLexicalForm())));
        }
      }
    }
    for (Node term : Sets.intersection(described, present)) {
      List<Value> own = values.computeIfAbsent(term, s -> new ArrayList<>());
      if (term.isURI()) {
        own.add(new Value(null, "", words(term.getLocalName())));
      }
    }
    return values;
  }

  private static List<String> words(String text) {
    return List.of(text.toLowerCase(Locale.ROOT).split("[ .-]", -1));
  }

  Set<Node> individuals() {
    return facts.stream()
        .flatMap(t -> Stream.of(t.getSubject(), t.getObject()))
        .filter(term -> !term.isLiteral())
        .collect(Collectors.toSet());
  }

  static Case random(Random random, RandomRdf rdf, int depth, boolean graphs) {
    Node relation = rdf.relation();
    int choice = random.nextInt(depth == 0 ? 8 : 16);
    if (choice == 0) {
      Node concept = rdf.concept();
      return subjects(Concept.type(concept), RDF.Nodes.type, concept::equals);
    } else if (choice == 1) {
      Node object = random.nextBoolean() ? rdf.literal() : rdf.individual();
      return subjects(Concept.having(relation, object), relation, object::equals);
    } else if (choice == 2) {
      int low = random.nextInt(4);
      return subjects(
          Concept.between(
              iri("p3"), NodeFactoryExtra.intToNode(low), NodeFactoryExtra.intToNode(low + 1)),
          iri("p3"),
          o ->
              o.isLiteral()
                  && o.getLiteralValue() instanceof Number n
                  && n.doubleValue() >= low
                  && n.doubleValue() <= low + 1);
    } else if (choice == 3) {
      String prefix = iri("i" + random.nextInt(3)).getURI();
      return new Case(
          Concept.iriPrefix(prefix),
          data ->
              ones(
                  data.individuals().stream()
                      .filter(term -> term.isURI() && term.getURI().startsWith(prefix))));
    } else if (choice < 8) {
      return text(random);
    }
    Case one = random(random, rdf, depth - 1, graphs);
    if (choice < 11) {
      return related(choice == 8 ? Node.ANY : relation, random.nextBoolean(), one);
    } else if (choice == 11) {
      return new Case(
          Concept.not(one.concept),
          data ->
              ones(Sets.difference(data.individuals(), one.members.apply(data).keySet()).stream()));
    } else if (choice == 12 && graphs) {
      Node graph = iri("g" + random.nextInt(3));
      return new Case(one.concept.inGraph(graph), data -> one.members.apply(data.within(graph)));
    }
    Case other = random(random, rdf, depth - 1, graphs);
    boolean both = choice < 15;
    return new Case(
        both ? one.concept.and(other.concept) : one.concept.or(other.concept),
        data -> {
          Map<Node, Double> scores = new HashMap<>(one.members.apply(data));
          Map<Node, Double> others = other.members.apply(data);
          if (both) {
            scores.keySet().retainAll(others.keySet());
            scores.replaceAll((member, score) -> score * others.get(member));
          } else {
            others.forEach((member, score) -> scores.merge(member, score, (a, b) -> a + b - a * b));
          }
          return scores;
        });
  }

  BruteForce within(Node graph) {
    return byGraph.computeIfAbsent(
        graph, unused -> new BruteForce(everything, graph::equals, Set.of()));
  }

  private static Map<Node, Double> ones(Stream<Node> members) {
    return members.distinct().collect(Collectors.toMap(member -> member, member -> 1.0));
  }

  private static Case subjects(Concept concept, Node relation, Predicate<Node> object) {
    return new Case(
        concept,
        data ->
            ones(
                data.facts.stream()
                    .filter(t -> t.getPredicate().equals(relation) && object.test(t.getObject()))
                    .map(Triple::getSubject)));
  }

  private static Case related(Node relation, boolean inverted, Case filler) {
    return new Case(
        inverted
            ? Concept.objectOf(relation, filler.concept)
            : Concept.subjectOf(relation, filler.concept),
        data -> {
          Map<Node, Double> targets = filler.members.apply(data);
          Map<Node, Set<Node>> neighbours = new HashMap<>();
          for (Triple t : data.facts) {
            Node from = inverted ? t.getObject() : t.getSubject();
            Node to = inverted ? t.getSubject() : t.getObject();
            if ((relation.equals(Node.ANY) || relation.equals(t.getPredicate()))
                && !from.isLiteral()
                && targets.containsKey(to)) {
              neighbours.computeIfAbsent(from, unused -> new HashSet<>()).add(to);
            }
          }
          Map<Node, Double> scores = new HashMap<>();
          neighbours.forEach(
              (member, near) -> {
                List<Double> best =
                    near.stream().map(targets::get).sorted(Comparator.reverseOrder()).toList();
                double rest = 1;
                for (int i = 0; i < best.size(); i++) {
                  rest *= 1 - best.get(i) / Math.pow(i + 1, 2);
                }
                scores.put(member, 1 - rest);
              });
          return scores;
        });
  }

  private static Case text(Random random) {
    List<Part> parts =
        Stream.generate(() -> part(random)).distinct().limit(1 + random.nextInt(2)).toList();
    Part excluded = random.nextInt(4) == 0 ? part(random) : null;
    boolean any = random.nextInt(3) == 0;
    String typed =
        parts.stream().map(Part::spelling).collect(Collectors.joining(" "))
            + (excluded == null ? "" : " -" + excluded.spelling());
    Text query = any ? Text.parseAny(typed) : Text.parse(typed);
    int unit = random.nextInt(4);
    query = unit == 0 ? query.inOneValue() : unit == 1 ? query.inOneProperty() : query;
    int only = random.nextInt(6);
    query = only == 0 ? query.inProperty(LABEL) : only == 1 ? query.inLanguage("en") : query;
    Predicate<Value> counts =
        value ->
            only == 0 ? LABEL.equals(value.property) : only != 1 || value.language.equals("en");
    Predicate<List<Value>> holds =
        values ->
            parts.stream().filter(part -> occurs(part, values)).count() >= (any ? 1 : parts.size())
                && (excluded == null || !occurs(excluded, values));
    return new Case(
        Concept.matching(query),
        data -> {
          Map<Node, Double> scores = new HashMap<>();
          var formula =
              new ScoreFormula(
                  data.allText, data.asserted, data.facts, typed, parts, unit > 1 && only > 1);
          data.text.forEach(
              (member, all) -> {
                List<Value> values = all.stream().filter(counts).toList();
                Function<Value, Object> together =
                    value -> unit == 0 ? value : unit == 1 ? String.valueOf(value.property) : "";
                if (values.stream().collect(Collectors.groupingBy(together)).values().stream()
                    .anyMatch(holds)) {
                  scores.put(member, formula.score(member, values));
                }
              });
          return scores;
        });
  }

  private static Part part(Random random) {
    String word = WORDS.get(random.nextInt(WORDS.size()));
    return switch (random.nextInt(5)) {
      case 0 ->
          new Part(
              List.of(word, WORDS.get(random.nextInt(WORDS.size()))), random.nextInt(3), false);
      case 1 -> new Part(List.of(word.substring(0, 2)), 0, true);
      default -> new Part(List.of(word), 0, false);
    };
  }

  /** Tells whether a word is the one that is wanted, or has its stem. */
  static boolean isAlike(String wanted, String word) {
    return word.equals(wanted) || (word.startsWith("fox") && wanted.startsWith("fox"));
  }

  private static boolean occurs(Part part, List<Value> values) {
    return values.stream()
        .map(Value::words)
        .anyMatch(
            words -> IntStream.range(0, words.size()).anyMatch(at -> occursAt(part, words, at)));
  }

  private static boolean occursAt(Part part, List<String> words, int at) {
    if (part.prefix) {
      return words.get(at).startsWith(part.words.get(0));
    }
    return isAlike(part.words.get(0), words.get(at))
        && (part.words.size() == 1
            || IntStream.range(0, words.size())
                .anyMatch(
                    i ->
                        i != at
                            && Math.abs(i - at - 1) <= part.slop
                            && isAlike(part.words.get(1), words.get(i))));
  }
}
