package io.cairn.internal.query.watch;

import io.cairn.internal.facts.ChangedStatements;
import io.cairn.internal.facts.DerivedRelations;
import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.Relation;
import io.cairn.internal.facts.Scope;
import io.cairn.internal.facts.text.LabelNodes;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.ontology.Role;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.query.eval.Plan;
import io.cairn.internal.query.sparql.QuerySettings;
import io.cairn.internal.reason.EntailedFacts;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.vocabulary.RDF;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Finds, for a {@link Read}, at least the values of its anchor whose rows a commit may have
 * changed. Each method returns null if it cannot tell, or if they are too many to be worth telling.
 */
final class Affected {
  private final CommitChanges commit;
  private final ChangedStatements changed;
  private final ReadContext reading;

  /** Those of all graphs, for what is a walk in one of them is a walk in all together. */
  private final Facts facts;

  private final long most;

  Affected(
      CommitChanges commit,
      IndexView after,
      QuerySettings settings,
      Runnable checkpoint,
      long most) {
    this.commit = commit;
    this.changed = commit.numbered(after);
    this.facts = settings.evaluate(after, checkpoint, Plan.OFF, Map.of()).facts(Scope.ALL);
    this.reading = facts.reading();
    this.most = most;
  }

  @Nullable Set<Node> of(Read read) {
    if (read instanceof Read.Pattern pattern) {
      Set<Node> terms = terms(individuals(pattern));
      if (terms != null && pattern.byObject()) {
        Triple relevant =
            Triple.create(
                Node.ANY,
                facts instanceof EntailedFacts ? Node.ANY : pattern.triple().getPredicate(),
                Node.ANY);
        commit.statements.stream()
            .filter(relevant::matches)
            .map(Triple::getObject)
            .filter(Node::isLiteral)
            .forEach(terms::add);
      }
      return terms == null || terms.size() > most ? null : terms;
    } else if (read instanceof Read.Walk walk) {
      return terms(starts(walk));
    } else if (read instanceof Read.Words) {
      RoaringBitmap owners =
          new LabelNodes(reading, Scope.ALL).withOwners(Extent.of(changed.individuals())).all();
      return terms(
          facts instanceof EntailedFacts entailed
              ? entailed.suspectAliases(owners, changed)
              : owners);
    }
    return null;
  }

  private @Nullable Set<Node> terms(@Nullable RoaringBitmap individuals) {
    if (individuals == null || individuals.getLongCardinality() > most) {
      return null;
    }
    Set<Node> terms = new HashSet<>();
    individuals.forEach(
        (int individual) -> terms.add(commit.term(individual, reading.dictionary())));
    return terms;
  }

  private @Nullable RoaringBitmap individuals(Read.Pattern pattern) {
    Triple triple = pattern.triple();
    if (facts instanceof EntailedFacts entailed
        && triple.getPredicate().equals(RDF.Nodes.type)
        && triple.getObject().isConcrete()
        && reading.view().typeRelation() != Keys.ABSENT) {
      return entailed.suspectMembers(triple.getObject(), changed, most);
    }
    return sources(new Role(triple.getPredicate(), pattern.byObject()));
  }

  private @Nullable RoaringBitmap sources(Role role) {
    Node relation = role.relation();
    if (facts instanceof EntailedFacts entailed) {
      return relation.isConcrete() && !relation.equals(RDF.Nodes.type)
          ? entailed.suspectSources(role, changed, most)
          : null;
    }
    // A relation that is gone has lost its number, and its changes stand under none.
    return relation.isConcrete()
        ? changed.sources(reading.dictionary().number(relation), role.inverted())
        : changed.individuals();
  }

  /** Walks back from the changes, as far as the steps of a path lead in any order. */
  private @Nullable RoaringBitmap starts(Read.Walk walk) {
    boolean hasLiterals =
        commit.statements.stream().anyMatch(statement -> statement.getObject().isLiteral());
    RoaringBitmap reached = walk.matchesAnyNode() ? changed.individuals() : new RoaringBitmap();
    List<Relation> backwards = new ArrayList<>();
    for (Role step : walk.steps()) {
      int number = reading.dictionary().number(step.relation());
      RoaringBitmap sources = sources(step);
      // A path may start at a literal, or pass through one, and no literal has a number.
      if (sources == null
          || (step.inverted() && (hasLiterals || facts.attribute(number).size() > 0))
          || (walk.matchesAnyNode() && (hasLiterals || facts instanceof EntailedFacts))) {
        return null;
      }
      reached.or(sources);
      backwards.add(step.inverted() ? facts.relation(number) : facts.relation(number).inverse());
    }
    Relation back = DerivedRelations.union(reading, backwards);
    for (RoaringBitmap fresh = reached;
        !fresh.isEmpty() && reached.getLongCardinality() <= most;
        reached.or(fresh)) {
      fresh =
          RoaringBitmap.andNot(
              back.expand(fresh.selectRange(0, reading.view().numberLimit())), reached);
    }
    return reached;
  }
}
