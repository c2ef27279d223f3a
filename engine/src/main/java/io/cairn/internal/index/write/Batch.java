package io.cairn.internal.index.write;

import io.cairn.internal.index.format.BlockBounds;
import io.cairn.internal.index.format.Cardinalities;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Manifest.Counter;
import io.cairn.internal.index.format.RankingSettings;
import io.cairn.internal.index.log.CommitDelta;
import io.cairn.internal.index.scratch.Scratch;
import io.cairn.internal.index.scratch.Tuples;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.StorageErrors;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.roaringbitmap.RoaringBitmap;

/** What the steps of one {@link BatchUpdate} share, and what each leaves for the later ones. */
final class Batch {
  /** The columns of {@link #events}. */
  static final int INDIVIDUAL = 0;

  static final int EVENT = 1;
  static final int ARGUMENT = 2;

  /** The events: the individual joins or leaves a posting list, or gains or loses a type. */
  static final int JOINS = 0;

  static final int LEAVES = 1;
  static final int GAINS_TYPE = 2;
  static final int LOSES_TYPE = 3;

  /** The event of a term that is no longer a relation, a graph or part of the ontology. */
  static final int RETIRES = 4;

  /** The event of an individual that is {@link #renamed}. */
  static final int RENAMED = 5;

  final IndexView base;
  final BlockBounds bounds;
  final Scratch scratch;
  final Numbering numbering;
  final ChangeRecorder recorder;
  final BatchOutput output;

  final long version;
  final RankingSettings ranking;

  /** The individuals with a literal that becomes a name, or stops being one. */
  final RoaringBitmap renamed = new RoaringBitmap();

  /** The number of {@code rdf:type}, which may be new. */
  final int typeRelation;

  /** The thread that applies the batch. */
  private final Thread caller = Thread.currentThread();

  /** Stands for that thread's interrupt while it waits for others. */
  volatile boolean isStopped;

  /** What changes the documents of individuals, other than their literals. */
  final Tuples events;

  /** For each statement that changes in a named graph: the graph, 1 for a literal, and the op. */
  final Tuples graphChanges;

  /** What the batch adds to the counts of each relation. */
  final Map<Integer, Cardinalities> relationChanges = new HashMap<>();

  final Set<String> stemmed = ConcurrentHashMap.newKeySet();
  private final Map<Counter, AtomicLong> counters = new EnumMap<>(Counter.class);
  private final long[] statementsByOp = new long[2];

  Batch(
      BatchOutput output,
      Scratch scratch,
      Numbering numbering,
      CommitDelta.Encoder delta,
      long version,
      RankingSettings ranking,
      int typeRelation) {
    this.output = output;
    this.base = output.base;
    this.recorder = new ChangeRecorder(base, numbering, delta);
    this.bounds = base.manifest().bounds();
    this.scratch = scratch;
    this.numbering = numbering;
    this.version = version;
    this.ranking = ranking;
    this.typeRelation = typeRelation;

    this.events = new Tuples(scratch, 3);
    this.graphChanges = new Tuples(scratch, 3);
    stemmed.addAll(base.manifest().stemmed());
    for (Counter counter : Counter.values()) {
      counters.put(counter, new AtomicLong(base.manifest().get(counter)));
    }
  }

  /** Throws, on any thread, if the one that applies the batch has been interrupted. */
  void checkInterrupt() {
    if (caller.isInterrupted() || isStopped) {
      throw StorageErrors.interrupted();
    }
  }

  /** Adds to a counter, from any thread, and returns its new value. */
  long count(Counter counter, long change) {
    return counters.computeIfAbsent(counter, unused -> new AtomicLong()).addAndGet(change);
  }

  /** Notes a statement that really is added or removed. */
  void statement(int graph, boolean literal, int op) {
    statementsByOp[op]++;
    if (graph != Keys.DEFAULT_GRAPH) {
      graphChanges.add(graph, literal ? 1 : 0, op);
    }
  }

  long statements(int op) {
    return statementsByOp[op];
  }

  void tally(int relation, long edges, long literals, long subjects, long objects) {
    relationChanges.merge(
        relation,
        new Cardinalities(edges, literals, subjects, objects, version),
        Cardinalities::plus);
  }

  Map<Counter, Long> counters() {
    Map<Counter, Long> values = new EnumMap<>(Counter.class);
    counters.forEach((counter, value) -> values.put(counter, value.get()));
    return values;
  }
}
