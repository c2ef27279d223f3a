package io.cairn.internal.index.store;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import io.cairn.internal.runtime.MemoryBudget;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Keeps what was worked out from an index, such as the extent of a concept, within a bound on the
 * heap. An entry is stamped with the versions of its inputs, so it carries over every commit that
 * leaves those alone. Values are shared between threads.
 */
public final class DerivedCache {
  /** A value, and the stamp of what it was made from. */
  public record Entry(Object stamp, Object value, int heapBytes) {}

  /**
   * By a hash of a term, its number when it was last looked up. A view of another version believes
   * one only if its own names agree, so they need no lock.
   */
  final Dictionary.@Nullable Hint[] numberHints = new Dictionary.Hint[1 << 12];

  private final Cache<Object, Entry> entries;
  private final @Nullable Object owner;
  private final RelationChanges changes = new RelationChanges();

  public DerivedCache() {
    this(builder().build(), null);
  }

  private DerivedCache(Cache<Object, Entry> entries, @Nullable Object owner) {
    this.entries = entries;
    this.owner = owner;
  }

  private static CacheBuilder<Object, Entry> builder() {
    return CacheBuilder.newBuilder()
        .concurrencyLevel(1)
        .maximumWeight(MemoryBudget.DERIVED_BYTES)
        .<Object, Entry>weigher((key, entry) -> entry.heapBytes);
  }

  /** Returns caches by their owners, which have one bound together and forget what lies idle. */
  public static Function<Object, DerivedCache> pool(Duration idle) {
    Cache<Object, Entry> shared = builder().expireAfterAccess(idle).build();
    return owner -> new DerivedCache(shared, owner);
  }

  /**
   * Returns what recent batches have changed, by which an entry with another stamp can be patched.
   */
  public RelationChanges changes() {
    return changes;
  }

  private Object own(Object key) {
    return owner == null ? key : List.of(owner, key);
  }

  /** Returns what is under a key, whatever its stamp. */
  public @Nullable Entry peek(Object key) {
    return entries.getIfPresent(own(key));
  }

  /** Returns the value under {@code key} if it was made from inputs of the same stamp. */
  public <T> @Nullable T peek(Object key, Object stamp, Class<T> type) {
    Entry entry = peek(key);
    return entry != null && entry.stamp.equals(stamp) ? type.cast(entry.value) : null;
  }

  public <T> T get(
      Object key, Object stamp, Class<T> type, Supplier<T> maker, ToLongFunction<T> heapBytes) {
    T value = peek(key, stamp, type);
    if (value == null) {
      value = maker.get();
      put(key, stamp, value, heapBytes.applyAsLong(value));
    }
    return value;
  }

  public void remove(Object key) {
    entries.invalidate(own(key));
  }

  public void put(Object key, Object stamp, Object value, long heapBytes) {
    entries.put(
        own(key), new Entry(stamp, value, (int) Math.min(Integer.MAX_VALUE, 256 + heapBytes)));
  }
}
