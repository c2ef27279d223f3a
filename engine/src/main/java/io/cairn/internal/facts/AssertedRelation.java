package io.cairn.internal.facts;

import io.cairn.internal.index.format.Cardinalities;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.store.ListCursor;
import io.cairn.internal.index.store.Neighbours;
import io.cairn.internal.index.store.PostingList;
import io.cairn.internal.rdf.value.IdList;
import org.roaringbitmap.RoaringBitmap;

/** A posting list, read within a scope. */
final class AssertedRelation extends Relation {
  private final AssertedFacts facts;
  private final PostingList list;
  private final ListCursor cursor;
  private final Cardinalities cardinalities;
  private final Extent sources;

  AssertedRelation(AssertedFacts facts, int listId, Cardinalities cardinalities) {
    super(facts.reading());
    this.facts = facts;
    this.list = reading.view().list(listId);
    this.cursor = list.cursor();
    this.cardinalities = cardinalities;
    long members = Keys.holdsObjects(listId) ? cardinalities.objects() : cardinalities.subjects();
    this.sources =
        Extent.of(
            () -> facts.capped(members),
            this::allSources,
            some -> reading.filter(some, this::isSource));
  }

  @Override
  protected Relation invert() {
    return new AssertedRelation(facts, Keys.opposite(list.id()), cardinalities);
  }

  @Override
  public long size() {
    return facts.capped(cardinalities.edges());
  }

  @Override
  public long degree(int source) {
    return facts.capped(cursor.degree(source));
  }

  @Override
  public Neighbours targets(int source) {
    if (Keys.holdsObjects(list.id()) && facts.isSmallerThan(() -> cursor.degree(source))) {
      // A hub's subjects in one small graph are found from the graph.
      return Neighbours.of(
          inverse().reaching(facts.subjectsInScope(), RoaringBitmap.bitmapOf(source)));
    }
    Neighbours all = cursor.neighbours(source);
    if (!all.mayNameGraphs()) {
      return facts.scope().defaultGraph() ? all : Neighbours.NONE;
    }
    int[] distinct = new int[all.size()];
    int count = 0;
    for (int i = 0; i < all.size(); i++) {
      if (facts.scope().includes(all.graph(i))
          && (count == 0 || distinct[count - 1] != all.get(i))) {
        distinct[count++] = all.get(i);
      }
    }
    return Neighbours.of(distinct, count);
  }

  @Override
  public Extent sources() {
    return sources;
  }

  @Override
  public int readRun(long[] members, int from, int to, IdList into, int[] ends) {
    return facts.ignoresGraphs() ? cursor.readRun(members, from, to, into, ends) : from;
  }

  private boolean isSource(int candidate) {
    return facts.isTotal() ? cursor.degree(candidate) > 0 : targets(candidate).size() > 0;
  }

  private RoaringBitmap allSources() {
    if (facts.isSmallerThan(cardinalities::subjects)) {
      return Keys.holdsObjects(list.id())
          ? inverse().expand(facts.subjectsInScope())
          : reading.filter(facts.subjectsInScope(), this::isSource);
    }
    RoaringBitmap members = facts.membersOf(list.id());
    return facts.isTotal() ? members : reading.filter(members, this::isSource);
  }
}
