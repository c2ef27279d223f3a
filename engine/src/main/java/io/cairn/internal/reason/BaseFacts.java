package io.cairn.internal.reason;

import io.cairn.internal.facts.AssertedFacts;
import io.cairn.internal.facts.Attribute;
import io.cairn.internal.facts.DerivedRelations;
import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Extents;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.Relation;
import io.cairn.internal.facts.Scope;
import io.cairn.internal.reason.OntologyStatements.Tables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.apache.jena.graph.Node;
import org.apache.jena.vocabulary.OWL2;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * What the rules start from: the asserted statements and the ontology's own, each holding of all
 * individuals that are the same. What rules derive from these then holds of them all too.
 */
final class BaseFacts implements Facts {
  private final AssertedFacts asserted;
  private final ReadContext reading;
  private final Tables ontology;
  private final Relation same;
  private final int sameAs;
  private final int type;
  private final Map<Integer, Relation> relations = new HashMap<>();

  BaseFacts(AssertedFacts asserted, RuleProgram program, PairTable aliases) {
    this.asserted = asserted;
    this.reading = asserted.reading();
    this.ontology =
        asserted.scope().defaultGraph() ? program.statements.tables(reading) : Tables.NONE;
    this.same = aliases.asRelation(reading);
    this.sameAs = program.number(OWL2.sameAs.asNode(), reading);
    this.type = reading.view().typeRelation();
  }

  @Override
  public ReadContext reading() {
    return reading;
  }

  @Override
  public Scope scope() {
    return asserted.scope();
  }

  @Override
  public Relation relation(int relation) {
    return relations.computeIfAbsent(relation, this::build);
  }

  private Relation build(int relation) {
    if (relation == sameAs && same.size() > 0) {
      return same;
    }
    // Only individuals merge: not the classes that they belong to, nor those of the hierarchies.
    Relation stated = plus(asserted.relation(relation), ontology.pairs().get(relation));
    if (same.size() > 0 && stated.size() > 0) {
      stated =
          new MergedRelation(
              same, stated, relation == type ? DerivedRelations.empty(reading) : same);
    }
    return plus(stated, ontology.hierarchies().get(relation));
  }

  private Relation plus(Relation relation, @Nullable PairTable more) {
    return more == null
        ? relation
        : DerivedRelations.union(reading, List.of(relation, more.asRelation(reading)));
  }

  @Override
  public Attribute attribute(int relation) {
    var listed = ontology.literals().get(relation);
    Attribute stated = asserted.attribute(relation);
    if (listed != null) {
      stated = InferredAttributes.union(List.of(stated, new InferredAttributes.Listed(listed)));
    }
    return same.size() == 0 ? stated : new InferredAttributes.Shared(stated, same);
  }

  @Override
  public Extent concept(int concept) {
    PairTable listed = ontology.pairs().get(type);
    Extent stated = asserted.concept(concept);
    if (listed != null) {
      stated = Extents.or(List.of(stated, listed.asRelation(reading).inverse().targetsOf(concept)));
    }
    return withAliases(stated);
  }

  /** Returns the members of any of some concepts. One probe of an individual tries them all. */
  Extent anyConcept(RoaringBitmap concepts) {
    Relation types = relation(type);
    Extent whole =
        Extents.lazy(
            () -> {
              List<Extent> parts = new ArrayList<>();
              concepts.forEach((int concept) -> parts.add(concept(concept)));
              return Extents.or(parts);
            });
    return Extent.of(whole::estimate, whole::all, some -> types.reaching(some, concepts));
  }

  @Override
  public Extent individuals() {
    return Extents.or(List.of(asserted.individuals(), Extent.of(ontology.individuals())));
  }

  @Override
  public Extent withAliases(Extent found) {
    return SameAsClosure.lift(found, same);
  }

  @Override
  public RoaringBitmap relations() {
    return plusUnindexed(asserted.relations());
  }

  @Override
  public RoaringBitmap relationsFrom(int subject) {
    return ofAliases(subject, asserted::relationsFrom);
  }

  @Override
  public RoaringBitmap relationsTo(int object) {
    return ofAliases(object, asserted::relationsTo);
  }

  @Override
  public RoaringBitmap relationsTo(Node literal) {
    return plusUnindexed(asserted.relationsTo(literal));
  }

  private RoaringBitmap ofAliases(int individual, IntFunction<RoaringBitmap> relationsOf) {
    RoaringBitmap found = new RoaringBitmap();
    for (int alias : withAliases(Extent.of(RoaringBitmap.bitmapOf(individual))).all()) {
      found.or(relationsOf.apply(alias));
    }
    return plusUnindexed(found);
  }

  private RoaringBitmap plusUnindexed(RoaringBitmap stated) {
    RoaringBitmap found = stated.clone();
    ontology.pairs().keySet().forEach(found::add);
    ontology.hierarchies().keySet().forEach(found::add);
    ontology.literals().keySet().forEach(found::add);
    if (same.size() > 0) {
      found.add(sameAs);
    }
    return found;
  }
}
