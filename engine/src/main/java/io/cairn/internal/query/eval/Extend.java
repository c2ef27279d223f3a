package io.cairn.internal.query.eval;

import io.cairn.internal.facts.Relation;
import io.cairn.internal.index.store.Neighbours;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * The top-down half of the evaluation: binds a variable to the common neighbours of variables that
 * are bound. With several edges this is the intersection that closes a cycle.
 */
final class Extend extends Step {
  /** A list this many times longer than the shortest is not read, but probed from its other end. */
  private static final int PROBE_RATIO = 64;

  private final int slot;
  private final int[] from;
  private final Relation[] relations;
  private final @Nullable RoaringBitmap[] domains;

  /** For each edge: the source that was looked up last, its degree and, if read, its targets. */
  private final int[] sources;

  private final long[] degrees;
  private final @Nullable Neighbours[] lists;

  /** The edges whose lists are too long to read for this row. */
  private final int[] probed;

  private int probes;
  private Neighbours candidates = Neighbours.NONE;
  private int[] room = {};
  private int next;

  /** Makes a step for edges that all end in the same variable. */
  Extend(Link link, List<Edge> edges, @Nullable RoaringBitmap[] domains) {
    super(link);
    this.slot = edges.get(0).to();
    this.from = new int[edges.size()];
    this.relations = new Relation[edges.size()];
    for (int edge = 0; edge < from.length; edge++) {
      from[edge] = edges.get(edge).from();
      relations[edge] = edges.get(edge).relation();
    }
    this.domains = domains;
    this.sources = new int[from.length];
    this.degrees = new long[from.length];
    this.lists = new Neighbours[from.length];

    this.probed = new int[from.length];
    Arrays.fill(sources, -1);
  }

  @Override
  void open() {
    int leaderEdge = 0;
    for (int edge = 0; edge < from.length; edge++) {
      int source = row.values[from[edge]];
      if (source != sources[edge]) {
        sources[edge] = source;
        degrees[edge] = relations[edge].degree(source);
        lists[edge] = null;
      }

      leaderEdge = degrees[edge] < degrees[leaderEdge] ? edge : leaderEdge;
    }
    long shortest = degrees[leaderEdge];
    RoaringBitmap domain = domains[slot];
    if (shortest > PROBE_RATIO
        && domain != null
        && domain.getLongCardinality() < shortest / PROBE_RATIO) {
      candidates = Neighbours.of(domain);
      leaderEdge = -1;
    } else {
      candidates = shortest == 0 ? Neighbours.NONE : list(leaderEdge);
    }
    next = 0;
    probes = 0;
    for (int edge = 0; edge < from.length && candidates.size() > 0; edge++) {
      if (edge != leaderEdge) {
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
  boolean advance() {
    RoaringBitmap domain = domains[slot];
    while (next < candidates.size()) {
      reading.tick();
      int candidate = candidates.get(next++);
      if ((domain == null || domain.contains(candidate)) && passesProbes(candidate)) {
        row.values[slot] = candidate;
        return true;
      }
    }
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
