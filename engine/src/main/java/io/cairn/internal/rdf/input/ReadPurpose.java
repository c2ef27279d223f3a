package io.cairn.internal.rdf.input;

/** Why statements are read, which decides what their blank node labels denote. */
public enum ReadPurpose {
  /** Every label is local to its file. */
  ADD,
  /** A label that {@link BlankNodeLabels} wrote denotes the stored node; others are local. */
  REMOVE
}
