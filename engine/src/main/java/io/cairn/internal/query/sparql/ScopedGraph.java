package io.cairn.internal.query.sparql;

import com.google.common.collect.Iterators;
import io.cairn.internal.query.plan.Solutions;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.graph.impl.GraphBase;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.core.BasicPattern;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.Substitute;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.util.iterator.ExtendedIterator;
import org.apache.jena.util.iterator.WrappedIterator;
import org.jspecify.annotations.Nullable;

/** The merge of some graphs within one query: what Jena calls the active graph. */
final class ScopedGraph extends GraphBase {
  private static final Var GRAPH = Var.alloc("g");

  private final Solutions.Source source;

  ScopedGraph(Solutions.Source source) {
    this.source = source;
  }

  Solutions.Source source() {
    return source;
  }

  @Override
  protected ExtendedIterator<Triple> graphBaseFind(Triple wanted) {
    Triple pattern = patternOf(wanted.getSubject(), wanted.getPredicate(), wanted.getObject());
    return WrappedIterator.createNoRemove(
        Iterators.transform(solutions(bgp(pattern)), row -> Substitute.substitute(pattern, row)));
  }

  /** Finds the statements that hold in each of the query's named graphs on its own. */
  Iterator<Quad> findInEach(Node subject, Node predicate, Node object) {
    Triple pattern = patternOf(subject, predicate, object);
    return Iterators.transform(
        solutions(new OpGraph(GRAPH, bgp(pattern))),
        row -> Quad.create(row.get(GRAPH), Substitute.substitute(pattern, row)));
  }

  private Solutions solutions(Op op) {
    return source.evaluate(op, BindingFactory.root(), Set.of());
  }

  private static Op bgp(Triple pattern) {
    return new OpBGP(BasicPattern.wrap(List.of(pattern)));
  }

  private static Triple patternOf(
      @Nullable Node subject, @Nullable Node predicate, @Nullable Node object) {
    return Triple.create(place(subject, "s"), place(predicate, "p"), place(object, "o"));
  }

  private static Node place(@Nullable Node term, String name) {
    return term != null && term.isConcrete() ? term : Var.alloc(name);
  }
}
