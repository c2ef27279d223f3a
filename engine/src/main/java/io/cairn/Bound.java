package io.cairn;

/** What can stop a walk through the graph before it has seen all that matters. */
public enum Bound {
  /** Paths went on beyond the greatest depth. */
  DEPTH,
  /** The walk followed as many statements as it was allowed. */
  WORK
}
