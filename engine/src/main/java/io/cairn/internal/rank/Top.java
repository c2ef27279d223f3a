package io.cairn.internal.rank;

import io.cairn.internal.facts.Reading;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.IntToLongFunction;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.LongHeap;
import org.apache.lucene.util.NumericUtils;

/** Picks the best of some individuals. Ties go by term, which an index's history cannot change. */
public final class Top {
  private record Entry(int index, double score, long weight, BytesRef term) {}

  private static final Comparator<Entry> BEST_FIRST =
      Comparator.comparingDouble((Entry entry) -> -entry.score)
          .thenComparingLong(entry -> -entry.weight)
          .thenComparing(entry -> entry.term);

  private Top() {}

  /** Returns the indexes of the best, in order. Terms are read only for those that can be. */
  public static int[] indexes(Reading reading, int[] members, double[] scores, int most) {
    return indexes(reading, members, scores, most, member -> 0);
  }

  /** Does the same, but of two with one score the member of greater weight comes first. */
  public static int[] indexes(
      Reading reading, int[] members, double[] scores, int most, IntToLongFunction weight) {
    int count = Math.min(most, members.length);
    if (count == 0) {
      return new int[0];
    }
    LongHeap highest = new LongHeap(count);
    for (double score : scores) {
      highest.insertWithOverflow(NumericUtils.doubleToSortableLong(score));
    }
    double least = NumericUtils.sortableLongToDouble(highest.top());
    PriorityQueue<Entry> best = new PriorityQueue<>(BEST_FIRST.reversed());
    for (int i = 0; i < members.length; i++) {
      if (scores[i] >= least) {
        reading.tick();
        BytesRef term = new BytesRef(reading.dictionary().term(members[i]));
        Entry entry = new Entry(i, scores[i], weight.applyAsLong(members[i]), term);
        if (best.size() < count) {
          best.add(entry);
        } else if (BEST_FIRST.compare(entry, best.element()) < 0) {
          best.remove();
          best.add(entry);
        }
      }
    }
    return best.stream().sorted(BEST_FIRST).mapToInt(Entry::index).toArray();
  }
}
