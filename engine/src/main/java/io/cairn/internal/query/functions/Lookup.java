package io.cairn.internal.query.functions;

import java.util.List;
import java.util.function.IntFunction;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** What one call of a property function asks of the index. */
public interface Lookup {
  /**
   * One solution.
   *
   * @param terms gives the term at a place in the subject list, from 1, or null to leave it unbound
   */
  record Match(int subject, double score, IntFunction<@Nullable Node> terms) {}

  /** Solutions, with what ranks them at hand. Each is made only when it is asked for. */
  @SuppressWarnings("ArrayRecordComponent")
  record Matches(int[] subjects, double[] scores, IntFunction<Match> each) {
    static Matches of(List<Match> listed) {
      return new Matches(
          listed.stream().mapToInt(Match::subject).toArray(),
          listed.stream().mapToDouble(Match::score).toArray(),
          listed::get);
    }
  }

  /** Returns about how many subjects match. */
  long estimate();

  /** Returns the matches of some subjects or, given null, of all. */
  Matches matches(@Nullable RoaringBitmap subjects);

  /**
   * Returns at least so many of the best matches, if there are as many, and all that tie with them.
   */
  default Matches best(int count) {
    return matches(null);
  }

  /** Tells whether matches have scores to be ordered by. */
  boolean ranks();

  /** Returns the most matches that one input row gets. */
  default int limit() {
    return Integer.MAX_VALUE;
  }
}
