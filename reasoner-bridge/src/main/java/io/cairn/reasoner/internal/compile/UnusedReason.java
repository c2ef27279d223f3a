package io.cairn.reasoner.internal.compile;

/**
 * Why an axiom is not used in full. The titles are what users see, and are listed in the manual.
 */
enum UnusedReason {
  DISJOINTNESS("disjoint classes"),
  COMPLEMENT("complements"),
  CARDINALITY("cardinality restrictions"),
  EXISTENTIAL("existential restrictions as superclasses"),
  UNION("unions and enumerations as superclasses"),
  UNIVERSAL("universal restrictions as subclasses"),
  SELF("reflexive properties and self restrictions"),
  THING("owl:Thing as a subclass"),
  DATA_RANGE("datatype ranges"),
  DATA_RESTRICTION("datatype restrictions and definitions"),
  FUNCTIONAL("functional properties"),
  INVERSE_FUNCTIONAL("inverse functional properties"),
  KEY("keys"),
  PROPERTY_CONSTRAINT("disjoint, asymmetric and irreflexive properties"),
  IRREGULAR_CHAIN("irregular property chains"),
  NEGATIVE_ASSERTION("negative assertions and different individuals"),
  SWRL("SWRL rules"),
  BUILT_IN("axioms about built-in properties"),
  UNSATISFIABLE("unsatisfiable classes"),
  MALFORMED("malformed expressions"),
  UNPARSED("triples that are not OWL");

  final String title;

  UnusedReason(String title) {
    this.title = title;
  }
}
