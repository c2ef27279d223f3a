package io.cairn.internal.reason;

import com.google.common.collect.ImmutableSetMultimap;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.index.ontology.Role;
import io.cairn.internal.index.ontology.RuleSet;
import java.util.HashMap;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.vocabulary.OWL2;
import org.apache.jena.vocabulary.RDFS;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * The statements that the ontology adds to the default graph: its hierarchies, closed and
 * reflexive, and its own assertions.
 */
final class OntologyStatements {
  /**
   * The statements, by the number of their relation.
   *
   * @param individuals those that an assertion relates or a value rule names
   */
  record Tables(
      Map<Integer, PairTable> hierarchies,
      Map<Integer, PairTable> pairs,
      Map<Integer, ImmutableSetMultimap<Integer, Node>> literals,
      RoaringBitmap individuals) {
    static final Tables NONE = new Tables(Map.of(), Map.of(), Map.of(), new RoaringBitmap());
  }

  private final RuleProgram program;
  private volatile @Nullable Tables tables;

  OntologyStatements(RuleProgram program) {
    this.program = program;
  }

  Tables tables(ReadContext reading) {
    Tables known = tables;
    if (known == null) {
      known = new Builder(reading).build(program.vocabulary.rules());
      tables = known;
    }
    return known;
  }

  private final class Builder {
    private final ReadContext reading;
    private final Map<Integer, PairTable.Builder> hierarchies = new HashMap<>();
    private final Map<Integer, PairTable.Builder> pairs = new HashMap<>();
    private final Map<Integer, ImmutableSetMultimap.Builder<Integer, Node>> literals =
        new HashMap<>();
    private final RoaringBitmap individuals = new RoaringBitmap();

    Builder(ReadContext reading) {
      this.reading = reading;
    }

    Tables build(RuleSet rules) {
      rules
          .superConcepts()
          .forEach((sub, supers) -> supers.forEach(sup -> addSubConcept(sub, sup)));
      rules
          .superRelations()
          .forEach((sub, supers) -> supers.forEach(sup -> addSubRelation(sub, sup)));
      rules.assertions().forEach(this::addAssertion);
      rules.valueRules().stream()
          .filter(rule -> !rule.value().isLiteral())
          .forEach(rule -> individuals.add(number(rule.value())));
      Tables built = new Tables(new HashMap<>(), new HashMap<>(), new HashMap<>(), individuals);
      hierarchies.forEach((relation, builder) -> built.hierarchies.put(relation, builder.build()));
      pairs.forEach((relation, builder) -> built.pairs.put(relation, builder.build()));
      literals.forEach((relation, builder) -> built.literals.put(relation, builder.build()));
      return built;
    }

    private void addSubConcept(Node sub, Node sup) {
      add(hierarchies, sub, RDFS.Nodes.subClassOf, sup);
      if (!sub.equals(sup) && program.vocabulary.superConcepts(sup).contains(sub)) {
        add(hierarchies, sub, OWL2.equivalentClass.asNode(), sup);
      }
    }

    private void addSubRelation(Node sub, Role sup) {
      if (sup.inverted()) {
        return;
      }
      add(hierarchies, sub, RDFS.Nodes.subPropertyOf, sup.relation());
      if (!sub.equals(sup.relation())
          && program.vocabulary.superRelations(sup.relation()).contains(new Role(sub, false))) {
        add(hierarchies, sub, OWL2.equivalentProperty.asNode(), sup.relation());
      }
    }

    private void addAssertion(Triple assertion) {
      int subject = number(assertion.getSubject());
      if (assertion.getObject().isLiteral()) {
        literals
            .computeIfAbsent(
                number(assertion.getPredicate()), unused -> ImmutableSetMultimap.builder())
            .put(subject, assertion.getObject());
      } else {
        add(pairs, assertion.getSubject(), assertion.getPredicate(), assertion.getObject());
        individuals.add(subject);
        individuals.add(number(assertion.getObject()));
      }
    }

    private void add(
        Map<Integer, PairTable.Builder> table, Node subject, Node relation, Node object) {
      table
          .computeIfAbsent(number(relation), unused -> new PairTable.Builder())
          .add(number(subject), number(object));
    }

    private int number(Node term) {
      return program.number(term, reading);
    }
  }
}
