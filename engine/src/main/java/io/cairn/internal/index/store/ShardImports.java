package io.cairn.internal.index.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.cairn.internal.index.format.Keys;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * What a shard has been told by the others: sets of individuals, each under a key that says what it
 * is. The evaluator adds them to what it finds itself. An index that stands alone has none.
 *
 * <p>An individual that is only ever an object may be unknown to the shard that is its home. It
 * becomes a guest there, with a number beyond the shard's own. Imports are filled by one thread,
 * and not changed once a view has them.
 */
public final class ShardImports implements Serializable {
  private static final long serialVersionUID = 1L;

  public static final ShardImports NONE = new ShardImports();

  private final List<byte[]> guests = new ArrayList<>();
  private final Map<String, Integer> guestIndexes = new HashMap<>();
  private final Map<Object, RoaringBitmap> sets = new HashMap<>();
  private final Map<Object, Map<Integer, Double>> scores = new HashMap<>();
  private final RoaringBitmap present = new RoaringBitmap();

  private ShardImports() {}

  /** Returns a copy to add to. */
  public ShardImports copy() {
    ShardImports copy = new ShardImports();
    copy.guests.addAll(guests);
    copy.guestIndexes.putAll(guestIndexes);
    copy.sets.putAll(sets);
    copy.scores.putAll(scores);
    copy.present.or(present);
    return copy;
  }

  /**
   * Returns the number of an individual whose home is this shard, and notes that it occurs in a
   * statement somewhere.
   *
   * @param stored the dictionary of the shard without any imports
   */
  public int admit(byte[] term, Dictionary stored) {
    int number = stored.number(term);
    if (number == Keys.ABSENT) {
      if (guestIndexes.putIfAbsent(spell(term), guests.size()) == null) {
        guests.add(term);
      }
      number = stored.firstGuest() + guestIndex(term);
    }
    present.add(number);
    return number;
  }

  /** Adds to a set. */
  public void add(Object key, RoaringBitmap members) {
    sets.merge(key, members, (old, more) -> RoaringBitmap.or(old, more));
  }

  /** Gives some members of a set their scores. */
  public void score(Object key, Map<Integer, Double> byMember) {
    scores.put(key, byMember);
  }

  public boolean isEmpty() {
    return sets.isEmpty();
  }

  public Map<Object, RoaringBitmap> sets() {
    return Collections.unmodifiableMap(sets);
  }

  public @Nullable RoaringBitmap set(Object key) {
    return sets.isEmpty() ? null : sets.get(key);
  }

  public Map<Integer, Double> scores(Object key) {
    return scores.getOrDefault(key, Map.of());
  }

  /** Returns those who are known to occur in a statement of another shard. */
  public RoaringBitmap present() {
    return present;
  }

  List<byte[]> guests() {
    return guests;
  }

  /** Returns a term's place among the guests, or -1. */
  int guestIndex(byte[] term) {
    return guests.isEmpty() ? -1 : guestIndexes.getOrDefault(spell(term), -1);
  }

  private static String spell(byte[] term) {
    return new String(term, ISO_8859_1);
  }

  public boolean hasGuests() {
    return !guests().isEmpty();
  }
}
