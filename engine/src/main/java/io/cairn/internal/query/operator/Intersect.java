package io.cairn.internal.query.operator;

import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.Relation;
import io.cairn.internal.index.store.Neighbours;
import io.cairn.internal.query.batch.Batch;
import io.cairn.internal.rdf.value.IdList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * The top-down half of the evaluation: binds a variable to the common neighbours of variables that
 * are bound, within the domain that a reduction has left it. With several edges this is the
 * intersection that closes a cycle.
 */
public final class Intersect extends NestedLoop {
  /** A list this many times longer than the shortest is not read, but probed from its other end. */
  private static final int PROBE_RATIO = 64;

  private final int[] from;
  private final Relation[] relations;
  private final @Nullable Supplier<RoaringBitmap> domains;
  private @Nullable RoaringBitmap domain;

  /** For each edge: the source that was looked up last, its degree and, if read, its targets. */
  private final int[] sources;

  private final long[] degrees;
  private final @Nullable Neighbours[] lists;

  /** The edges whose lists are too long to read for this row. */
  private final int[] probed;

  private int probes;
  private Neighbours candidates = Neighbours.NONE;
  private int[] room = {};

  /** Makes a step for relations that lead from some slots to one other. */
  public Intersect(
      ReadContext reading,
      int[] from,
      Relation[] relations,
      int to,
      @Nullable Supplier<RoaringBitmap> domains,
      BitSet kept) {
    super(reading, new int[] {to}, kept);
    this.from = from;
    this.relations = relations;
    this.domains = domains;
    this.sources = new int[from.length];
    this.degrees = new long[from.length];
    this.lists = new Neighbours[from.length];
    this.probed = new int[from.length];
    Arrays.fill(sources, -1);
  }

  @Override
  void start(Batch input) {
    domain = domains == null ? null : domains.get();
  }

  @Override
  void open(Batch input, int row) {
    int leader = 0;
    for (int edge = 0; edge < from.length; edge++) {
      int source = (int) input.column(from[edge])[row];
      if (source != sources[edge]) {
        sources[edge] = source;
        degrees[edge] = relations[edge].degree(source);
        lists[edge] = null;
      }
      leader = degrees[edge] < degrees[leader] ? edge : leader;
    }
    long shortest = degrees[leader];
    if (shortest > PROBE_RATIO
        && domain != null
        && domain.getLongCardinality() < shortest / PROBE_RATIO) {
      candidates = Neighbours.of(domain);
      leader = -1;
    } else {
      candidates = shortest == 0 ? Neighbours.NONE : list(leader);
    }
    probes = 0;
    for (int edge = 0; edge < from.length && candidates.size() > 0; edge++) {
      if (edge != leader) {
        narrow(edge);
      }
    }
  }

  private void narrow(int edge) {
    if (lists[edge] == null && degrees[edge] > (long) PROBE_RATIO * candidates.size()) {
      probed[probes++] = edge;
    } else {
      room = room.length < candidates.size() ? new int[2 * candidates.size()] : room;
      candidates = candidates.intersection(list(edge), room);
    }
  }

  private Neighbours list(int edge) {
    Neighbours list = lists[edge];
    if (list == null) {
      list = relations[edge].targets(sources[edge]);
      lists[edge] = list;
    }
    return list;
  }

  @Override
  boolean extend(int row, Extensions out) {
    IdList found = out.column(0);
    int before = found.size();
    for (int i = 0; i < candidates.size(); i++) {
      reading.tick();
      int candidate = candidates.get(i);
      if ((domain == null || domain.contains(candidate)) && passesProbes(candidate)) {
        found.add(candidate);
      }
    }
    out.add(row, found.size() - before);
    return false;
  }

  private boolean passesProbes(int candidate) {
    for (int i = 0; i < probes; i++) {
      if (!relations[probed[i]].holds(sources[probed[i]], candidate)) {
        return false;
      }
    }
    return true;
  }
}
