package io.cairn.internal.query.eval;

import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.index.store.SetBuilder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * The bottom-up half of the evaluation. It takes a batch of rows, narrows each variable of a
 * component to the individuals that can still join them, and passes on the rows that survive. The
 * steps after it enumerate within those domains.
 *
 * <p>Batches start small and grow, so that a limit stops the work early while a large answer still
 * costs only a few set operations.
 */
final class Reduce implements Rows {
  static final int FIRST_BATCH = 1 << 10;
  private static final int LAST_BATCH = 1 << 18;

  /** Narrows the domains, in which the bound variables start as the values in the batch. */
  interface Reducer {
    void reduce(@Nullable RoaringBitmap[] domains);
  }

  private final Rows upstream;
  private final Row row;
  private final ReadContext reading;
  private final int[] given;
  private final int[] component;
  private final @Nullable RoaringBitmap[] domains;
  private final Reducer reducer;
  private final RowBuffer batch;
  private int batchSize = FIRST_BATCH;
  private int next;
  private boolean exhausted;

  /** Makes a stage for a component, of which {@code given} are among the {@code bound} slots. */
  Reduce(
      Step.Link link,
      int[] bound,
      int[] given,
      int[] component,
      @Nullable RoaringBitmap[] domains,
      Reducer reducer) {
    this.upstream = link.upstream();
    this.row = link.row();
    this.reading = link.reading();
    this.given = given;
    this.component = component;
    this.domains = domains;
    this.reducer = reducer;
    this.batch = new RowBuffer(bound);
  }

  /** Returns the size of the batch that follows one. */
  static int after(int batchSize) {
    return Math.min(LAST_BATCH, 16 * batchSize);
  }

  @Override
  public boolean next() {
    while (next < batch.size() || fill()) {
      batch.restore(next++, row);
      if (survives()) {
        return true;
      }
    }
    return false;
  }

  private boolean survives() {
    for (int slot : given) {
      RoaringBitmap domain = domains[slot];
      if (domain != null && !domain.contains(row.values[slot])) {
        return false;
      }
    }
    return true;
  }

  /** The last row of a batch is restored last, so the stage before finds the row as it left it. */
  private boolean fill() {
    batch.clear();
    next = 0;
    SetBuilder[] values = new SetBuilder[given.length];
    Arrays.setAll(values, unused -> reading.newSet());
    while (!exhausted && batch.size() < batchSize && !batch.isHeavy()) {
      exhausted = !upstream.next();
      if (!exhausted) {
        reading.tick();
        batch.save(row);
        for (int i = 0; i < given.length; i++) {
          values[i].add(row.values[given[i]]);
        }
      }
    }
    if (batch.size() == 0) {
      return false;
    }
    batchSize = after(batchSize);
    for (int slot : component) {
      domains[slot] = null;
    }
    for (int i = 0; i < given.length; i++) {
      domains[given[i]] = values[i].build();
    }
    reducer.reduce(domains);
    return true;
  }
}
