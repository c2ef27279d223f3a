package io.cairn.internal.search.rank;

import com.google.common.base.Suppliers;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.ScoredSet;
import io.cairn.internal.facts.TopK;
import io.cairn.internal.facts.text.Keywords;
import io.cairn.internal.query.eval.ConceptTree;
import io.cairn.internal.query.eval.TreeEvaluator;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Counts the members of a tree, and finds the best of them. The two are apart: counting scores
 * nothing, and ranking skips what cannot reach the top.
 */
public final class HitRanker {
  final TreeEvaluator evaluator;
  final ReadContext reading;
  final Corpus corpus;
  final TreeScorer scorer;
  final @Nullable RootText root;

  private final ConceptTree tree;
  private final LinkPrior prior;
  private final boolean usesPrior;
  private final Supplier<RoaringBitmap> members;

  /** The words, if they are the whole tree. */
  private final @Nullable Keywords keywords;

  /** The first members in order, as many as have been asked for. */
  private ScoredSet ranked = ScoredSet.EMPTY;

  public HitRanker(TreeEvaluator evaluator, ConceptTree tree, boolean usesPrior) {
    this.evaluator = evaluator;
    this.reading = evaluator.facts().reading();
    this.corpus = new IndexCorpus(evaluator);
    this.scorer = new TreeScorer(evaluator, corpus);
    this.root = RootText.of(tree);
    this.tree = tree;
    this.prior = new LinkPrior(evaluator.facts());
    this.usesPrior = usesPrior;
    this.keywords =
        tree instanceof ConceptTree.Matching matching ? evaluator.keywords(matching.text()) : null;
    this.members =
        keywords != null
            ? keywords::members
            : Suppliers.memoize(() -> evaluator.extent(tree).all());
  }

  public long total() {
    return keywords != null ? keywords.total() : members().getLongCardinality();
  }

  public RoaringBitmap members() {
    return members.get();
  }

  /** Returns the first so many members, in order. */
  public List<Ranked> best(int count) {
    ScoredSet best = first(count);
    return IntStream.range(0, best.size())
        .mapToObj(
            i -> {
              int member = best.members()[i];
              return new Ranked(
                  member,
                  best.scores()[i],
                  "",
                  () -> withPrior(member, scorer.explain(tree, member)));
            })
        .toList();
  }

  ScoredSet first(int count) {
    int wanted = (int) Math.min(count, total());
    if (ranked.size() < wanted) {
      ranked = inOrder(contenders(wanted), wanted);
    }
    return ranked.first(wanted);
  }

  private ScoredSet contenders(int count) {
    if (root == null || !root.isRequired()) {
      int[] all = members().toArray();
      double[] scores = scorer.scores(tree, all);
      Arrays.setAll(scores, i -> scores[i] * priorOf(all[i]));
      return new ScoredSet(all, scores);
    }
    TextScorer text = scorer.scorer(root.text());
    IntToDoubleFunction factor = factor(root.structure(), members);
    return keywords != null ? text.best(count, factor) : text.bestOf(members(), count, factor);
  }

  /**
   * Returns what the structure and the prior make of the score that the words give one of some
   * individuals.
   */
  IntToDoubleFunction factor(ConceptTree structure, Supplier<RoaringBitmap> some) {
    if (!TreeScorer.hasText(structure)) {
      return this::priorOf;
    }
    int[] all = some.get().toArray();
    double[] scores = scorer.scores(structure, all);
    return member -> scores[Arrays.binarySearch(all, member)] * priorOf(member);
  }

  private double priorOf(int member) {
    return usesPrior ? LinkPrior.factor(prior.links(member)) : 1;
  }

  Explanation withPrior(int member, Explanation score) {
    return usesPrior ? prior.explain(member, score) : score;
  }

  /**
   * Sorts the best of a set. Of namesakes, the best known is the likeliest to be meant. With no
   * text, it is a listing.
   */
  ScoredSet inOrder(ScoredSet set, int count) {
    return set.select(
        TopK.indexes(
            reading,
            set.members(),
            set.scores(),
            count,
            TreeScorer.hasText(tree) ? prior::links : member -> 0));
  }
}
