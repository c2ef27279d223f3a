package io.cairn;

import io.cairn.internal.index.ontology.RuleCodec;
import io.cairn.internal.index.ontology.RuleSet;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An ontology that has been classified and compiled to the rules that an index applies. It is
 * immutable, and needs neither the OWL API nor a reasoner.
 *
 * <p>{@code OntologyCompiler}, in the {@code reasoner-bridge} module, makes one from an OWL or RDFS
 * file. {@link #toBytes} and {@link #fromBytes} take it to a program that has only the engine.
 */
public final class Ontology {
  private final byte[] bytes;
  private final int conceptCount;
  private final int relationCount;
  private final int ruleCount;
  private final Map<String, Integer> unusedAxioms;
  private final boolean mergesIndividuals;

  private Ontology(byte[] bytes) {
    RuleSet rules = RuleCodec.decode(bytes);
    this.bytes = bytes;
    conceptCount = rules.superConcepts().size();
    relationCount = rules.superRelations().size();
    ruleCount =
        rules.conceptRules().size()
            + rules.chainRules().size()
            + rules.valueRules().size()
            + rules.inverseFunctional().size();
    unusedAxioms = rules.unused();
    mergesIndividuals = rules.mergesIndividuals();
  }

  /**
   * Reads what {@link #toBytes} returned.
   *
   * @throws CairnException if the bytes are damaged, or were written by a newer version
   */
  public static Ontology fromBytes(byte[] bytes) {
    return new Ontology(bytes.clone());
  }

  /** Returns the stored form, which later versions of Cairn also read. */
  public byte[] toBytes() {
    return bytes.clone();
  }

  /** Returns the number of named classes. */
  public int conceptCount() {
    return conceptCount;
  }

  /** Returns the number of named properties. */
  public int relationCount() {
    return relationCount;
  }

  /** Returns the number of rules beyond the two hierarchies. */
  public int ruleCount() {
    return ruleCount;
  }

  /** Returns how many axioms of each kind could not be used in full, ordered by kind. */
  public Map<String, Integer> unusedAxioms() {
    return unusedAxioms;
  }

  /** Tells whether {@code owl:sameAs} and inverse functional properties merge individuals. */
  public boolean mergesIndividuals() {
    return mergesIndividuals;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Ontology that && Arrays.equals(bytes, that.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  @Override
  public String toString() {
    return conceptCount + " concepts, " + relationCount + " relations, " + ruleCount + " rules";
  }
}
