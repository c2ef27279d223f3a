package io.cairn;

import static com.google.common.base.Preconditions.checkArgument;

import io.cairn.internal.index.log.CommitId;
import io.cairn.internal.query.sparql.QuerySettings;
import java.time.Duration;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A SPARQL {@code SELECT} to {@linkplain Cairn#watch(StandingQuery) watch}, and how it sees the
 * index. Immutable: each method that sets something returns a new one.
 */
public final class StandingQuery {
  final String sparql;
  final QuerySettings settings;
  final @Nullable Duration timeout;

  /** Its id is 0 if only its number is known. */
  final @Nullable CommitId since;

  private StandingQuery(
      String sparql, QuerySettings settings, @Nullable Duration timeout, @Nullable CommitId since) {
    this.sparql = sparql;
    this.settings = settings;
    this.timeout = timeout;
    this.since = since;
  }

  /** Returns a query of the default graph, with all inference and no time limit. */
  public static StandingQuery of(String sparql) {
    return new StandingQuery(Objects.requireNonNull(sparql), QuerySettings.STANDARD, null, null);
  }

  /** Sets how much of the ontology applies. */
  public StandingQuery withInference(Inference inference) {
    return new StandingQuery(
        sparql, new QuerySettings(inference, settings.union()), timeout, since);
  }

  /** Sets whether the default graph is all graphs together. */
  public StandingQuery withUnion(boolean union) {
    return new StandingQuery(
        sparql, new QuerySettings(settings.inference(), union), timeout, since);
  }

  /**
   * Limits the time of the first answer, and of the work for each commit. Past it the watch fails.
   */
  public StandingQuery withTimeout(Duration limit) {
    checkArgument(
        !limit.isNegative() && !limit.isZero(), "a time limit must be positive, not %s", limit);
    return new StandingQuery(sparql, settings, limit, since);
  }

  /**
   * Goes on after a commit whose answer the caller still holds. The first change is a {@linkplain
   * AnswerChange.Kind#WHOLE whole} answer instead if the log no longer has all that came since, if
   * the commit is of another index, or if the query may give other rows each time, as with {@code
   * LIMIT}.
   *
   * @param commit the {@linkplain AnswerChange#id id} of the last change that the caller got
   */
  public StandingQuery since(UUID commit) {
    return new StandingQuery(sparql, settings, timeout, CommitId.of(commit));
  }

  /** Does the same by the number of a commit, which the caller knows to be of this index. */
  public StandingQuery since(long commit) {
    checkArgument(commit >= 0, "the number of a commit cannot be %s", commit);
    return new StandingQuery(sparql, settings, timeout, new CommitId(commit, 0));
  }
}
