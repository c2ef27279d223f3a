package io.cairn.internal.query.operator;

import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.Iterators;
import com.google.common.collect.ListMultimap;
import io.cairn.internal.facts.Terms;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.query.batch.Batch;
import io.cairn.internal.query.expr.TermOrder;
import io.cairn.internal.query.functions.Lookup.Match;
import io.cairn.internal.query.functions.SearchCall;
import io.cairn.internal.rdf.value.Ids;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Joins rows with the matches of a search function. A row that leaves the subject open gets them
 * best first, and the subjects that a batch binds are looked up as one set.
 */
public final class TextSearch extends NestedLoop {
  private final Terms terms;
  private final SearchCall call;
  private final List<Place> places;
  private final int[] slots;
  private final @Nullable Cutoff cutoff;
  private final TermOrder order;
  private final long[] given;
  private final long[] values;
  private ListMultimap<Integer, Match> bySubject = ImmutableListMultimap.of();
  private Iterator<Match> matches = Collections.emptyIterator();

  /**
   * The score of the row's last match, if matches come best first and there is a cutoff for them.
   */
  private long lastScore;

  /** Makes a step for the places in a call's subject list, whose variables are {@code slots}. */
  public TextSearch(
      Terms terms,
      SearchCall call,
      List<Place> places,
      int[] slots,
      @Nullable Cutoff cutoff,
      BitSet kept) {
    super(terms.reading(), slots, kept);
    this.terms = terms;
    this.call = call;
    this.places = places;
    this.slots = slots;
    this.cutoff =
        cutoff != null && places.size() > 1 && places.get(1).slot() == cutoff.slot ? cutoff : null;
    this.order = new TermOrder(terms);
    this.given = new long[slots.length];
    this.values = new long[slots.length];
  }

  @Override
  void start(Batch input) {
    RoaringBitmap subjects = new RoaringBitmap();
    for (int row = 0; row < input.size(); row++) {
      long subject = places.get(0).value(input, row);
      if (Ids.isIndividual(subject)) {
        subjects.add((int) subject);
      }
    }
    bySubject = call.bySubject(subjects);
  }

  @Override
  void open(Batch input, int row) {
    long subject = places.get(0).value(input, row);
    Iterator<Match> all =
        subject == Ids.UNBOUND
            ? call.best()
            : bySubject.get(Ids.isIndividual(subject) ? (int) subject : Keys.ABSENT).iterator();
    matches = Iterators.limit(all, call.limit());
    Arrays.setAll(given, i -> input.column(slots[i])[row]);
    lastScore = Ids.UNBOUND;
  }

  @Override
  boolean extend(int row, Extensions out) {
    boolean isCutOff =
        cutoff != null && lastScore != Ids.UNBOUND && order.compare(lastScore, cutoff.id) < 0;
    if (isCutOff || !matches.hasNext()) {
      return false;
    }
    if (bind(matches.next())) {
      for (int i = 0; i < values.length; i++) {
        out.column(i).add(values[i]);
      }
      out.add(row, 1);
    }
    return true;
  }

  /** Puts the terms of a match into the values, and tells whether they agree with what is known. */
  private boolean bind(Match match) {
    System.arraycopy(given, 0, values, 0, values.length);
    for (int place = 0; place < places.size(); place++) {
      Node term = place == 0 ? null : match.terms().apply(place);
      long id = place == 0 ? match.subject() : term == null ? Ids.UNBOUND : terms.id(term);
      lastScore = place == 1 ? id : lastScore;
      int column = Arrays.binarySearch(slots, places.get(place).slot());
      long known = column < 0 ? places.get(place).id() : values[column];
      if (known == Ids.UNBOUND) {
        values[column] = id;
      } else if (id != Ids.UNBOUND && !terms.areSame(id, known)) {
        return false;
      }
    }
    return true;
  }
}
