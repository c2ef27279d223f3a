package io.cairn.internal.eval;

import io.cairn.internal.facts.Relation;
import io.cairn.internal.store.Neighbours;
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
  private final int[] cursors;
  private Neighbours leader = Neighbours.NONE;
  private int leaderEdge;
  private int next;

  /** Makes a step for edges that all end in the same variable. */
  Extend(Link link, List<Edge> edges, @Nullable RoaringBitmap[] domains) {
    super(link);
    this.slot = edges.get(0).to();
    this.from = edges.stream().mapToInt(Edge::from).toArray();
    this.relations = edges.stream().map(Edge::relation).toArray(Relation[]::new);
    this.domains = domains;
    this.sources = new int[from.length];
    this.degrees = new long[from.length];
    this.lists = new Neighbours[from.length];
    this.cursors = new int[from.length];
    Arrays.fill(sources, -1);
  }

  @Override
  void open() {
    leaderEdge = 0;
    for (int edge = 0; edge < from.length; edge++) {
      int source = row.values[from[edge]];
      if (source != sources[edge]) {
        sources[edge] = source;
        degrees[edge] = relations[edge].degree(source);
        lists[edge] = null;
      }
      cursors[edge] = 0;
      leaderEdge = degrees[edge] < degrees[leaderEdge] ? edge : leaderEdge;
    }
    long shortest = degrees[leaderEdge];
    RoaringBitmap domain = domains[slot];
    if (shortest > PROBE_RATIO
        && domain != null
        && domain.getLongCardinality() < shortest / PROBE_RATIO) {
      leader = Neighbours.of(domain);
      leaderEdge = -1;
    } else {
      leader = shortest == 0 ? Neighbours.NONE : list(leaderEdge);
    }
    next = 0;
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
    while (next < leader.size()) {
      reading.tick();
      int candidate = leader.get(next++);
      if (inOtherLists(candidate) && (domain == null || domain.contains(candidate))) {
        row.values[slot] = candidate;
        return true;
      }
    }
    return false;
  }

  private boolean inOtherLists(int candidate) {
    for (int edge = 0; edge < from.length; edge++) {
      if (edge != leaderEdge && !inList(edge, candidate)) {
        return false;
      }
    }
    return true;
  }

  private boolean inList(int edge, int candidate) {
    if (lists[edge] == null && degrees[edge] > (long) PROBE_RATIO * leader.size()) {
      return relations[edge].holds(sources[edge], candidate);
    }
    Neighbours list = list(edge);
    cursors[edge] = list.advance(cursors[edge], candidate);
    return cursors[edge] < list.size() && list.get(cursors[edge]) == candidate;
  }
}
