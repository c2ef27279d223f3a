package io.cairn.internal.reason;

import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Relation;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.ontology.Condition;
import io.cairn.internal.index.ontology.Role;
import io.cairn.internal.index.store.Neighbours;
import java.util.List;
import org.apache.jena.graph.Node;
import org.roaringbitmap.RoaringBitmap;

/** {@code rdf:type} with all that is entailed, for patterns in which the class is a variable. */
final class TypeRelation extends Relation {
  /** About how many types inference makes of one, for planning. */
  private static final int GROWTH = 4;

  private final RuleProgram program;
  private final EntailedFacts facts;
  private final Relation stated;
  private final Extent typed;

  TypeRelation(RuleProgram program, EntailedFacts facts, Relation stated) {
    super(facts.reading());
    this.program = program;
    this.facts = facts;
    this.stated = stated;
    this.typed =
        Extent.of(
            () -> reading.view().numberLimit(),
            () -> inverse().expand(concepts()),
            some -> reading.filter(some, individual -> targets(individual).size() > 0));
  }

  private RoaringBitmap concepts() {
    return RoaringBitmap.or(
        reading.view().ids(Keys.Kind.CONCEPT), stated.inverse().sources().all());
  }

  @Override
  protected Relation invert() {
    return new Members();
  }

  @Override
  public long size() {
    return GROWTH * Math.max(stated.size(), reading.view().numberLimit());
  }

  @Override
  public long degree(int individual) {
    return GROWTH;
  }

  @Override
  public Extent sources() {
    return typed;
  }

  @Override
  public Extent possibleSources() {
    return facts.scope().defaultGraph()
        ? Extent.of(reading.view()::numberLimit, reading::numbersInUse, some -> some)
        : typed;
  }

  @Override
  public boolean holds(int individual, int concept) {
    return facts.concept(concept).contains(individual);
  }

  @Override
  public Neighbours targets(int individual) {
    RoaringBitmap types = new RoaringBitmap();
    Neighbours asserted = stated.targets(individual);
    for (int i = 0; i < asserted.size(); i++) {
      types.add(asserted.get(i));
      Node concept = reading.dictionary().node(asserted.get(i));
      if (program.vocabulary.isConcept(concept)) {
        addWithSupers(concept, types);
      }
    }
    RuleProgram.TypeRules rules = program.typeRules();
    for (boolean inverted : new boolean[] {false, true}) {
      for (int relation :
          inverted ? facts.relationsTo(individual) : facts.relationsFrom(individual)) {
        addIfMember(
            individual,
            rules.byRole().get(new Role(reading.dictionary().node(relation), inverted)),
            types);
      }
    }
    reading
        .view()
        .imports()
        .sets()
        .forEach(
            (key, members) -> {
              if (key instanceof Condition.Any any && members.contains(individual)) {
                addIfMember(individual, rules.byRole().get(any.role()), types);
              }
            });
    addIfMember(individual, rules.others(), types);
    return Neighbours.of(types);
  }

  private void addIfMember(int individual, List<Node> concepts, RoaringBitmap types) {
    for (Node concept : concepts) {
      int number = program.number(concept, reading);
      if (!types.contains(number) && holds(individual, number)) {
        addWithSupers(concept, types);
      }
    }
  }

  private void addWithSupers(Node concept, RoaringBitmap types) {
    program
        .vocabulary
        .superConcepts(concept)
        .forEach(above -> types.add(program.number(above, reading)));
  }

  /** From concepts to their members. */
  private final class Members extends Relation {
    Members() {
      super(facts.reading());
    }

    @Override
    protected Relation invert() {
      return TypeRelation.this;
    }

    @Override
    public long size() {
      return TypeRelation.this.size();
    }

    @Override
    public long degree(int concept) {
      return Math.max(1, facts.concept(concept).estimate());
    }

    @Override
    public Neighbours targets(int concept) {
      return Neighbours.of(facts.concept(concept).all());
    }

    @Override
    public Extent targetsOf(int concept) {
      return facts.concept(concept);
    }

    @Override
    public boolean holds(int concept, int individual) {
      return TypeRelation.this.holds(individual, concept);
    }

    @Override
    public RoaringBitmap expand(RoaringBitmap concepts) {
      RoaringBitmap members = new RoaringBitmap();
      for (int concept : concepts) {
        reading.tick();
        members.or(facts.concept(concept).all());
      }
      return members;
    }

    @Override
    public RoaringBitmap reaching(RoaringBitmap concepts, RoaringBitmap individuals) {
      return reading.filter(
          concepts, concept -> !facts.concept(concept).among(individuals).isEmpty());
    }

    @Override
    public Extent sources() {
      return Extent.of(
          () ->
              program.vocabulary.rules().superConcepts().size()
                  + stated.inverse().sources().estimate(),
          () -> withMembers(concepts()),
          this::withMembers);
    }

    @Override
    public Extent possibleSources() {
      return Extent.of(sources()::estimate, TypeRelation.this::concepts, some -> some);
    }

    private RoaringBitmap withMembers(RoaringBitmap concepts) {
      return reading.filter(concepts, concept -> !facts.concept(concept).all().isEmpty());
    }
  }
}
