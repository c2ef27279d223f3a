package io.cairn.internal.facts;

import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.index.store.IndexView;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * The graphs whose statements count, merged into one.
 *
 * @param named the numbers of the named graphs, or null for all of them
 */
public record Scope(boolean defaultGraph, @Nullable RoaringBitmap named) {
  public static final Scope ALL = new Scope(true, null);
  public static final Scope DEFAULT = new Scope(true, new RoaringBitmap());
  public static final Scope NAMED = new Scope(false, null);
  public static final Scope NONE = new Scope(false, new RoaringBitmap());

  /** Returns the scope of one graph, which is empty for {@link Keys#ABSENT}. */
  public static Scope of(int graph) {
    if (graph == Keys.ABSENT) {
      return NONE;
    }
    return graph == Keys.DEFAULT_GRAPH ? DEFAULT : new Scope(false, RoaringBitmap.bitmapOf(graph));
  }

  /** Returns the scope that a name stands for, as in Jena: {@link Node#ANY} is all graphs. */
  public static Scope of(Node graph, Dictionary dictionary) {
    if (!graph.isConcrete()) {
      return ALL;
    }
    if (Quad.isDefaultGraph(graph)) {
      return DEFAULT;
    }
    return Quad.isUnionGraph(graph) ? NAMED : of(dictionary.number(graph));
  }

  public boolean includes(int graph) {
    return graph == Keys.DEFAULT_GRAPH ? defaultGraph : named == null || named.contains(graph);
  }

  /** Tells whether this takes in every statement of a view, so that none need be looked at. */
  public boolean covers(IndexView view) {
    return defaultGraph && (named == null || !view.hasNamedGraphs());
  }

  public Scope union(Scope other) {
    return new Scope(
        defaultGraph || other.defaultGraph,
        named == null || other.named == null ? null : RoaringBitmap.or(named, other.named));
  }
}
