package io.cairn.internal.index.store;

import com.google.common.base.Suppliers;
import io.cairn.CairnException;
import io.cairn.internal.index.format.Cardinalities;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Manifest;
import io.cairn.internal.index.format.Manifest.Counter;
import io.cairn.internal.index.format.NamePage;
import io.cairn.internal.index.format.ValueColumn;
import io.cairn.internal.index.log.CommitId;
import io.cairn.internal.index.ontology.RuleCodec;
import io.cairn.internal.index.ontology.Vocabulary;
import io.cairn.internal.index.segment.HeapSegment;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.jena.vocabulary.RDF;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.LeafReaderContext;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * One state of the index, which never changes: a commit, or what a transaction has written so far.
 * It consists of the segments of a checkpoint, and of heap segments with what has changed since.
 * Any number of threads may read it. It is counted: each holder closes it once.
 */
public final class IndexView implements AutoCloseable {

  private static final int NAME_RUN = 256;

  private final DirectoryReader reader;

  /** No commit has a negative version, so these tell views with imports from all others. */
  private static final AtomicLong IMPORT_VERSIONS = new AtomicLong();

  private final Manifest manifest;
  private final RecentLandmarks landmarks;
  private final DerivedCache cache;
  private final Segment[] segments;
  private final int firstOnHeap;
  private final Map<Integer, PostingList> lists = new ConcurrentHashMap<>();
  private final Map<Integer, Cardinalities> cardinalities = new ConcurrentHashMap<>();

  /** Where the pages of names were found, in runs. Written without a lock: a place is immutable. */
  private final DocumentAddress[] @Nullable [] namePages;

  private final long version;
  private final int numberLimit;
  private final boolean hasNamedGraphs;
  private final int typeRelation;
  private final ShardImports imports;

  /** The view of the same commit without imports. */
  private final IndexView stored;

  /** Looking for damage reads every file, so a view whose queries keep failing does it once. */
  private final Supplier<Optional<CairnException>> damage;

  /** Makes the view of a checkpoint, which has no holder yet. */
  IndexView(
      Path folder,
      DirectoryReader reader,
      Manifest manifest,
      RecentLandmarks landmarks,
      DerivedCache cache) {
    this(
        reader,
        segmentsOf(reader),
        manifest,
        landmarks,
        cache,
        Suppliers.memoize(() -> Corruption.find(folder)));
  }

  private static List<Segment> segmentsOf(DirectoryReader reader) {
    List<Segment> found = new ArrayList<>();
    for (LeafReaderContext leaf : reader.leaves()) {
      found.add(Segment.of(leaf.reader(), leaf.docBase));
    }
    // Most lookups then end in the first segment that they try.
    found.sort(Comparator.comparingInt(Segment::size).reversed());
    return found;
  }

  private IndexView(
      DirectoryReader reader,
      List<Segment> segments,
      Manifest manifest,
      RecentLandmarks landmarks,
      DerivedCache cache,
      Supplier<Optional<CairnException>> damage) {
    this.damage = damage;
    this.reader = reader;
    this.manifest = manifest;
    this.numberLimit = (int) manifest.get(Counter.LAST_NUMBER) + 1;
    this.version = manifest.get(Counter.VERSION);
    this.namePages = new DocumentAddress[(numberLimit >>> NamePage.BITS) / NAME_RUN + 1][];
    this.hasNamedGraphs = manifest.get(Counter.NAMED_STATEMENTS) > 0;
    this.imports = ShardImports.NONE;
    this.stored = this;
    this.landmarks = landmarks;
    this.cache = cache;
    this.segments = segments.toArray(Segment[]::new);
    this.firstOnHeap = reader.leaves().size();
    this.typeRelation = new Dictionary(this).number(RDF.Nodes.type);
  }

  private IndexView(
      IndexView stored, ShardImports imports, Set<String> stemmed, DerivedCache cache) {
    Manifest own = stored.manifest;
    this.manifest =
        new Manifest(
            own.bounds(), own.counters(), stemmed, own.ranking(), own.prefixes(), own.metadata());
    this.stored = stored;
    this.imports = imports;
    this.cache = cache;
    this.version = IMPORT_VERSIONS.decrementAndGet();
    this.numberLimit =
        imports.guests().isEmpty()
            ? stored.numberLimit
            : stored.firstGuest() + imports.guests().size();
    this.damage = stored.damage;
    this.reader = stored.reader;
    this.hasNamedGraphs = stored.hasNamedGraphs;
    this.landmarks = stored.landmarks;
    this.segments = stored.segments;
    this.firstOnHeap = stored.firstOnHeap;
    this.namePages = stored.namePages;
    this.typeRelation = stored.typeRelation;
  }

  /**
   * Returns the view that a batch makes of this one, for the caller to close.
   *
   * @param deleted the documents that it deleted or replaced, by this view's segments
   * @param added the documents that it wrote
   */
  public IndexView next(
      Manifest after, Map<Segment, RoaringBitmap> deleted, List<HeapSegment> added) {
    List<Segment> all = new ArrayList<>();
    for (Segment segment : segments) {
      RoaringBitmap docs = deleted.get(segment);
      all.add(docs == null ? segment : segment.without(docs));
    }
    for (HeapSegment segment : added) {
      Segment last = all.size() > firstOnHeap ? all.get(all.size() - 1) : null;
      HeapMerges.append(
          all,
          firstOnHeap,
          segment,
          last == null ? reader.maxDoc() : last.base() + last.size(),
          landmarks);
    }
    IndexView next = new IndexView(reader, all, after, landmarks, cache, damage);
    return next.retain();
  }

  /** Returns the segments that no checkpoint has, the oldest first. */
  public List<Segment> heapSegments() {
    return Arrays.asList(segments).subList(firstOnHeap, segments.length);
  }

  /** Returns how much heap those take. */
  public long heapBytes() {
    long bytes = 0;
    for (Segment segment : heapSegments()) {
      bytes += ((HeapSegment) segment.reader()).heapBytes();
    }
    return bytes;
  }

  /** Returns the number of the commit that this view is, or will be. */
  public long commit() {
    return manifest.get(Counter.COMMIT);
  }

  public CommitId commitId() {
    return new CommitId(commit(), manifest.get(Counter.COMMIT_ID));
  }

  /**
   * Returns this view as a shard among others. It is open for as long as this one is.
   *
   * @param stemmed the languages whose stems any of the shards has
   * @param inferred keeps what the rules derive, and so must be new if they have new imports
   */
  public IndexView with(ShardImports more, Set<String> stemmed, DerivedCache inferred) {
    return new IndexView(stored, more, stemmed, inferred);
  }

  public boolean isShard() {
    return stored != this;
  }

  public ShardImports imports() {
    return imports;
  }

  /** Returns the number of the first guest, which starts a page of names. */
  int firstGuest() {
    return (stored.numberLimit + NamePage.SIZE - 1) & -NamePage.SIZE;
  }

  public Manifest manifest() {
    return manifest;
  }

  /** Returns the checkpoint. */
  public DirectoryReader reader() {
    return reader;
  }

  /**
   * Returns the checkpoint's segments, the largest first, and then those on the heap. Not a copy.
   */
  public Segment[] segments() {
    return segments;
  }

  /** Returns what has been worked out from this index, in this view or another. */
  public DerivedCache memo() {
    return cache;
  }

  /** Returns what two views of an index share only if they have the same statements. */
  public long version() {
    return version;
  }

  /** Returns the number of {@code rdf:type}, or {@link Keys#ABSENT}. */
  public int typeRelation() {
    return typeRelation;
  }

  /** Returns one more than the highest number that was ever given out, or that a guest has. */
  public int numberLimit() {
    return numberLimit;
  }

  public boolean hasNamedGraphs() {
    return hasNamedGraphs;
  }

  public @Nullable DocumentAddress find(long key) {
    for (Segment segment : segments) {
      int doc = segment.find(key);
      if (doc >= 0) {
        return new DocumentAddress(segment, doc);
      }
    }
    return null;
  }

  /** Finds a document that another one refers to. */
  public DocumentAddress require(long key) {
    DocumentAddress address = find(key);
    if (address == null) {
      throw StorageErrors.inconsistent("no document has the key " + Long.toHexString(key));
    }
    return address;
  }

  /** Returns the column in a document, by its {@linkplain DocumentAddress#inView number}. */
  public ValueColumn column(int document) {
    for (Segment segment : segments) {
      int doc = document - segment.base();
      if (doc >= 0 && doc < segment.size()) {
        return new DocumentAddress(segment, doc).values();
      }
    }
    throw new IllegalArgumentException("the view has no document " + document);
  }

  /** Finds the page with the name of a number that is in use. */
  DocumentAddress names(int number) {
    int page = number >>> NamePage.BITS;
    if (page / NAME_RUN >= namePages.length) {
      return require(NamePage.keyOf(number));
    }
    DocumentAddress[] run = namePages[page / NAME_RUN];
    if (run == null) {
      run = new DocumentAddress[NAME_RUN];
      namePages[page / NAME_RUN] = run;
    }
    DocumentAddress address = run[page % NAME_RUN];
    if (address == null) {
      address = require(NamePage.keyOf(number));
      run[page % NAME_RUN] = address;
    }
    return address;
  }

  /** Finds a block in the checkpoint or, if it has changed since, through the recent landmarks. */
  DocumentAddress block(long key) {
    for (int i = 0; i < firstOnHeap; i++) {
      int doc = segments[i].find(key);
      if (doc >= 0) {
        return new DocumentAddress(segments[i], doc);
      }
    }
    DocumentAddress address = landmarks.find(key, segments, firstOnHeap);
    return address != null ? address : require(key);
  }

  /** Visits the documents with keys in [from, to), in no particular order. */
  public void forEach(long from, long to, Consumer<DocumentAddress> visitor) {
    for (Segment segment : segments) {
      for (int doc = segment.ceiling(from), end = segment.ceiling(to); doc < end; doc++) {
        if (segment.isLive(doc)) {
          visitor.accept(new DocumentAddress(segment, doc));
        }
      }
    }
  }

  /** Returns the ids of all documents of a kind: the relations, the concepts or the graphs. */
  public RoaringBitmap ids(Keys.Kind kind) {
    RoaringBitmap ids = new RoaringBitmap();
    forEach(kind.first(), kind.end(), address -> ids.add((int) address.key()));
    return ids;
  }

  /** Returns the compiled ontology as it is stored, or null if there is none. */
  public byte @Nullable [] ontology() {
    DocumentAddress address = find(Keys.Kind.ONTOLOGY.key(0));
    return address == null ? null : address.decode(value -> value);
  }

  public Vocabulary vocabulary() {
    long version = manifest.get(Counter.ONTOLOGY_VERSION);
    if (version == 0) {
      return Vocabulary.NONE;
    }
    return stored.cache.get(
        Vocabulary.class,
        version,
        Vocabulary.class,
        () -> Vocabulary.of(require(Keys.Kind.ONTOLOGY.key(0)).decode(RuleCodec::decode)),
        vocabulary -> 0);
  }

  public Cardinalities relation(int relation) {
    Cardinalities known = cardinalities.get(relation);
    if (known == null) {
      known = cardinalities(Keys.Kind.RELATION, relation);
      if (known.statements() > 0) {
        cardinalities.put(relation, known);
      }
    }
    return known;
  }

  public Cardinalities graph(int graph) {
    return cardinalities(Keys.Kind.GRAPH, graph);
  }

  private Cardinalities cardinalities(Keys.Kind kind, int number) {
    DocumentAddress address = number < 0 ? null : find(kind.key(number));
    return address == null
        ? Cardinalities.ZERO
        : address
            .segment()
            .page(address.doc(), Cardinalities.class, Cardinalities::decode, cardinalities -> 96);
  }

  /** Returns a posting list, which is empty if the index has no such list. */
  public PostingList list(int list) {
    PostingList known = lists.get(list);
    return known != null ? known : lists.computeIfAbsent(list, key -> new PostingList(this, key));
  }

  /** Returns what to throw for a failure in reading this view: if a file is damaged, its name. */
  public RuntimeException explain(Throwable failure) {
    if (!Corruption.mayExplain(failure)) {
      return Corruption.blame(Optional.empty(), failure);
    }
    return Corruption.blame(damage.get(), failure);
  }

  /** Adds a holder, unless the last one has already closed the view. */
  boolean tryRetain() {
    return reader.tryIncRef();
  }

  /** Adds a holder. */
  public IndexView retain() {
    reader.incRef();
    return this;
  }

  /**
   * Removes a holder. The last one closes files that were only read and deletes obsolete ones. If
   * that fails nothing is lost, and the next writer sweeps; so no caller is left halfway by it.
   */
  @Override
  public void close() {
    try {
      reader.decRef();
    } catch (IOException ignored) {
      // The holder is gone all the same.
    }
  }
}
