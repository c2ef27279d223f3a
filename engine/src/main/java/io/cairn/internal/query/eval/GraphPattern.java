package io.cairn.internal.query.eval;

import io.cairn.internal.facts.Scope;
import io.cairn.internal.index.format.RangePoint;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.jspecify.annotations.Nullable;

/**
 * A basic graph pattern to evaluate.
 *
 * @param graph if not null, the pattern must match within one graph of the scope, which this names
 * @param ranges what filters above the pattern demand, and will check again themselves
 */
public record GraphPattern(
    List<Triple> triples, Scope scope, @Nullable Var graph, List<Range> ranges) {
  /** The predicate of the keyword concept. */
  public static final Node MATCHES = NodeFactory.createURI("urn:cairn:matches");

  /** A variable's value lies between two numbers, or between two dates. */
  public record Range(Var variable, RangePoint low, RangePoint high) {}

  public GraphPattern(List<Triple> triples, Scope scope) {
    this(triples, scope, null, List.of());
  }
}
