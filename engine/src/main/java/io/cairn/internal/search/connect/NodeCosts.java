package io.cairn.internal.search.connect;

import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.search.rank.LinkPrior;
import java.util.HashMap;
import java.util.Map;
import org.roaringbitmap.RoaringBitmap;

/** What it costs to pass through an individual: the more that share it, the less it says. */
final class NodeCosts {
  private static final double WEIGHT = KeywordMatches.LINK / 4.0;

  private final Facts facts;
  private final LinkPrior prior;
  private final Map<Integer, Integer> nodeCosts = new HashMap<>();
  private final Map<Integer, Long> links = new HashMap<>();

  NodeCosts(Facts facts) {
    this.facts = facts;
    this.prior = new LinkPrior(facts);
  }

  int of(int individual) {
    return nodeCosts.computeIfAbsent(individual, this::count);
  }

  /** Returns how many asserted links point at this very term. */
  long links(int individual) {
    return links.computeIfAbsent(individual, prior::links);
  }

  /** A hub is no cheaper under another of its names. */
  private int count(int individual) {
    long all = 0;
    for (int alias : facts.withAliases(Extent.of(RoaringBitmap.bitmapOf(individual))).all()) {
      facts.reading().tick();
      all += links(alias);
    }
    return (int) Math.round(WEIGHT * Math.log1p((double) all));
  }
}
