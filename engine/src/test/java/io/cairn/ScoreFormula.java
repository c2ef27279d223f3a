package io.cairn;

import io.cairn.BruteForce.Part;
import io.cairn.BruteForce.Value;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.vocabulary.RDF;

/** The score of one text as docs/search.md gives it, worked out from the statements. */
final class ScoreFormula {
  private record Term(String word, boolean prefix) {
    boolean fits(String other) {
      return prefix ? other.startsWith(word) : BruteForce.isAlike(word, other);
    }

    long count(Stream<Value> values) {
      return values.flatMap(value -> value.words().stream()).filter(this::fits).count();
    }
  }

  private record Pair(Term first, Term second, int gap) {}

  private final Map<Node, List<Value>> text;
  private final Set<Triple> asserted;
  private final Set<Triple> facts;
  private final String typed;
  private final String words;
  private final boolean usesGraph;
  private final Map<Term, Double> weights = new HashMap<>();
  private final Map<Pair, Double> pairWeights = new HashMap<>();

  ScoreFormula(
      Map<Node, List<Value>> text,
      Set<Triple> asserted,
      Set<Triple> facts,
      String typed,
      List<Part> parts,
      boolean usesGraph) {
    this.text = text;
    this.asserted = asserted;
    this.facts = facts;
    this.typed = typed;
    this.usesGraph = usesGraph;
    this.words =
        parts.stream()
            .filter(part -> !part.prefix())
            .flatMap(part -> part.words().stream())
            .collect(Collectors.joining());
    List<Term> terms =
        parts.stream()
            .flatMap(part -> part.words().stream().map(word -> new Term(word, part.prefix())))
            .toList();
    for (int i = 0, last = -1; i < terms.size(); i++) {
      Term term = terms.get(i);
      double idf = idf(term);
      if (idf > 0) {
        weights.merge(term, idf, Double::sum);
      }
      if (idf > 0 && !term.prefix) {
        if (last >= 0 && !terms.get(last).equals(term)) {
          pairWeights.put(
              new Pair(terms.get(last), term, i - last),
              0.05 * Math.min(idf, idf(terms.get(last))));
        }
        last = i;
      }
    }
  }

  private double idf(Term term) {
    long having =
        Math.max(
            text.values().stream().filter(values -> term.count(values.stream()) > 0).count(),
            inClass(term).size());
    return term.prefix
        ? 2
        : having == 0
            ? 0
            : Math.log(1 + (Math.max(0, text.size() - having) + 0.5) / (having + 0.5));
  }

  private boolean names(Term term, Node individual) {
    return usesGraph && !term.prefix && term.count(names(individual)) > 0;
  }

  private Stream<Value> names(Node individual) {
    return text.getOrDefault(individual, List.of()).stream().filter(Value::isName);
  }

  private Set<Node> inClass(Term term) {
    return facts.stream()
        .filter(t -> t.getPredicate().equals(RDF.Nodes.type) && names(term, t.getObject()))
        .map(Triple::getSubject)
        .collect(Collectors.toSet());
  }

  /** Scores an individual, of whose values only some count. */
  double score(Node member, List<Value> values) {
    double textNorm = norm(member, false, 0.75);
    double nameNorm = norm(member, true, 0.9);
    double sum = 0;
    double bonus = 0.28;
    for (Map.Entry<Term, Double> each : weights.entrySet()) {
      Term term = each.getKey();
      long inNames = term.count(values.stream().filter(Value::isName));
      long links =
          asserted.stream()
              .filter(
                  t ->
                      t.getSubject().equals(member)
                          && !t.getObject().equals(member)
                          && !t.getPredicate().equals(RDF.Nodes.type)
                          && names(term, t.getObject()))
              .count();
      double frequency =
          (term.count(values.stream()) - inNames) / textNorm
              + inNames / nameNorm
              + Math.min(3, links)
              + (inClass(term).contains(member) ? 1.5 : 0);
      sum += each.getValue() * saturated(frequency);
      bonus = Math.min(bonus, inNames > 0 ? 0.28 : frequency > 0 ? 0.03 : 0);
    }
    for (Map.Entry<Pair, Double> each : pairWeights.entrySet()) {
      double count =
          values.stream().mapToDouble(value -> count(each.getKey(), value.words())).sum();
      sum +=
          each.getValue()
              * saturated(count / (length(text.get(member), false) > 0 ? textNorm : nameNorm));
    }
    double most =
        Stream.concat(weights.values().stream(), pairWeights.values().stream())
            .mapToDouble(weight -> weight)
            .sum();
    return 0.4 * sum / most + Math.max(bonus, nameBonus(member));
  }

  private static double count(Pair pair, List<String> words) {
    return IntStream.range(0, words.size())
        .filter(i -> pair.first.fits(words.get(i)))
        .mapToDouble(
            i ->
                IntStream.range(0, words.size())
                    .filter(j -> j != i && Math.abs(j - i) < 8 && pair.second.fits(words.get(j)))
                    .mapToDouble(j -> j > i && j - i <= pair.gap ? 1.3 : 0.3)
                    .max()
                    .orElse(0))
        .sum();
  }

  private double nameBonus(Node member) {
    Set<String> names =
        names(member).map(name -> String.join("", name.words())).collect(Collectors.toSet());
    if (names.contains(typed.replace(" ", ""))) {
      return 0.6;
    }
    return names.contains(words) || names.contains(typed.replaceAll("\\W", "")) ? 0.5 : 0;
  }

  private static double saturated(double frequency) {
    return frequency / (frequency + 1.8);
  }

  private double norm(Node member, boolean ofNames, double b) {
    double mean =
        text.values().stream()
            .mapToInt(values -> length(values, ofNames))
            .filter(length -> ofNames || length > 0)
            .average()
            .orElse(1);
    return 1 - b + b * length(text.get(member), ofNames) / mean;
  }

  private static int length(List<Value> values, boolean ofNames) {
    return values.stream()
        .filter(value -> value.isName() == ofNames)
        .mapToInt(value -> value.words().size())
        .sum();
  }
}
