package io.cairn.reasoner.internal.compile;

import com.google.common.collect.Lists;
import io.cairn.internal.index.ontology.Role;
import io.cairn.internal.index.ontology.RuleSet.ChainRule;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.semanticweb.owlapi.model.OWLAxiom;

/** The hierarchy of roles, closed under inverses, and the chains that are regular in it. */
final class PropertyRules {
  private final Hierarchy<Role> hierarchy = new Hierarchy<>();
  private final Set<Node> included = new HashSet<>();
  private final Map<OWLAxiom, ChainRule> chains = new LinkedHashMap<>();

  void include(Role sub, Role sup) {
    hierarchy.add(sub, sup);
    hierarchy.add(sub.inverse(), sup.inverse());
    included.add(sub.relation());
  }

  void addChain(List<Role> chain, Role sup, OWLAxiom source) {
    if (chain.size() == 1) {
      include(chain.get(0), sup);
    } else if (sup.inverted()) {
      addChain(Lists.reverse(chain).stream().map(Role::inverse).toList(), sup.inverse(), source);
    } else {
      chains.put(source, new ChainRule(sup.relation(), chain));
    }
  }

  Set<Role> above(Node relation) {
    return hierarchy.above(new Role(relation, false));
  }

  List<ChainRule> chainRules() {
    return chains.values().stream().distinct().toList();
  }

  /**
   * Drops the chains that are not regular, and returns their axioms. Those that the hierarchy alone
   * rules out go first, so that they take no others with them. Chains that are only irregular
   * together all go, as nothing favours one of them.
   */
  Set<OWLAxiom> dropIrregularChains() {
    Set<OWLAxiom> dropped = new HashSet<>();
    var feeds = new Hierarchy<Node>();
    for (Node relation : included) {
      above(relation).forEach(sup -> feeds.add(relation, sup.relation()));
    }
    dropIrregular(feeds, dropped);
    for (ChainRule rule : chains.values()) {
      rule.chain().forEach(step -> feeds.add(step.relation(), rule.relation()));
    }
    dropIrregular(feeds, dropped);
    return dropped;
  }

  private void dropIrregular(Hierarchy<Node> feeds, Set<OWLAxiom> dropped) {
    chains.forEach(
        (axiom, rule) -> {
          if (!isRegular(rule, feeds.above(rule.relation()))) {
            dropped.add(axiom);
          }
        });
    chains.keySet().removeAll(dropped);
  }

  /** Apart from the head itself at one end, or twice, no step may depend on the head. */
  private boolean isRegular(ChainRule rule, Set<Node> dependents) {
    Role head = new Role(rule.relation(), false);
    List<Role> steps = rule.chain();
    if (steps.isEmpty()) {
      return false;
    }
    boolean first = areEquivalent(steps.get(0), head);
    boolean last = areEquivalent(steps.get(steps.size() - 1), head);
    if (first && last) {
      return steps.size() == 2;
    }
    return steps.subList(first ? 1 : 0, steps.size() - (last ? 1 : 0)).stream()
        .noneMatch(step -> dependents.contains(step.relation()));
  }

  private boolean areEquivalent(Role a, Role b) {
    return hierarchy.above(a).contains(b) && hierarchy.above(b).contains(a);
  }
}
