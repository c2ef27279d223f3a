package io.cairn.internal.query.sparql;

import com.google.common.collect.Iterators;
import io.cairn.internal.facts.Scope;
import io.cairn.internal.query.eval.GraphPattern;
import io.cairn.internal.query.eval.QueryContext;
import io.cairn.internal.query.eval.Solutions;
import io.cairn.internal.query.functions.ActiveGraph;
import java.util.Iterator;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.graph.impl.GraphBase;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.Substitute;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.util.iterator.ExtendedIterator;
import org.apache.jena.util.iterator.WrappedIterator;
import org.jspecify.annotations.Nullable;

/** The merge of some graphs within one query: what Jena calls the active graph. */
final class ScopedGraph extends GraphBase implements ActiveGraph {
  private static final List<Var> PLACES =
      List.of(Var.alloc("s"), Var.alloc("p"), Var.alloc("o"), Var.alloc("g"));

  private final QueryContext evaluation;
  private final Scope scope;

  ScopedGraph(QueryContext evaluation, Scope scope) {
    this.evaluation = evaluation;
    this.scope = scope;
  }

  @Override
  public QueryContext evaluation() {
    return evaluation;
  }

  @Override
  public Scope scope() {
    return scope;
  }

  /** Tells whether no variable stands inside a triple term, which only Jena can match. */
  static boolean canMatch(OpBGP bgp) {
    return bgp.getPattern().getList().stream()
        .allMatch(triple -> isOpaque(triple.getSubject()) && isOpaque(triple.getObject()));
  }

  private static boolean isOpaque(Node term) {
    return !term.isTripleTerm() || term.isConcrete();
  }

  Iterator<Binding> join(
      Iterator<Binding> rows, List<Triple> patterns, List<GraphPattern.Range> ranges) {
    return patterns.isEmpty()
        ? rows
        : new Solutions(evaluation, new GraphPattern(patterns, scope, null, ranges), rows);
  }

  Solutions select(List<Triple> patterns, List<Var> variables) {
    return Solutions.projected(evaluation, new GraphPattern(patterns, scope), variables);
  }

  @Override
  protected ExtendedIterator<Triple> graphBaseFind(Triple wanted) {
    Triple pattern = patternOf(wanted.getSubject(), wanted.getPredicate(), wanted.getObject());
    Solutions solutions = select(List.of(pattern), PLACES);
    return WrappedIterator.createNoRemove(
        Iterators.transform(solutions, row -> Substitute.substitute(pattern, row)));
  }

  /** Finds the statements that hold in each of some named graphs on its own. */
  Iterator<Quad> findInEach(Scope graphs, Node subject, Node predicate, Node object) {
    Triple pattern = patternOf(subject, predicate, object);
    Var graph = PLACES.get(3);
    return Iterators.transform(
        Solutions.projected(
            evaluation, new GraphPattern(List.of(pattern), graphs, graph, List.of()), PLACES),
        row -> Quad.create(row.get(graph), Substitute.substitute(pattern, row)));
  }

  private static Triple patternOf(
      @Nullable Node subject, @Nullable Node predicate, @Nullable Node object) {
    return Triple.create(place(subject, 0), place(predicate, 1), place(object, 2));
  }

  private static Node place(@Nullable Node term, int index) {
    return term != null && term.isConcrete() ? term : PLACES.get(index);
  }
}
