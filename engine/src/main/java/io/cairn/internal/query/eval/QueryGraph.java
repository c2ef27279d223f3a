package io.cairn.internal.query.eval;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.internal.facts.Attribute;
import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.Relation;
import io.cairn.internal.facts.text.Keywords;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.query.eval.Pattern.Term;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;

/**
 * A basic graph pattern as the paper sees it: variables, with concept constraints on them and
 * relations between them. The patterns that are neither are left to be matched one by one.
 */
final class QueryGraph {
  private static final Comparator<Edge> BY_FAN_OUT =
      (a, b) -> Double.compare(a.relation().fanOut(), b.relation().fanOut());

  /** A set that a variable must be in. */
  record Constraint(Extent extent, Supplier<String> label) {}

  /** The subject of a keyword pattern, and its words. */
  record Keyword(Term subject, String words) {}

  final List<Var> variables = new ArrayList<>();
  final List<List<Constraint>> constraints = new ArrayList<>();

  /** Each pattern between two variables, in both directions. */
  final List<Edge> edges = new ArrayList<>();

  final List<Pattern> others = new ArrayList<>();

  /** Every pattern but those of keywords. */
  final List<Pattern> patterns = new ArrayList<>();

  final List<Keyword> keywords = new ArrayList<>();

  /** The variables that cannot be literals. */
  final BitSet individuals = new BitSet();

  /** Whether a pattern is known to match nothing. */
  boolean empty;

  private final QueryContext evaluation;
  private final Facts facts;

  /**
   * Looks up a pattern's terms. Keywords that are variables take their values from {@code given}.
   */
  QueryGraph(QueryContext evaluation, GraphPattern source, Binding given) {
    this.evaluation = evaluation;
    this.facts = evaluation.facts(source.scope());
    for (Triple triple : source.triples()) {
      Term subject = individual(term(triple.getSubject()));
      if (triple.getPredicate().equals(GraphPattern.MATCHES)) {
        addKeyword(subject, triple, given);
      } else {
        Term predicate = individual(term(triple.getPredicate()));
        Term object = term(triple.getObject());
        if (!predicate.isVariable() && facts.attribute(predicate.number()).size() == 0) {
          individual(object);
        }
        patterns.add(new Pattern(subject, predicate, object, triple));
      }
    }
    if (source.graph() != null) {
      individual(term(source.graph()));
    }
    if (!empty) {
      patterns.forEach(this::classify);
      source.ranges().forEach(this::addRange);
    }
  }

  int slot(Var variable) {
    return variables.indexOf(variable);
  }

  private Term term(Node node) {
    if (node.isVariable()) {
      Var variable = Var.alloc(node);
      int slot = slot(variable);
      if (slot < 0) {
        slot = variables.size();
        variables.add(variable);
        constraints.add(new ArrayList<>());
      }
      return new Term(slot, Keys.ABSENT, node);
    }
    int number = node.isLiteral() ? Row.LITERAL : facts.reading().dictionary().number(node);
    empty |= number == Keys.ABSENT;
    return new Term(-1, number, node);
  }

  private Term individual(Term term) {
    if (term.isVariable()) {
      individuals.set(term.slot());
    } else {
      empty |= term.number() == Row.LITERAL;
    }
    return term;
  }

  private void addKeyword(Term subject, Triple triple, Binding given) {
    Node words = Var.lookup(given::get, triple.getObject());
    if (!words.isLiteral()) {
      throw new CairnException(
          Kind.QUERY,
          "the object of cairn:matches must be a string of words, not " + evaluation.name(words));
    }
    keywords.add(new Keyword(subject, words.getLiteralLexicalForm()));
    Extent matching = Keywords.matching(facts, words.getLiteralLexicalForm());
    if (subject.isVariable()) {
      constrain(subject, matching, triple);
    } else if (!empty) {
      empty = !matching.contains(subject.number());
    }
  }

  private void classify(Pattern pattern) {
    Term subject = pattern.subject();
    Term object = pattern.object();
    if (pattern.predicate().isVariable()
        || subject.slot() == object.slot()
        || (object.isVariable() && !individuals.get(object.slot()))) {
      others.add(pattern);
      return;
    }
    int predicate = pattern.predicate().number();
    Relation relation = facts.relation(predicate);
    if (subject.isVariable() && object.isVariable()) {
      Edge edge = new Edge(subject.slot(), relation, object.slot(), pattern);
      edges.add(edge);
      edges.add(edge.reversed());
    } else if (object.isVariable()) {
      constrain(object, relation.targetsOf(subject.number()), pattern.triple());
    } else if (object.number() == Row.LITERAL) {
      constrain(subject, facts.attribute(predicate).subjects(object.node()), pattern.triple());
    } else if (predicate == facts.reading().view().typeRelation()) {
      constrain(subject, facts.concept(object.number()), pattern.triple());
    } else {
      constrain(subject, relation.inverse().targetsOf(object.number()), pattern.triple());
    }
  }

  private void addRange(GraphPattern.Range range) {
    for (Pattern pattern : others) {
      if (pattern.object().node().equals(range.variable())
          && pattern.subject().isVariable()
          && !pattern.predicate().isVariable()) {
        Attribute attribute = facts.attribute(pattern.predicate().number());
        constraints
            .get(pattern.subject().slot())
            .add(
                new Constraint(
                    attribute.subjectsAround(range.low(), range.high()),
                    () -> evaluation.name(pattern.triple()) + ", in range"));
      }
    }
  }

  private void constrain(Term variable, Extent extent, Triple triple) {
    constraints.get(variable.slot()).add(new Constraint(extent, () -> evaluation.name(triple)));
  }

  /** Returns the edges that lead from a variable, those with the lowest fan-out first. */
  List<Edge> edgesFrom(int slot) {
    List<Edge> from = new ArrayList<>();
    for (Edge edge : edges) {
      if (edge.from() == slot) {
        from.add(edge);
      }
    }
    from.sort(BY_FAN_OUT);
    return from;
  }

  /** Tells whether the patterns are only constraints and edges, and those form one tree. */
  boolean isTree() {
    int branches = variables.size() - 1;
    return others.isEmpty() && edges.size() == 2 * branches && spanningTree(0).size() == branches;
  }

  /** Returns a tree that spans a variable's component, as its edges in breadth-first order. */
  List<Edge> spanningTree(int root) {
    List<Edge> tree = new ArrayList<>();
    BitSet reached = new BitSet();
    reached.set(root);
    for (int i = -1; i < tree.size(); i++) {
      for (Edge edge : edgesFrom(i < 0 ? root : tree.get(i).to())) {
        if (!reached.get(edge.to())) {
          reached.set(edge.to());
          tree.add(edge);
        }
      }
    }
    return tree;
  }
}
