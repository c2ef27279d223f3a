package io.cairn;

/** How much of the index's ontology a query applies. Without an ontology all three are alike. */
public enum Inference {
  /** The asserted statements alone. */
  NONE,
  /** Subclasses and subproperties, which suits data whose domains and ranges are noisy. */
  HIERARCHY,
  /** All rules of the ontology. */
  FULL
}
