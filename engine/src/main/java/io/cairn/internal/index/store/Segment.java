package io.cairn.internal.index.store;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.segment.DocumentValues;
import io.cairn.internal.index.segment.HeapSegment;
import io.cairn.internal.index.segment.ValuesFormat;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.SegmentReader;
import org.apache.lucene.util.Bits;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * A segment as one view sees it: one of Lucene's, or one on the heap that no checkpoint has yet.
 * What is decoded from it is shared by all views.
 */
public final class Segment {
  /** The part that no deletion changes. */
  private static final class Core {
    final Object identity = new Object();
    final long serial = SERIALS.incrementAndGet();
    final KeyColumn keys;
    final int recordsEnd;
    final int individualsEnd;
    final AtomicReferenceArray<Object> cells;
    final PageCache.Account account;

    /** The segment's rows of the {@link LandmarkTable}, two longs for each block. */
    final AtomicLongArray landmarks;

    Core(LeafReader reader) throws IOException {
      keys = new KeyColumn(reader);
      recordsEnd = keys.ceiling(Keys.RECORDS_END, reader);
      individualsEnd = keys.ceiling(Keys.INDIVIDUALS_END, reader);
      cells = new AtomicReferenceArray<>(reader.maxDoc() - individualsEnd);
      account = new PageCache.Account(cells);
      landmarks = new AtomicLongArray(2 * (keys.ceiling(Keys.BLOCKS_END, reader) - individualsEnd));
    }
  }

  private static final AtomicLong SERIALS = new AtomicLong();
  private static final Map<IndexReader.CacheKey, Core> CORES = new ConcurrentHashMap<>();

  private final LeafReader reader;
  private final Core core;
  private final int base;

  /** What the checkpoint has not deleted, and what has been deleted since. */
  private final @Nullable Bits live;

  private final Deletions replaced;

  private Segment(LeafReader reader, Core core, int base, Deletions replaced) {
    this.reader = reader;
    this.core = core;
    this.base = base;
    this.live = reader.getLiveDocs();
    this.replaced = replaced;
  }

  static Segment of(LeafReader reader, int base) {
    try {
      return new Segment(
          reader,
          reader instanceof HeapSegment ? new Core(reader) : coreOf(reader),
          base,
          Deletions.NONE);
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
  }

  private static Core coreOf(LeafReader reader) throws IOException {
    IndexReader.CacheHelper helper = reader.getCoreCacheHelper();
    Core known = CORES.get(helper.getKey());
    if (known != null) {
      return known;
    }
    Core core = new Core(reader);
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

  /** Returns this segment as it is once some of its live documents have been deleted. */
  Segment without(RoaringBitmap docs) {
    return new Segment(reader, core, base, replaced.plus(docs));
  }

  /** Stops accounting for the pages of a heap segment that another has replaced. */
  void retire() {
    PageCache.SHARED.drop(core.account);
  }

  /** Returns the documents and their fields. Only {@link #isLive} knows all deletions. */
  public LeafReader reader() {
    return reader;
  }

  public boolean isOnHeap() {
    return reader instanceof HeapSegment;
  }

  public String name() {
    return reader instanceof SegmentReader files ? files.getSegmentName() : "the log";
  }

  /** Returns what all views of this segment share, and no other has. It holds on to nothing. */
  public Object identity() {
    return core.identity;
  }

  /** Returns a number that is higher than those of all segments that were made before. */
  long serial() {
    return core.serial;
  }

  /** Returns how many documents the view counts before those of this segment. */
  int base() {
    return base;
  }

  /** Returns the documents that have been deleted since the checkpoint. */
  public RoaringBitmap replaced() {
    return replaced.all();
  }

  int liveSize() {
    return reader.numDocs() - replaced.count();
  }

  AtomicLongArray landmarks() {
    return core.landmarks;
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
    return (live == null || live.get(doc)) && !replaced.has(doc);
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

  /** Opens the documents' values, for one thread. */
  DocumentValues values() {
    try {
      if (reader.getBinaryDocValues(Fields.VALUE) instanceof DocumentValues values) {
        return values;
      }
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
    throw StorageErrors.inconsistent("segment " + name() + " has no values");
  }

  /** Decodes a document's value, without the cache. */
  public <T> T decode(int doc, Function<byte[], T> decoder) {
    return decode(values(), doc, decoder);
  }

  <T> T decode(DocumentValues values, int doc, Function<byte[], T> decoder) {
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
    if (!(reader instanceof SegmentReader files)) {
      return name();
    }
    var info = files.getSegmentInfo().info;
    return info.files().stream()
        .filter(file -> file.endsWith(ValuesFormat.EXTENSION) || file.endsWith(".cfs"))
        .findFirst()
        .orElse(info.name);
  }
}
