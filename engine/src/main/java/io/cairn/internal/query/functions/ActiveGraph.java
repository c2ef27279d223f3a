package io.cairn.internal.query.functions;

import io.cairn.internal.facts.Scope;
import io.cairn.internal.query.eval.Evaluation;

/** What a property function needs of the graph that a query is matching. */
public interface ActiveGraph {
  Evaluation evaluation();

  Scope scope();
}
