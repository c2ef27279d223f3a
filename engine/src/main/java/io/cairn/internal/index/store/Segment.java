package io.cairn.internal.index.store;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.internal.index.format.Keys;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.SegmentReader;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** A Lucene segment as one view sees it. What is decoded from it is shared by all views. */
public final class Segment {
  /** The part that no deletion changes. */
  private record Core(
      KeyColumn keys,
      int recordsEnd,
      int individualsEnd,
      AtomicReferenceArray<Object> cells,
      PageCache.Account account) {}

  private static final Map<IndexReader.CacheKey, Core> CORES = new ConcurrentHashMap<>();

  private final SegmentReader reader;
  private final @Nullable Bits live;
  private final Core core;
  private final int number;
  private final int base;

  Segment(SegmentReader reader, int base) throws IOException {
    this.reader = reader;
    this.base = base;
    this.live = reader.getLiveDocs();
    this.core = coreOf(reader);
    this.number = (int) Long.parseLong(reader.getSegmentName().substring(1), Character.MAX_RADIX);
  }

  private static Core coreOf(SegmentReader reader) throws IOException {
    IndexReader.CacheHelper helper = reader.getCoreCacheHelper();
    Core known = CORES.get(helper.getKey());
    if (known != null) {
      return known;
    }
    KeyColumn keys = new KeyColumn(reader);
    int individualsEnd = keys.ceiling(Keys.INDIVIDUALS_END, reader);
    var cells = new AtomicReferenceArray<>(reader.maxDoc() - individualsEnd);
    Core core =
        new Core(
            keys,
            keys.ceiling(Keys.RECORDS_END, reader),
            individualsEnd,
            cells,
            new PageCache.Account(cells));
    known = CORES.putIfAbsent(helper.getKey(), core);
    if (known != null) {
      return known;
    }
    helper.addClosedListener(
        key -> {
          CORES.remove(key);
          PageCache.SHARED.drop(core.account);
        });
    return core;
  }

  public LeafReader reader() {
    return reader;
  }

  public String name() {
    return reader.getSegmentName();
  }

  /** Returns the number in the segment's name. */
  int number() {
    return number;
  }

  /** Returns how many documents the view counts before those of this segment. */
  int base() {
    return base;
  }

  /** Returns what tells this segment from any other, whatever their names. */
  String identity() {
    return new BytesRef(reader.getSegmentInfo().info.getId()).toString().replace(" ", "");
  }

  public int size() {
    return reader.maxDoc();
  }

  /** Returns the first document that is not a record. Pages of literals follow the records. */
  public int recordsEnd() {
    return core.recordsEnd;
  }

  /** Returns the first document that is not an individual's. */
  public int individualsEnd() {
    return core.individualsEnd;
  }

  public boolean isLive(int doc) {
    return live == null || live.get(doc);
  }

  public long key(int doc) {
    return core.keys.key(doc, reader);
  }

  /** Returns the first document, live or not, whose key is at least {@code key}. */
  public int ceiling(long key) {
    return core.keys.ceiling(key, reader);
  }

  /** Returns the live document with a key, or -1. */
  public int find(long key) {
    if (!core.keys.spans(key)) {
      return -1;
    }
    int doc = ceiling(key);
    return key(doc) == key && isLive(doc) ? doc : -1;
  }

  ValueReader values() {
    return new ValueReader(reader);
  }

  /** Decodes a document's value, without the cache. */
  public <T> T decode(int doc, Function<byte[], T> decoder) {
    return decode(values(), doc, decoder);
  }

  <T> T decode(ValueReader values, int doc, Function<byte[], T> decoder) {
    try {
      return decoder.apply(values.read(doc));
    } catch (IOException e) {
      throw StorageErrors.of(e);
    } catch (IllegalArgumentException | IndexOutOfBoundsException | NegativeArraySizeException e) {
      throw new CairnException(
          Kind.CORRUPT,
          "%s is damaged: document %d cannot be read (%s)"
              .formatted(valueFile(), doc, e.getMessage()),
          e);
    }
  }

  /** Returns the decoded value of a document that is not an individual's. */
  <T> T page(int doc, Class<T> type, Function<byte[], T> decoder, ToIntFunction<T> heapBytes) {
    Object cached = core.cells.get(doc - core.individualsEnd);
    if (cached != null) {
      return type.cast(cached);
    }
    T page = decode(doc, decoder);
    core.cells.set(doc - core.individualsEnd, page);
    charge(doc, heapBytes.applyAsInt(page));
    return page;
  }

  /** Notes that a cached page has grown. */
  void charge(int doc, long heapBytes) {
    PageCache.SHARED.charge(core.account, doc - core.individualsEnd, heapBytes);
  }

  private String valueFile() {
    var info = reader.getSegmentInfo().info;
    return info.files().stream()
        .filter(file -> file.endsWith(".dvd") || file.endsWith(".cfs"))
        .findFirst()
        .orElse(info.name);
  }
}
