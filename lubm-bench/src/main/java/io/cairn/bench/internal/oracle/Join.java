package io.cairn.bench.internal.oracle;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.sparql.algebra.Algebra;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.vocabulary.RDF;

/** Answers a basic graph pattern with fixed predicates and concepts, by nested loops. */
final class Join {
  private final Tables tables;
  private final List<Var> columns;
  private final List<Triple> plan = new ArrayList<>();
  private final Map<Node, Pairs> inverses = new HashMap<>();

  /** The numbers of the constants, and of what the variables stand for at present. */
  private final Map<Node, Integer> bound = new HashMap<>();

  private Answer answer = Answer.EMPTY;

  private Join(Tables tables, List<Var> columns, List<Triple> patterns) {
    this.tables = tables;
    this.columns = columns;
    for (Triple pattern : patterns) {
      checkArgument(
          pattern.getPredicate().isURI()
              && !(isType(pattern) && pattern.getObject().isVariable())
              && !pattern.getSubject().equals(pattern.getObject()),
          "the pattern %s is not supported",
          pattern);
      Stream.of(pattern.getSubject(), pattern.getObject())
          .filter(Node::isConcrete)
          .forEach(constant -> bound.put(constant, tables.dictionary.number(constant)));
    }
    Set<Node> known = new HashSet<>(bound.keySet());
    List<Triple> rest = new ArrayList<>(patterns);
    while (!rest.isEmpty()) {
      Triple next = Collections.min(rest, Comparator.comparingInt(p -> cost(p, known)));
      rest.remove(next);
      plan.add(next);
      Collections.addAll(known, next.getSubject(), next.getObject());
    }
  }

  static Answer answer(Tables tables, String sparql) {
    if (!(Algebra.compile(QueryFactory.create(sparql)) instanceof OpProject select
        && select.getSubOp() instanceof OpBGP where)) {
      throw new IllegalArgumentException("not a SELECT over one basic graph pattern: " + sparql);
    }
    var join = new Join(tables, select.getVars(), where.getPattern().getList());
    join.match(0);
    return join.answer;
  }

  /** Checks come before steps along a relation, and those before scans. */
  private static int cost(Triple pattern, Set<Node> known) {
    boolean subject = known.contains(pattern.getSubject());
    boolean object = known.contains(pattern.getObject());
    if (subject && object) {
      return 0;
    }
    return isType(pattern) ? 2 : subject || object ? 1 : 3;
  }

  private static boolean isType(Triple pattern) {
    return pattern.predicateMatches(RDF.Nodes.type);
  }

  private void match(int step) {
    if (step == plan.size()) {
      answer = answer.plus(columns.stream().map(this::cell).toList());
      return;
    }
    Triple pattern = plan.get(step);
    Node subject = pattern.getSubject();
    Node object = pattern.getObject();
    Integer from = bound.get(subject);
    Integer to = bound.get(object);
    if (isType(pattern)) {
      BitSet members = tables.concept(object);
      if (from == null) {
        members.stream().forEach(member -> bind(subject, member, step + 1));
      } else if (members.get(from)) {
        match(step + 1);
      }
      return;
    }
    Pairs pairs = tables.relation(pattern.getPredicate());
    if (from != null && to != null) {
      if (pairs.contains(from, to)) {
        match(step + 1);
      }
    } else if (from != null) {
      pairs.follow(from, value -> bind(object, value, step + 1));
    } else if (to != null) {
      inverses
          .computeIfAbsent(pattern.getPredicate(), relation -> pairs.inverse())
          .follow(to, value -> bind(subject, value, step + 1));
    } else {
      pairs.forEach(
          (first, second) -> {
            bound.put(subject, first);
            bind(object, second, step + 1);
          });
      bound.remove(subject);
    }
  }

  private void bind(Node variable, int value, int nextStep) {
    bound.put(variable, value);
    match(nextStep);
    bound.remove(variable);
  }

  private String cell(Var column) {
    return Answer.cell(tables.dictionary.term(requireNonNull(bound.get(column))));
  }
}
