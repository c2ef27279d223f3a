package io.cairn.internal.search.rank;

import io.cairn.Inference;
import io.cairn.internal.facts.AssertedFacts;
import io.cairn.internal.facts.Extents;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.Scope;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.Neighbours;
import io.cairn.internal.query.eval.TreeEvaluator;
import java.util.List;
import org.roaringbitmap.RoaringBitmap;

/**
 * The two fields that are not in an individual's document: the names of what it links to, and those
 * of its classes. They are read from the graph when a query asks, so that renaming a hub rewrites
 * no neighbour.
 */
public final class GraphEvidence {
  /** More links than this say no more, or a mere list would beat all that it lists. */
  private static final int MOST_LINKS = 3;

  private record Links(List<String> words, Scope scope) {}

  private record Members(RoaringBitmap classes, Scope scope, Inference inference) {}

  private GraphEvidence() {}

  /** Returns how many asserted links lead from each individual to a name with one of some words. */
  static SparseVector links(Facts facts, Corpus corpus, List<String> words, ValueWeights weights) {
    IndexView view = facts.reading().view();
    return view.memo()
        .get(
            new Links(words, facts.scope()),
            view.version(),
            SparseVector.class,
            () ->
                linksTo(
                    RoaringBitmap.or(words.stream().map(corpus::bearers).iterator()),
                    new AssertedFacts(facts.reading(), facts.scope()),
                    weights),
            SparseVector::heapBytes);
  }

  private static SparseVector linksTo(RoaringBitmap bearers, Facts asserted, ValueWeights weights) {
    SparseVector.Builder links = new SparseVector.Builder();
    for (int bearer : bearers) {
      for (int relation : asserted.relationsTo(bearer)) {
        double weight =
            relation == asserted.reading().view().typeRelation() ? 0 : weights.of(relation);
        Neighbours subjects =
            weight == 0 ? Neighbours.NONE : asserted.relation(relation).inverse().targets(bearer);
        for (int i = 0; i < subjects.size(); i++) {
          asserted.reading().tick();
          links.add(subjects.get(i), subjects.get(i) == bearer ? 0 : weight);
        }
      }
    }
    return links.sums(MOST_LINKS * weights.greatest());
  }

  /** Returns the members of any of some classes, inferred ones too. */
  public static RoaringBitmap members(TreeEvaluator evaluator, RoaringBitmap classes) {
    if (classes.isEmpty()) {
      return classes;
    }
    Facts facts = evaluator.facts();
    IndexView view = facts.reading().view();
    return view.memo()
        .get(
            new Members(classes, facts.scope(), evaluator.evaluation().inference()),
            view.version(),
            RoaringBitmap.class,
            () -> Extents.or(classes.stream().mapToObj(facts::concept).toList()).all(),
            RoaringBitmap::getLongSizeInBytes);
  }
}
