package io.cairn.internal.index.ontology;

import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.ImmutableSetMultimap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.vocabulary.OWL2;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;

/** A rule set, arranged for looking up its terms and its hierarchies in either direction. */
public final class Vocabulary {
  /** The vocabulary of an index that has no ontology. */
  public static final Vocabulary NONE =
      new Vocabulary(
          new RuleSet(
              Map.of(), Map.of(), List.of(), List.of(), List.of(), Set.of(), false, List.of(),
              Map.of()),
          ImmutableSet.builder());

  private final RuleSet rules;
  private final ImmutableSet<Node> terms;
  private final ImmutableSetMultimap<Node, Node> subConcepts;
  private final ImmutableSetMultimap<Node, Role> subRelations;
  private final ImmutableListMultimap<Node, Node> texts;

  public static Vocabulary of(RuleSet rules) {
    // Inference states its results in these.
    return new Vocabulary(
        rules,
        ImmutableSet.<Node>builder()
            .add(RDF.Nodes.type, RDFS.Nodes.subClassOf, RDFS.Nodes.subPropertyOf)
            .add(OWL2.equivalentClass.asNode(), OWL2.equivalentProperty.asNode())
            .add(OWL2.sameAs.asNode()));
  }

  private Vocabulary(RuleSet rules, ImmutableSet.Builder<Node> named) {
    this.rules = rules;
    ImmutableSetMultimap.Builder<Node, Node> concepts = ImmutableSetMultimap.builder();
    rules.superConcepts().forEach((sub, supers) -> supers.forEach(s -> concepts.put(s, sub)));
    subConcepts = concepts.build();
    ImmutableSetMultimap.Builder<Node, Role> relations = ImmutableSetMultimap.builder();
    rules
        .superRelations()
        .forEach(
            (sub, supers) ->
                supers.forEach(s -> relations.put(s.relation(), new Role(sub, s.inverted()))));
    subRelations = relations.build();
    named.addAll(rules.superConcepts().keySet()).addAll(subConcepts.keySet());
    named.addAll(rules.superRelations().keySet()).addAll(subRelations.keySet());
    named.addAll(rules.inverseFunctional());
    for (RuleSet.ConceptRule rule : rules.conceptRules()) {
      addTerms(rule.body(), named.add(rule.concept()));
    }
    for (RuleSet.ChainRule rule : rules.chainRules()) {
      named.add(rule.relation());
      rule.chain().forEach(role -> named.add(role.relation()));
    }
    for (RuleSet.ValueRule rule : rules.valueRules()) {
      addTerms(rule.body(), named.add(rule.role().relation(), rule.value()));
    }
    ImmutableListMultimap.Builder<Node, Node> literals = ImmutableListMultimap.builder();
    for (Triple triple : rules.assertions()) {
      named.add(triple.getSubject(), triple.getPredicate(), triple.getObject());
      if (triple.getObject().isLiteral()) {
        literals.put(triple.getSubject(), triple.getObject());
      }
    }
    texts = literals.build();
    terms =
        named.build().stream()
            .filter(term -> !term.isLiteral())
            .collect(ImmutableSet.toImmutableSet());
  }

  private static void addTerms(Condition condition, ImmutableSet.Builder<Node> named) {
    if (condition instanceof Condition.Member member) {
      named.add(member.concept());
    } else if (condition instanceof Condition.Is is) {
      named.add(is.individual());
    } else if (condition instanceof Condition.And and) {
      and.parts().forEach(part -> addTerms(part, named));
    } else if (condition instanceof Condition.Or or) {
      or.parts().forEach(part -> addTerms(part, named));
    } else if (condition instanceof Condition.Some some) {
      addTerms(some.filler(), named.add(some.role().relation()));
    } else if (condition instanceof Condition.Any any) {
      named.add(any.role().relation());
    } else if (condition instanceof Condition.HasLiteral has) {
      named.add(has.relation());
    } else if (condition instanceof Condition.HasDatatype has) {
      named.add(has.relation());
    }
  }

  public RuleSet rules() {
    return rules;
  }

  /** Returns every term but the literals. Each keeps its number while the ontology stands. */
  public Set<Node> terms() {
    return terms;
  }

  public boolean isConcept(Node term) {
    return rules.superConcepts().containsKey(term);
  }

  public boolean isRelation(Node term) {
    return rules.superRelations().containsKey(term);
  }

  public Set<Node> superConcepts(Node concept) {
    return rules.superConcepts().getOrDefault(concept, Set.of(concept));
  }

  public Set<Node> subConcepts(Node concept) {
    return subConcepts.containsKey(concept) ? subConcepts.get(concept) : Set.of(concept);
  }

  /** Returns the roles that include a relation, itself among them. */
  public Set<Role> superRelations(Node relation) {
    return rules.superRelations().getOrDefault(relation, Set.of(new Role(relation, false)));
  }

  /** Returns the roles that a relation includes, itself among them. */
  public Set<Role> subRelations(Node relation) {
    return subRelations.containsKey(relation)
        ? subRelations.get(relation)
        : Set.of(new Role(relation, false));
  }

  /** Returns the labels and comments that the ontology gives a term. */
  public List<Node> texts(Node term) {
    return texts.get(term);
  }
}
