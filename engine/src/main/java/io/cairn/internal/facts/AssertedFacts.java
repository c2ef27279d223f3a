package io.cairn.internal.facts;

import com.google.common.primitives.Ints;
import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.format.IndividualRecord;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.index.format.Manifest.Counter;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.ListCursor;
import io.cairn.internal.rdf.term.TermCodec;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongSupplier;
import org.apache.jena.graph.Node;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * The statements that were asserted. Lists and fields cover all graphs, so a narrower scope filters
 * them; one that is small starts from its own subjects instead.
 */
public final class AssertedFacts implements Facts {
  private record Key(String what, int id) {}

  private final ReadContext reading;
  private final IndexView view;
  private final Scope scope;
  private final boolean total;

  /** How many statements are in scope. */
  private final long size;

  private final Map<Integer, Relation> relations = new HashMap<>();
  private final Map<Integer, Attribute> attributes = new HashMap<>();
  private final Map<Integer, Extent> concepts = new HashMap<>();
  private @Nullable RoaringBitmap subjectsInScope;

  public AssertedFacts(ReadContext reading, Scope scope) {
    this.reading = reading;
    this.view = reading.view();
    this.scope = scope;
    this.total = scope.covers(view);
    long named = view.manifest().get(Counter.NAMED_STATEMENTS);
    long inDefault = scope.defaultGraph() ? view.manifest().get(Counter.STATEMENTS) - named : 0;
    RoaringBitmap graphs = scope.named();
    this.size = inDefault + (graphs == null ? named : sizeOf(graphs));
  }

  private long sizeOf(RoaringBitmap graphs) {
    long sum = 0;
    for (int graph : graphs) {
      sum += view.graph(graph).statements();
    }
    return sum;
  }

  @Override
  public ReadContext reading() {
    return reading;
  }

  @Override
  public Scope scope() {
    return scope;
  }

  /** Returns exactly how many statements the graphs in scope have. */
  public long size() {
    return size;
  }

  @Override
  public Relation relation(int relation) {
    return relations.computeIfAbsent(
        relation, r -> new AssertedRelation(this, Keys.subjects(r), view.relation(r)));
  }

  @Override
  public Attribute attribute(int relation) {
    return attributes.computeIfAbsent(
        relation, r -> new AssertedAttribute(this, r, view.relation(r)));
  }

  @Override
  public Extent concept(int concept) {
    Extent known = concepts.get(concept);
    if (known == null) {
      known = members(concept);
      if (known.estimate() > 0) {
        concepts.put(concept, known);
      }
    }
    return known;
  }

  private Extent members(int concept) {
    Extent listed = relation(view.typeRelation()).inverse().targetsOf(concept);
    if (!total || listed.estimate() == 0) {
      return listed;
    }
    int type = view.typeRelation();
    return ProbedExtent.shared(
        new KeptSet(
            view,
            view.memo(),
            new Key(Fields.TYPE, concept),
            new Versions(view, type),
            (changed, most) -> changed.ends(type, false, other -> other == concept),
            listed::among),
        listed::estimate,
        () -> reading.postings().individuals(Fields.TYPE, Fields.numberOf(concept)));
  }

  @Override
  public Extent individuals() {
    return Extent.of(
        () -> view.manifest().get(Counter.INDIVIDUALS),
        () -> reading.filter(reading.numbersInUse(), this::occurs),
        some -> reading.filter(some, this::occurs));
  }

  @Override
  public Extent withAliases(Extent found) {
    return found;
  }

  /** Tells whether an individual is the subject or the object of a statement in scope. */
  public boolean occurs(int individual) {
    if (view.imports().present().contains(individual)) {
      return true;
    }
    IndividualRecord record = reading.records().record(individual);
    if (total) {
      return record.hasLiterals() || record.lists().length > 0;
    }
    for (int list : record.lists()) {
      Relation relation = relation(Keys.relationOf(list));
      if ((Keys.holdsObjects(list) ? relation.inverse() : relation).targets(individual).size()
          > 0) {
        return true;
      }
    }
    for (Literal literal : reading.records().literals(individual, Keys.ABSENT)) {
      if (scope.includes(literal.graph())) {
        return true;
      }
    }
    return false;
  }

  @Override
  public RoaringBitmap relations() {
    if (!isSmallerThan(() -> view.manifest().get(Counter.STATEMENTS) / 64)) {
      return view.ids(Keys.Kind.RELATION);
    }
    RoaringBitmap found = new RoaringBitmap();
    for (int subject : subjectsInScope()) {
      found.or(relationsFrom(subject));
    }
    return found;
  }

  @Override
  public RoaringBitmap relationsFrom(int subject) {
    RoaringBitmap found = listsOf(subject, false);
    reading.records().forEachLiteralRelation(subject, found::add);
    return found;
  }

  @Override
  public RoaringBitmap relationsTo(int object) {
    return listsOf(object, true);
  }

  private RoaringBitmap listsOf(int individual, boolean asObject) {
    RoaringBitmap found = new RoaringBitmap();
    for (int list : reading.records().record(individual).lists()) {
      if (Keys.holdsObjects(list) == asObject) {
        found.add(Keys.relationOf(list));
      }
    }
    return found;
  }

  @Override
  public RoaringBitmap relationsTo(Node literal) {
    int hash = new Literal(0, 0, TermCodec.encode(literal)).hash();
    RoaringBitmap found = new RoaringBitmap();
    reading
        .postings()
        .forEachTerm(
            Fields.LITERAL,
            new BytesRef(Ints.toByteArray(hash)),
            term -> found.add(Fields.relationOfLiteral(term)));
    // Lucene keeps the terms of replaced documents until it merges, and so of relations long gone.
    return reading.filter(found, relation -> view.relation(relation).literals() > 0);
  }

  /** Tells whether the scope takes in every statement. */
  public boolean isTotal() {
    return total;
  }

  /** Tells whether no statement's graph need be looked at: all are in scope, and in one graph. */
  boolean ignoresGraphs() {
    return total && !view.hasNamedGraphs();
  }

  long capped(long count) {
    return Math.min(count, size);
  }

  /** Tells whether the scope is some named graphs, best read from their side than from a set. */
  boolean isSmallerThan(LongSupplier setSize) {
    return !scope.defaultGraph()
        && scope.named() != null
        && size * Extent.PROBE_COST <= setSize.getAsLong();
  }

  /** Returns at least the subjects of the statements in scope. */
  public RoaringBitmap subjectsInScope() {
    if (subjectsInScope == null) {
      RoaringBitmap graphs = scope.named();
      subjectsInScope =
          scope.defaultGraph() || graphs == null
              ? reading.numbersInUse()
              : GraphSubjects.of(reading, graphs);
    }
    return subjectsInScope;
  }

  /** Returns the members of a posting list, which covers all graphs. */
  RoaringBitmap membersOf(int list) {
    int relation = Keys.relationOf(list);
    boolean inverted = Keys.holdsObjects(list);
    BytesRef term = Fields.numberOf(Keys.holdsValues(list) ? list : relation);
    KeptSet members =
        new KeptSet(
            view,
            view.memo(),
            new Key("members", list),
            new Versions(view, relation),
            (changed, most) -> changed.sources(relation, inverted),
            some -> {
              ListCursor cursor = view.list(list).cursor();
              return reading.filter(some, member -> cursor.degree(member) > 0);
            });
    return members.get(
        () -> reading.postings().individuals(inverted ? Fields.OBJ_OF : Fields.SUBJ_OF, term));
  }
}
