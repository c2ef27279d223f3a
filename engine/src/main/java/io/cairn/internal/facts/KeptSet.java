package io.cairn.internal.facts;

import io.cairn.internal.index.store.DerivedCache;
import io.cairn.internal.index.store.IndexView;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * A set of individuals that is kept across queries and commits. A view that finds it made from
 * other versions of its inputs patches it: the changes name some <i>suspects</i>, who are all that
 * can have joined or left, and only they are probed.
 *
 * @param inputs the relations that the set is worked out from
 * @param probe returns the members among some candidates, in the view that asks
 */
public record KeptSet(
    IndexView view,
    DerivedCache cache,
    Object key,
    Versions inputs,
    Suspecting suspects,
    UnaryOperator<RoaringBitmap> probe) {
  /** So many suspects are probed however small the set is. */
  private static final int FEW = 256;

  /** Tells who may be affected by changes. */
  public interface Suspecting {
    /**
     * Returns null if they are not known, or if finding them would reach more than {@code most}.
     */
    @Nullable RoaringBitmap of(ChangedStatements changed, long most);
  }

  /** Returns the set if it is at hand or can be patched, and else null. */
  @Nullable RoaringBitmap find() {
    DerivedCache.Entry entry = cache.peek(key);
    if (entry == null) {
      return null;
    }
    RoaringBitmap kept = (RoaringBitmap) entry.value();
    if (entry.stamp().equals(inputs)) {
      return kept;
    }
    long most = FEW + kept.getLongCardinality() / Extent.PROBE_COST;
    ChangedStatements changed = inputs.differences((Versions) entry.stamp(), cache.changes());
    RoaringBitmap doubtful = changed == null ? null : suspects.of(changed, most);
    if (doubtful == null || doubtful.getLongCardinality() > most) {
      // Every later view would fail in the same way.
      if (inputs.latest() > ((Versions) entry.stamp()).latest()) {
        cache.remove(key);
      }
      return null;
    }
    // The other state may be a later one, or one that was rolled back, and have numbers beyond
    // ours.
    RoaringBitmap known = doubtful.selectRange(0, view.numberLimit());
    RoaringBitmap flipped =
        RoaringBitmap.xor(
            RoaringBitmap.and(kept, doubtful), known.isEmpty() ? known : probe.apply(known));
    return keep(flipped.isEmpty() ? kept : RoaringBitmap.xor(kept, flipped));
  }

  /** Returns the set, and builds it if it cannot be found. */
  RoaringBitmap get(Supplier<RoaringBitmap> builder) {
    RoaringBitmap found = find();
    return found != null ? found : keep(builder.get());
  }

  RoaringBitmap keep(RoaringBitmap members) {
    cache.put(key, inputs, members, members.getLongSizeInBytes());
    return members;
  }
}
