package io.cairn.internal.query.functions;

import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multimaps;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.TopK;
import io.cairn.internal.query.functions.Lookup.Match;
import io.cairn.internal.query.functions.Lookup.Matches;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * A lookup, with what it has found. Subjects are looked up set by set, and once that has cost as
 * much as finding all matches would, all are found.
 */
public final class SearchCall {
  private static final int FIRST_RANKED = 64;

  /**
   * For more of the best than one in so many matches, it is quicker to score them all than to skip
   * some.
   */
  private static final int SKIPPING_PAYS = 16;

  /** What it costs to start a lookup, in matches that could be listed in that time. */
  private static final int START_COST = 64;

  private final Lookup lookup;
  private final ReadContext reading;
  private @Nullable Matches all;

  /** The best matches, and the indexes of as many of them in order as have been asked for. */
  private Matches top = Matches.of(List.of());

  private int[] best = {};

  /** Whether {@link #top} is known to have every match. */
  private boolean isWhole;

  private @Nullable ListMultimap<Integer, Match> allBySubject;
  private long spent;

  SearchCall(Lookup lookup, ReadContext reading) {
    this.lookup = lookup;
    this.reading = reading;
  }

  /** Returns the most matches that one row gets. */
  public int limit() {
    return lookup.limit();
  }

  private Matches all() {
    if (all == null) {
      all = lookup.matches(null);
    }
    return all;
  }

  /**
   * Returns all matches, best first. It ranks only as far as is read, since most queries want the
   * first few of many.
   */
  public Iterator<Match> best() {
    return IntStream.iterate(0, this::hasRank, rank -> rank + 1)
        .mapToObj(rank -> top.each().apply(best[rank]))
        .iterator();
  }

  private boolean hasRank(int rank) {
    if (rank >= best.length
        && rank < lookup.limit()
        && !(isWhole && rank >= top.subjects().length)) {
      int wanted = (int) Math.min(lookup.limit(), Math.max(FIRST_RANKED, 4L * rank));
      if (!isWhole && rank >= top.subjects().length) {
        isWhole = all != null || wanted > lookup.estimate() / SKIPPING_PAYS;
        top = isWhole ? all() : lookup.best(wanted);
        isWhole |= top.subjects().length < wanted;
      }
      best = ranked(top, wanted);
    }
    return rank < best.length;
  }

  /** Returns at least the matches of some subjects. */
  public ListMultimap<Integer, Match> bySubject(RoaringBitmap subjects) {
    if (subjects.isEmpty()) {
      return ImmutableListMultimap.of();
    }
    boolean first = spent == 0;
    spent += START_COST + subjects.getLongCardinality();
    if (first || spent < lookup.estimate()) {
      return index(lookup.matches(subjects));
    }
    if (allBySubject == null) {
      allBySubject = index(all());
    }
    return allBySubject;
  }

  /** Keeps every match, since the limit applies to each bound subject on its own. */
  private ListMultimap<Integer, Match> index(Matches matches) {
    return Multimaps.index(
        Arrays.stream(ranked(matches, matches.subjects().length))
            .mapToObj(matches.each())
            .iterator(),
        Match::subject);
  }

  private int[] ranked(Matches matches, int most) {
    return lookup.ranks()
        ? TopK.indexes(reading, matches.subjects(), matches.scores(), most)
        : IntStream.range(0, matches.subjects().length).toArray();
  }
}
