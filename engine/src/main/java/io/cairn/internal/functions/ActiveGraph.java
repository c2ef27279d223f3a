package io.cairn.internal.functions;

import io.cairn.internal.eval.Evaluation;
import io.cairn.internal.facts.Scope;

/** What a property function needs of the graph that a query is matching. */
public interface ActiveGraph {
  Evaluation evaluation();

  Scope scope();
}
