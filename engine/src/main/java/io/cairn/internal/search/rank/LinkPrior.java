package io.cairn.internal.search.rank;

import com.google.common.primitives.Ints;
import io.cairn.internal.facts.AssertedFacts;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.Relation;
import io.cairn.internal.facts.Scope;
import io.cairn.internal.index.store.IndexView;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/**
 * How much an individual matters whatever the query, from the asserted links that point at it. It
 * is the first step of a link analysis, and unlike the later ones it is exact after every commit.
 */
public final class LinkPrior {
  /**
   * So many counts are kept until the next commit, for the next page or the next key that is typed.
   */
  private static final int KEPT = 1 << 13;

  private record Counts(Scope scope) {}

  private final AssertedFacts facts;

  /** Each cell has the number of an individual, plus one, above its count. */
  private @Nullable AtomicLongArray kept;

  public LinkPrior(Facts facts) {
    this.facts = new AssertedFacts(facts.reading(), facts.scope());
  }

  /** Returns a factor that rises from 0.5 with no links towards 1. */
  public static double factor(long links) {
    double weight = Math.log1p((double) links);
    return 0.5 + 0.5 * weight / (weight + 2);
  }

  /** Adds the prior to the explanation of a score. */
  public Explanation explain(int individual, Explanation score) {
    long links = links(individual);
    Explanation prior = Explanation.of(factor(links), "prior from " + links + " incoming links");
    return new Explanation(score.score() * prior.score(), "the product of", List.of(score, prior));
  }

  public long links(int individual) {
    if (kept == null) {
      IndexView view = facts.reading().view();
      kept =
          view.memo()
              .get(
                  new Counts(facts.scope()),
                  view.version(),
                  AtomicLongArray.class,
                  () -> new AtomicLongArray(KEPT),
                  unused -> (long) Long.BYTES * KEPT);
    }
    long cell = kept.get(individual % KEPT);
    if (cell >>> Integer.SIZE != individual + 1L) {
      cell = (individual + 1L) << Integer.SIZE | Ints.saturatedCast(count(individual));
      kept.lazySet(individual % KEPT, cell);
    }
    return (int) cell;
  }

  private long count(int individual) {
    long links = 0;
    for (int relation : facts.relationsTo(individual)) {
      facts.reading().tick();
      Relation incoming = facts.relation(relation).inverse();
      links +=
          facts.reading().view().hasNamedGraphs()
              ? incoming.targets(individual).size()
              : incoming.degree(individual);
    }
    return links;
  }
}
