package io.cairn.internal.query.eval;

import io.cairn.internal.facts.Relation;

/** A pattern with a fixed relation between two different variables, read from one to the other. */
record Edge(int from, Relation relation, int to, Pattern pattern) {
  Edge reversed() {
    return new Edge(to, relation.inverse(), from, pattern);
  }
}
