package io.cairn.internal.reason;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.internal.facts.AssertedFacts;
import io.cairn.internal.facts.Attribute;
import io.cairn.internal.facts.ChangedStatements;
import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Extents;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.KeptSet;
import io.cairn.internal.facts.ProbedExtent;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.Relation;
import io.cairn.internal.facts.Scope;
import io.cairn.internal.facts.Versions;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.ontology.Condition;
import io.cairn.internal.index.ontology.Role;
import io.cairn.internal.index.store.DerivedCache;
import io.cairn.internal.index.store.IndexView;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * The facts of a scope together with all that the ontology entails from them.
 *
 * <p>Nothing is derived before it is asked for. A few candidates are probed through the rules; a
 * concept that is needed whole is built, kept, and patched after each commit that touches one of
 * its inputs.
 */
public final class EntailedFacts implements Facts {
  /** How deep definitions may nest, which keeps them within a thread's stack. */
  private static final int MAX_DEPTH = 100;

  private static final PairTable NO_ALIASES = PairTable.symmetric(Map.of());

  private record Key(String what, Object subject, Scope scope) {}

  private final RuleProgram program;
  private final BaseFacts given;
  private final ReadContext reading;
  private final IndexView view;

  /** Private to these facts while the aliases that they assume are provisional. */
  private final DerivedCache cache;

  private final Interpretation rules;
  private final Map<Goal, Extent> goals = new HashMap<>();
  private final Map<Set<Goal>, Fixpoint> fixpoints = new HashMap<>();
  private @Nullable Relation types;
  private int depth;

  private EntailedFacts(
      RuleProgram program, AssertedFacts asserted, PairTable aliases, DerivedCache cache) {
    this.program = program;
    this.given = new BaseFacts(asserted, program, aliases);
    this.reading = asserted.reading();
    this.view = reading.view();
    this.cache = cache;
    this.rules = new Interpretation(program, given, this::goal);
  }

  /** Applies the view's ontology: all its rules if {@code full}, or else only its hierarchies. */
  public static Facts of(AssertedFacts asserted, boolean full) {
    IndexView view = asserted.reading().view();
    if (asserted.size() == 0 && !asserted.scope().defaultGraph() && view.imports().isEmpty()) {
      return asserted; // a graph that does not exist entails nothing
    }
    RuleProgram program = RuleProgram.of(view, full);
    PairTable aliases = NO_ALIASES;
    if (program.merges()) {
      aliases =
          view.memo()
              .get(
                  new Key("aliases", program, asserted.scope()),
                  new Versions(view, program.aliasInputs(asserted.reading()).toArray()),
                  PairTable.class,
                  () ->
                      SameAsClosure.find(
                          program,
                          assumed ->
                              new EntailedFacts(program, asserted, assumed, new DerivedCache())),
                  // Those of the default graph stay, however many: every query needs them.
                  pairs ->
                      asserted.scope().defaultGraph()
                          ? 0
                          : 96L * pairs.sources().getLongCardinality());
    }
    return new EntailedFacts(program, asserted, aliases, view.memo());
  }

  @Override
  public ReadContext reading() {
    return reading;
  }

  @Override
  public Scope scope() {
    return given.scope();
  }

  @Override
  public Extent concept(int concept) {
    Node node = concept == Keys.ABSENT ? Node.ANY : reading.dictionary().node(concept);
    return program.vocabulary.isConcept(node) ? goal(program.goal(node)) : given.concept(concept);
  }

  /**
   * Returns at least those who may have joined or left a concept through some changes, which led to
   * these facts. It is null if finding them would reach more than {@code most}.
   */
  public @Nullable RoaringBitmap suspectMembers(
      Node concept, ChangedStatements changed, long most) {
    Suspects suspects = new Suspects(program, given, changed, most);
    return program.vocabulary.isConcept(concept)
        ? suspects.of(program.goal(concept))
        : suspects.asStated(changed.sources(view.typeRelation(), false));
  }

  /** Does the same for the individuals that a role other than {@code rdf:type} leads from. */
  public @Nullable RoaringBitmap suspectSources(Role role, ChangedStatements changed, long most) {
    Suspects suspects = new Suspects(program, given, changed, most);
    return program.vocabulary.isRelation(role.relation())
        ? suspects.of(role)
        : suspects.asStated(
            changed.sources(reading.dictionary().number(role.relation()), role.inverted()));
  }

  /** Does the same for some individuals whose own statements have changed. */
  public @Nullable RoaringBitmap suspectAliases(
      RoaringBitmap individuals, ChangedStatements changed) {
    return new Suspects(program, given, changed, 0).asStated(individuals);
  }

  Extent meeting(Condition condition) {
    return rules.extent(condition);
  }

  private Extent goal(Goal goal) {
    Extent known = goals.get(goal);
    if (known == null) {
      known = solve(goal);
      goals.put(goal, known);
    }
    return known;
  }

  private Extent solve(Goal goal) {
    // Most queries are about all that there is, and a goal alone is the quickest of keys.
    Object key = scope().covers(view) ? goal : new Key("members", goal, scope());

    Extent members =
        Extents.lazy(
            () -> program.cycle(goal).isEmpty() ? rules.definition(goal) : recursive(goal));
    return ProbedExtent.shared(
        new KeptSet(
            view,
            cache,
            key,
            new Versions(view, program.inputs(goal, reading).toArray()),
            (changed, most) -> new Suspects(program, given, changed, most).of(goal),
            some -> nested(() -> members.among(some))),
        () -> nested(members::estimate),
        () -> nested(members::all));
  }

  private <T> T nested(Supplier<T> work) {
    try {
      if (++depth > MAX_DEPTH) {
        throw new CairnException(
            Kind.QUERY,
            "the ontology defines a class through more than " + MAX_DEPTH + " others in a row");
      }
      return work.get();
    } finally {
      depth--;
    }
  }

  private Extent recursive(Goal goal) {
    Set<Goal> cycle = program.cycle(goal);
    Fixpoint fixpoint =
        fixpoints.computeIfAbsent(
            cycle, unused -> new Fixpoint(program, cycle, rules, this::goal, reading));
    return Extent.of(
        view::numberLimit, () -> fixpoint.all(goal), some -> fixpoint.among(goal, some));
  }

  @Override
  public Relation relation(int relation) {
    if (relation == view.typeRelation()) {
      if (types == null) {
        types = new TypeRelation(program, this, given.relation(relation));
      }
      return types;
    }
    Node node = inOntology(relation);
    return node == null ? given.relation(relation) : rules.relation(node);
  }

  @Override
  public Attribute attribute(int relation) {
    Node node = inOntology(relation);
    return node == null ? given.attribute(relation) : rules.attribute(node);
  }

  private @Nullable Node inOntology(int relation) {
    Node node = relation == Keys.ABSENT ? null : reading.dictionary().node(relation);
    return node != null && program.vocabulary.isRelation(node) ? node : null;
  }

  @Override
  public Extent individuals() {
    return given.individuals();
  }

  @Override
  public Extent withAliases(Extent found) {
    return given.withAliases(found);
  }

  @Override
  public RoaringBitmap relations() {
    RoaringBitmap stated = given.relations();
    return above(stated, stated);
  }

  @Override
  public RoaringBitmap relationsFrom(int subject) {
    return above(given.relationsFrom(subject), given.relationsTo(subject));
  }

  @Override
  public RoaringBitmap relationsTo(int object) {
    return above(given.relationsTo(object), given.relationsFrom(object));
  }

  @Override
  public RoaringBitmap relationsTo(Node literal) {
    return above(given.relationsTo(literal), new RoaringBitmap());
  }

  /** Returns the relations that may follow from some that hold one way and some the other. */
  private RoaringBitmap above(RoaringBitmap sameWay, RoaringBitmap otherWay) {
    RoaringBitmap found = sameWay.clone();
    found.add(view.typeRelation());
    for (int relation : RoaringBitmap.or(sameWay, otherWay)) {
      Node node = inOntology(relation);
      if (node != null) {
        for (Role role : program.superRoles(node)) {
          if ((role.inverted() ? otherWay : sameWay).contains(relation)) {
            found.add(program.number(role.relation(), reading));
          }
        }
      }
    }
    found.or(program.derivedRelations(reading));
    return found;
  }
}
