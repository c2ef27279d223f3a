package io.cairn.internal.facts;

import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.Postings;
import io.cairn.internal.index.store.RecordReader;
import io.cairn.internal.index.store.SetBuilder;
import java.util.function.IntPredicate;
import org.roaringbitmap.IntIterator;
import org.roaringbitmap.RoaringBitmap;

/** One query's way into a view: its cursors, and its means to stop. For one thread at a time. */
public final class ReadContext {
  private static final int TICKS_A_CHECK = 1024;

  private final IndexView view;
  private final Dictionary dictionary;
  private final RecordReader records;
  private final Postings postings;
  private final Runnable checkpoint;
  private int ticks;

  /** Starts reading. The checkpoint throws once the query is to stop. */
  public ReadContext(IndexView view, Runnable checkpoint) {
    this.view = view;
    this.dictionary = new Dictionary(view);
    this.records = new RecordReader(view);
    this.postings = new Postings(view);
    this.checkpoint = checkpoint;
  }

  public IndexView view() {
    return view;
  }

  public Dictionary dictionary() {
    return dictionary;
  }

  public RecordReader records() {
    return records;
  }

  public Postings postings() {
    return postings;
  }

  public SetBuilder newSet() {
    return new SetBuilder(view);
  }

  /**
   * Counts a small piece of work. Every loop over the data calls this, so that it can be stopped.
   */
  public void tick() {
    tick(1);
  }

  /** Counts several pieces of work at once. */
  public void tick(int count) {
    ticks += count;
    if (ticks >= TICKS_A_CHECK) {
      ticks = 0;
      checkpoint.run();
    }
  }

  /**
   * Returns the way into the same view for another thread of the query, which has a checkpoint of
   * its own too.
   */
  public ReadContext fork(Runnable own) {
    return new ReadContext(
        view,
        () -> {
          own.run();
          checkpoint.run();
        });
  }

  /** Throws if the query is to stop. */
  public void check() {
    checkpoint.run();
  }

  /** Returns every number that has a term. Others were reclaimed, or never given out. */
  public RoaringBitmap numbersInUse() {
    SetBuilder numbers = newSet();
    view.forEach(0, Keys.RECORDS_END, place -> numbers.add(Keys.number(place.key())));
    return RoaringBitmap.or(numbers.build(), view.imports().present());
  }

  /** Returns the candidates that pass a test, which sees them in ascending order. */
  public RoaringBitmap filter(RoaringBitmap candidates, IntPredicate test) {
    SetBuilder passed = newSet();
    for (IntIterator each = candidates.getIntIterator(); each.hasNext(); ) {
      tick();
      int candidate = each.next();
      if (test.test(candidate)) {
        passed.add(candidate);
      }
    }
    return passed.build();
  }
}
