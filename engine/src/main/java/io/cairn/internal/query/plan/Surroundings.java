package io.cairn.internal.query.plan;

import io.cairn.internal.facts.Scope;
import io.cairn.internal.query.functions.Ranker;
import java.util.Iterator;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.function.FunctionEnv;
import org.jspecify.annotations.Nullable;

/** What a plan needs beyond the facts: the query's named graphs, its functions, and Jena. */
public interface Surroundings {
  /** Returns the named graphs that the query may ask about. */
  Scope named();

  Iterator<Node> listGraphNodes();

  /** Returns the scope of a graph, or null if the query has no such graph. */
  @Nullable Scope scopeOf(Node name);

  Ranker ranker();

  boolean isPropertyFunction(Node link);

  /** Returns what Jena's functions are called with in a graph. Any thread may ask. */
  FunctionEnv functions(Scope graph);

  /** Has Jena join one row with an operator that has no counterpart in the plan. */
  Iterator<Binding> byJena(Op op, Binding row, Scope graph);
}
