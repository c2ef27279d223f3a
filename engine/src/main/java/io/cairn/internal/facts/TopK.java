package io.cairn.internal.facts;

import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.IntToLongFunction;
import org.apache.lucene.util.LongHeap;
import org.apache.lucene.util.NumericUtils;
import org.jspecify.annotations.Nullable;

/** Picks the best of some individuals. Ties go by term, which an index's history cannot change. */
public final class TopK {
  private final ReadContext reading;
  private final int[] members;
  private final double[] scores;
  private final IntToLongFunction weigher;

  /** A contender, whose weight and term are read only if it ties with another. */
  private final class Entry implements Comparable<Entry> {
    final int index;
    private long weight = -1;
    private byte @Nullable [] term;

    Entry(int index) {
      this.index = index;
    }

    private long weight() {
      weight = weight < 0 ? weigher.applyAsLong(members[index]) : weight;
      return weight;
    }

    private byte[] term() {
      if (term == null) {
        term = reading.dictionary().term(members[index]);
      }
      return term;
    }

    /** The better comes first. */
    @Override
    public int compareTo(Entry other) {
      reading.tick();
      int order = Double.compare(scores[other.index], scores[index]);
      order = order != 0 ? order : Long.compare(other.weight(), weight());
      order = order != 0 ? order : Arrays.compareUnsigned(term(), other.term());
      return order != 0 ? order : Integer.compare(index, other.index);
    }
  }

  private TopK(ReadContext reading, int[] members, double[] scores, IntToLongFunction weigher) {
    this.reading = reading;
    this.members = members;
    this.scores = scores;
    this.weigher = weigher;
  }

  /** Returns the indexes of the best, in order. */
  public static int[] indexes(ReadContext reading, int[] members, double[] scores, int most) {
    return indexes(reading, members, scores, most, member -> 0);
  }

  /** Does the same, but of two with one score the member of greater weight comes first. */
  public static int[] indexes(
      ReadContext reading, int[] members, double[] scores, int most, IntToLongFunction weight) {
    int count = Math.min(most, members.length);
    return count == 0 ? new int[0] : new TopK(reading, members, scores, weight).best(count);
  }

  private int[] best(int count) {
    double least = lowestOfBest(count);
    PriorityQueue<Entry> worstFirst = new PriorityQueue<>(Comparator.reverseOrder());
    for (int i = 0; i < scores.length; i++) {
      if (scores[i] >= least) {
        Entry entry = new Entry(i);
        if (worstFirst.size() < count) {
          worstFirst.add(entry);
        } else if (entry.compareTo(worstFirst.element()) < 0) {
          worstFirst.remove();
          worstFirst.add(entry);
        }
      }
    }
    int[] best = new int[count];
    for (int rank = count - 1; rank >= 0; rank--) {
      best[rank] = worstFirst.remove().index;
    }
    return best;
  }

  private double lowestOfBest(int count) {
    LongHeap highest = new LongHeap(count);
    for (double score : scores) {
      highest.insertWithOverflow(NumericUtils.doubleToSortableLong(score));
    }
    return NumericUtils.sortableLongToDouble(highest.top());
  }
}
