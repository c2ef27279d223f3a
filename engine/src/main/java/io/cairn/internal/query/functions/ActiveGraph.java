package io.cairn.internal.query.functions;

import io.cairn.internal.facts.Scope;
import io.cairn.internal.query.eval.QueryContext;

/** What a property function needs of the graph that a query is matching. */
public interface ActiveGraph {
  QueryContext evaluation();

  Scope scope();
}
