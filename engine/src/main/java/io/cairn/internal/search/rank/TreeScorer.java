package io.cairn.internal.search.rank;

import com.google.common.collect.Iterables;
import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.Relation;
import io.cairn.internal.facts.TopK;
import io.cairn.internal.facts.text.TextConcept;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.index.store.Neighbours;
import io.cairn.internal.query.eval.ConceptTree;
import io.cairn.internal.query.eval.TreeEvaluator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.lucene.util.ArrayUtil;
import org.roaringbitmap.RoaringBitmap;

/**
 * Carries the scores of text up a query tree. All lie between 0 and 1, and a branch with no text
 * scores 1. A conjunction multiplies, and a disjunction is {@code 1 - ∏(1 - s)}, as in Semplore.
 * Neighbours combine likewise, but the i-th best counts as {@code s / i²}: any number of them is
 * then worth less than 1.65 times the best, so a hub does not win by its size.
 *
 * <p>Only members of the result are scored, and the neighbours that they need.
 */
public final class TreeScorer {
  private static final int NEIGHBOURS_EXPLAINED = 3;

  private final TreeEvaluator evaluator;
  private final Facts facts;
  private final Corpus corpus;
  private final Map<TextConcept, TextScorer> scorers = new HashMap<>();

  public TreeScorer(TreeEvaluator evaluator, Corpus corpus) {
    this.evaluator = evaluator;
    this.facts = evaluator.facts();
    this.corpus = corpus;
  }

  /** Returns the scores of some members of a concept, which ascend. */
  public double[] scores(ConceptTree tree, int[] members) {
    if (tree instanceof ConceptTree.Matching matching) {
      return scorer(matching.text()).scores(members);
    } else if (tree instanceof ConceptTree.InGraph scoped) {
      return within(scoped).scores(scoped.concept(), members);
    } else if (tree instanceof ConceptTree.Imported imported) {
      double[] own = scores(imported.own(), members);
      Map<Integer, Double> told = facts.reading().view().imports().scores(imported.id());
      Arrays.setAll(own, i -> told.getOrDefault(members[i], own[i]));
      return own;
    }
    double[] scores = new double[members.length];
    Arrays.fill(scores, 1);
    if (!hasText(tree)) {
      return scores;
    }
    if (tree instanceof ConceptTree.And and) {
      for (ConceptTree part : Iterables.filter(and.parts(), TreeScorer::hasText)) {
        double[] factors = scores(part, members);
        Arrays.setAll(scores, i -> scores[i] * factors[i]);
      }
      return scores;
    }
    if (tree instanceof ConceptTree.Or or) {
      for (ConceptTree part : or.parts()) {
        int[] holding = evaluator.extent(part).among(RoaringBitmap.bitmapOf(members)).toArray();
        double[] own = scores(part, holding);
        for (int i = 0; i < holding.length; i++) {
          scores[Arrays.binarySearch(members, holding[i])] *= 1 - own[i];
        }
      }
    } else if (tree instanceof ConceptTree.Related related) {
      discountByNeighbours(related, members, scores);
    }
    Arrays.setAll(scores, i -> 1 - scores[i]);
    return scores;
  }

  /** Explains the score of one member. */
  public Explanation explain(ConceptTree tree, int member) {
    List<Explanation> parts = new ArrayList<>();
    String how = "";
    RoaringBitmap single = RoaringBitmap.bitmapOf(member);
    if (tree instanceof ConceptTree.Matching matching) {
      how = ", the sum of";
      parts.addAll(scorer(matching.text()).explain(member));
    } else if (tree instanceof ConceptTree.InGraph scoped) {
      parts.add(within(scoped).explain(scoped.concept(), member));
    } else if (tree instanceof ConceptTree.And and) {
      how = ", the product of";
      and.parts().forEach(part -> parts.add(explain(part, member)));
    } else if (tree instanceof ConceptTree.Or or) {
      how = ", combining";
      or.parts().stream()
          .filter(part -> !evaluator.extent(part).among(single).isEmpty())
          .forEach(part -> parts.add(explain(part, member)));
    } else if (tree instanceof ConceptTree.Related related && hasText(related)) {
      int[] near = neighbours(related, evaluator.relations(related), single).toArray();
      double[] scores = scores(related.filler(), near);
      how = near.length == 1 ? ", from" : ", from the best of " + near.length + " neighbours";
      Dictionary dictionary = facts.reading().dictionary();
      for (int i : TopK.indexes(facts.reading(), near, scores, NEIGHBOURS_EXPLAINED)) {
        String name = NodeFmtLib.strNT(dictionary.node(near[i]));
        parts.add(new Explanation(scores[i], name, List.of(explain(related.filler(), near[i]))));
      }
    }
    String reason = evaluator.describe(tree) + (parts.isEmpty() ? "" : how);
    return new Explanation(scores(tree, new int[] {member})[0], reason, parts);
  }

  private TreeScorer within(ConceptTree.InGraph scoped) {
    TreeEvaluator inner = evaluator.within(scoped.graph());
    return new TreeScorer(inner, new IndexCorpus(inner));
  }

  /** Tells whether members can differ in score. */
  public static boolean hasText(ConceptTree tree) {
    return tree instanceof ConceptTree.Matching
        || (tree instanceof ConceptTree.Imported imported && imported.scored())
        || (tree instanceof ConceptTree.InGraph scoped && hasText(scoped.concept()))
        || (tree instanceof ConceptTree.Related related && hasText(related.filler()))
        || (tree instanceof ConceptTree.And and
            && and.parts().stream().anyMatch(TreeScorer::hasText))
        || (tree instanceof ConceptTree.Or or && or.parts().stream().anyMatch(TreeScorer::hasText));
  }

  /** Returns the scorer of one text of the tree. */
  public TextScorer scorer(TextConcept text) {
    return scorers.computeIfAbsent(
        text, unused -> TextScorer.of(evaluator, text, corpus, TextScorer.Reach.GRAPH));
  }

  /** Returns at least the members of the filler that are next to some members. */
  private RoaringBitmap neighbours(
      ConceptTree.Related related, List<Relation> relations, RoaringBitmap members) {
    Extent filler = evaluator.extent(related.filler());
    double cost = relations.stream().mapToDouble(r -> r.expansionCost(members)).sum();
    if (members.getCardinality() > 1 && filler.estimate() < cost / Extent.PROBE_COST) {
      return filler.all();
    }
    RoaringBitmap reached = new RoaringBitmap();
    relations.forEach(relation -> reached.or(relation.expand(members)));
    return filler.among(reached);
  }

  /** Multiplies each member's entry by {@code 1 - s / i²} for its i-th best neighbour. */
  private void discountByNeighbours(ConceptTree.Related related, int[] members, double[] rest) {
    List<Relation> relations = evaluator.relations(related);
    RoaringBitmap sources = RoaringBitmap.bitmapOf(members);
    RoaringBitmap targets = neighbours(related, relations, sources);
    int[] near = targets.toArray();
    double[] scores = scores(related.filler(), near);
    long[] pairs = {};
    int count = 0;
    for (Relation relation : relations) {
      boolean back = relation.inverse().expansionCost(targets) < relation.expansionCost(sources);
      int[] from = back ? near : members;
      int[] to = back ? members : near;
      for (int i = 0; i < from.length; i++) {
        Neighbours others = (back ? relation.inverse() : relation).targets(from[i]);
        for (int n = 0; n < others.size(); n++) {
          facts.reading().tick();
          int j = Arrays.binarySearch(to, others.get(n));
          if (j >= 0) {
            pairs = ArrayUtil.grow(pairs, count + 1);
            pairs[count++] = back ? ((long) j << 32) | i : ((long) i << 32) | j;
          }
        }
      }
    }
    Arrays.sort(pairs, 0, count);
    double[] own = {};
    for (int at = 0; at < count; ) {
      int member = (int) (pairs[at] >>> 32);
      int size = 0;
      for (; at < count && pairs[at] >>> 32 == member; at++) {
        if (size == 0 || pairs[at] != pairs[at - 1]) {
          own = ArrayUtil.grow(own, size + 1);
          own[size++] = scores[(int) pairs[at]];
        }
      }
      rest[member] *= shortfall(own, size);
    }
  }

  /** Returns one less the score that the first {@code size} of some neighbours give. Sorts them. */
  public static double shortfall(double[] scores, int size) {
    Arrays.sort(scores, 0, size);
    double rest = 1;
    for (int rank = 1; rank <= size; rank++) {
      rest *= 1 - scores[size - rank] / ((double) rank * rank);
    }
    return rest;
  }
}
