package io.cairn.internal.search.rank;

import io.cairn.internal.facts.AssertedFacts;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.Relation;
import java.util.List;

/**
 * How much an individual matters whatever the query, from the asserted links that point at it. It
 * is the first step of a link analysis, and unlike the later ones it is exact after every commit.
 */
public final class LinkPrior {
  private final AssertedFacts facts;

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
