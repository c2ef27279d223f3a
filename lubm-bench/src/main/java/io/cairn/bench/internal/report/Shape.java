package io.cairn.bench.internal.report;

/** How a table is plotted. */
public enum Shape {
  /** Unrelated rows, on a logarithmic scale of time. */
  POINTS,
  /** Rows that are the steps of a series, on a logarithmic scale of time. */
  STEPS,
  /** Rows that are numbers, on linear scales. */
  LINEAR
}
