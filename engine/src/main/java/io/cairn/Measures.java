package io.cairn;

import com.google.common.math.DoubleMath;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * How good a ranking is, from 0 to 1, as trec_eval computes it. A document is relevant if its grade
 * is at least 1, and then the grade is its gain. One that is not judged is not relevant.
 *
 * @param ndcgAt10 trec_eval's {@code ndcg_cut_10}
 * @param averagePrecision its {@code map}, over the whole ranking
 * @param recall its {@code set_recall}: the share of the relevant documents that are in the ranking
 * @param precisionAt10 its {@code P_10}
 * @param reciprocalRank its {@code recip_rank}
 */
public record Measures(
    double ndcgAt10,
    double averagePrecision,
    double recall,
    double precisionAt10,
    double reciprocalRank) {
  private static final int TOP = 10;

  /** Measures the grades of a ranking, given those of all judged documents. */
  static Measures of(List<Integer> ranked, List<Integer> judged) {
    List<Integer> ideal =
        judged.stream().filter(grade -> grade > 0).sorted(Comparator.reverseOrder()).toList();
    if (ideal.isEmpty()) {
      return new Measures(0, 0, 0, 0, 0);
    }
    double found = 0;
    double foundAtTop = 0;
    double precisions = 0;
    double reciprocalRank = 0;
    for (int rank = 1; rank <= ranked.size(); rank++) {
      if (ranked.get(rank - 1) > 0) {
        found++;
        foundAtTop += rank <= TOP ? 1 : 0;
        precisions += found / rank;
        reciprocalRank = Math.max(reciprocalRank, 1.0 / rank);
      }
    }
    return new Measures(
        discountedGain(ranked) / discountedGain(ideal),
        precisions / ideal.size(),
        found / ideal.size(),
        foundAtTop / TOP,
        reciprocalRank);
  }

  private static double discountedGain(List<Integer> grades) {
    double sum = 0;
    for (int i = 0; i < Math.min(TOP, grades.size()); i++) {
      sum += Math.max(0, grades.get(i)) / DoubleMath.log2(i + 2);
    }
    return sum;
  }

  static Measures mean(Collection<Measures> all) {
    return new Measures(
        mean(all, Measures::ndcgAt10),
        mean(all, Measures::averagePrecision),
        mean(all, Measures::recall),
        mean(all, Measures::precisionAt10),
        mean(all, Measures::reciprocalRank));
  }

  private static double mean(Collection<Measures> all, ToDoubleFunction<Measures> measure) {
    return all.stream().mapToDouble(measure).average().orElseThrow();
  }
}
