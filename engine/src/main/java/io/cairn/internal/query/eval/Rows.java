package io.cairn.internal.query.eval;

/** A stage of a pipeline, which is pulled one row at a time. */
interface Rows {
  /** Moves the shared {@link Row} to the next result, and tells whether there was one. */
  boolean next();
}
