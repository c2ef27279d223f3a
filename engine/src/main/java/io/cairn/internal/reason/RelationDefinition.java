package io.cairn.internal.reason;

import com.google.common.collect.Lists;
import io.cairn.internal.index.ontology.Role;
import io.cairn.internal.index.ontology.RuleSet.ChainRule;
import java.util.ArrayList;
import java.util.List;
import org.apache.jena.graph.Node;

/**
 * How a relation R is made of lower ones. Regular chains make it a regular expression: the closure,
 * if R is transitive, of Before* Base After*, where Before·R and R·After are the chains that lead
 * to R through R itself. Base is the stated roles, and the walks of {@link #base}.
 */
final class RelationDefinition {
  final boolean transitive;

  /** The roles whose own statements count. */
  final List<Role> stated = new ArrayList<>();

  final List<List<Role>> base = new ArrayList<>();
  final List<List<Role>> before = new ArrayList<>();
  final List<List<Role>> after = new ArrayList<>();

  private final RuleProgram program;

  RelationDefinition(RuleProgram program, Node relation) {
    this.program = program;
    this.transitive =
        program.subRoles(relation).stream()
            .filter(sub -> program.isEquivalent(sub, relation))
            .flatMap(sub -> program.chainRules(sub.relation()).stream())
            .anyMatch(program::isTransitivity);
    for (Role sub : program.subRoles(relation)) {
      // The closure of the whole takes in that of each part.
      List<ChainRule> chains =
          program.chainRules(sub.relation()).stream()
              .filter(rule -> !(transitive && program.isTransitivity(rule)))
              .toList();
      if (!chains.isEmpty() && !program.isEquivalent(sub, relation)) {
        base.add(List.of(sub));
      } else {
        stated.add(sub);
        chains.forEach(rule -> addChain(rule.chain(), sub.inverted(), relation));
      }
    }
  }

  private void addChain(List<Role> written, boolean inverted, Node relation) {
    List<Role> chain =
        inverted ? Lists.reverse(written).stream().map(Role::inverse).toList() : written;
    boolean starts = program.isEquivalent(chain.get(0), relation);
    boolean ends = program.isEquivalent(chain.get(chain.size() - 1), relation);
    (starts ? after : ends ? before : base)
        .add(chain.subList(starts ? 1 : 0, chain.size() - (ends ? 1 : 0)));
  }
}
