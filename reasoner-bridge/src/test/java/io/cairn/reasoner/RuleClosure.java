package io.cairn.reasoner;

import io.cairn.internal.index.ontology.Condition;
import io.cairn.internal.index.ontology.Role;
import io.cairn.internal.index.ontology.RuleSet;
import io.cairn.internal.index.ontology.RuleSet.ChainRule;
import io.cairn.internal.index.ontology.RuleSet.ConceptRule;
import io.cairn.internal.index.ontology.RuleSet.ValueRule;
import java.util.Collection;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.vocabulary.RDF;

/** What a {@link RuleSet} entails, read as its documentation reads and applied naively. */
final class RuleClosure {
  private final RuleSet rules;
  private final Facts facts;

  private RuleClosure(RuleSet rules, Collection<Triple> data) {
    this.rules = rules;
    facts = new Facts(Stream.concat(data.stream(), rules.assertions().stream()).toList());
  }

  static Set<Triple> of(RuleSet rules, Collection<Triple> data) {
    var closure = new RuleClosure(rules, data);
    return closure.facts.saturate(closure::round);
  }

  private void round() {
    for (Node x : facts.individuals()) {
      for (Node concept : facts.follow(x, RDF.Nodes.type, false)) {
        rules.superConcepts().getOrDefault(concept, Set.of()).forEach(c -> facts.addType(x, c));
      }
      rules
          .superRelations()
          .forEach(
              (relation, roles) -> {
                for (Node y : facts.follow(x, relation, false)) {
                  roles.forEach(role -> add(x, role, y));
                }
              });
      for (ChainRule rule : rules.chainRules()) {
        Stream<Node> ends = Stream.of(x);
        for (Role step : rule.chain()) {
          ends = ends.flatMap(y -> follow(y, step));
        }
        ends.toList().forEach(y -> facts.add(x, rule.relation(), false, y));
      }
      for (ConceptRule rule : rules.conceptRules()) {
        if (meets(x, rule.body())) {
          facts.addType(x, rule.concept());
        }
      }
      for (ValueRule rule : rules.valueRules()) {
        if (meets(x, rule.body())) {
          add(x, rule.role(), rule.value());
        }
      }
    }
    rules.conceptRules().forEach(rule -> mention(rule.body()));
    rules.valueRules().forEach(rule -> mention(rule.body()));
    if (rules.mergesIndividuals()) {
      facts.merge(rules.inverseFunctional());
    }
  }

  private void mention(Condition condition) {
    if (condition instanceof Condition.Is is) {
      facts.mention(is.individual());
    } else if (condition instanceof Condition.And and) {
      and.parts().forEach(this::mention);
    } else if (condition instanceof Condition.Or or) {
      or.parts().forEach(this::mention);
    }
  }

  private boolean meets(Node x, Condition condition) {
    if (condition instanceof Condition.Member member) {
      return facts.hasType(x, member.concept());
    } else if (condition instanceof Condition.Is is) {
      return facts.areSame(x, is.individual(), rules.mergesIndividuals());
    } else if (condition instanceof Condition.And and) {
      return and.parts().stream().allMatch(part -> meets(x, part));
    } else if (condition instanceof Condition.Or or) {
      return or.parts().stream().anyMatch(part -> meets(x, part));
    } else if (condition instanceof Condition.Some some) {
      return follow(x, some.role()).anyMatch(y -> !y.isLiteral() && meets(y, some.filler()));
    } else if (condition instanceof Condition.Any any) {
      return follow(x, any.role()).findAny().isPresent();
    } else if (condition instanceof Condition.HasLiteral has) {
      return facts.follow(x, has.relation(), false).contains(has.literal());
    }
    var has = (Condition.HasDatatype) condition;
    return facts.follow(x, has.relation(), false).stream()
        .anyMatch(y -> y.isLiteral() && y.getLiteralDatatypeURI().equals(has.datatype().getURI()));
  }

  private Stream<Node> follow(Node x, Role role) {
    return facts.follow(x, role.relation(), role.inverted()).stream();
  }

  private void add(Node x, Role role, Node y) {
    facts.add(x, role.relation(), role.inverted(), y);
  }
}
