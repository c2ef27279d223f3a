package io.cairn.reasoner;

/**
 * An axiom that the compiled rules do not express in full. Its usable part, if any, is still used.
 *
 * @param kind what stood in the way: a key of {@link io.cairn.Ontology#unusedAxioms()}
 * @param axiom the axiom in the OWL functional syntax, or the triple in N-Triples
 */
public record UnusedAxiom(String kind, String axiom) {}
