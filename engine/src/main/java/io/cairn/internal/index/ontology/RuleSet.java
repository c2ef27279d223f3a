package io.cairn.internal.index.ontology;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;

/**
 * A classified ontology, as the evaluator applies it.
 *
 * @param superConcepts for every named concept, all that subsume it, itself included
 * @param superRelations for every named relation, all roles that include it, itself included: an
 *     inverse or a symmetric relation shows here as an inverted role
 * @param conceptRules what makes an individual a member of a concept, beyond the hierarchy
 * @param chainRules what relates two individuals through others; a transitive relation has the
 *     chain of itself twice. The chains are regular in the sense of OWL 2
 * @param valueRules what gives an individual a fixed value
 * @param inverseFunctional the relations whose shared value makes two subjects the same
 * @param mergesIndividuals whether {@code owl:sameAs} and those relations merge individuals
 * @param assertions the ontology's own statements about individuals, and its labels and comments
 * @param unused for each kind of axiom that could not be used in full, how many there were
 */
public record RuleSet(
    Map<Node, Set<Node>> superConcepts,
    Map<Node, Set<Role>> superRelations,
    List<ConceptRule> conceptRules,
    List<ChainRule> chainRules,
    List<ValueRule> valueRules,
    Set<Node> inverseFunctional,
    boolean mergesIndividuals,
    List<Triple> assertions,
    Map<String, Integer> unused) {

  /** Whatever meets {@code body} is a member of {@code concept}. */
  public record ConceptRule(Node concept, Condition body) {}

  /** The two ends of a walk along {@code chain}, of two roles or more, are in {@code relation}. */
  public record ChainRule(Node relation, List<Role> chain) {}

  /** {@code role} leads from whatever meets {@code body} to {@code value}. */
  public record ValueRule(Role role, Node value, Condition body) {}
}
