package io.cairn;

import io.cairn.internal.query.watch.LiveAnswer;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.apache.jena.sparql.core.Var;

/**
 * The answer of a {@link StandingQuery}, and then what each commit changes in it. Changes wait here
 * until they are taken. If very many wait they are merged, so a slow reader holds up no one.
 *
 * <pre>{@code
 * try (Watch watch = cairn.watch("SELECT ?film { ?film a dbo:Film ; cairn:matches 'vampire' }")) {
 *   while (true) {
 *     AnswerChange change = watch.next();
 *     change.added().forEach(row -> show(row.get("film")));
 *   }
 * }
 * }</pre>
 */
public final class Watch implements AutoCloseable {
  private final LiveAnswer answer;

  Watch(LiveAnswer answer) {
    this.answer = answer;
  }

  /** Returns the names of the variables that the query selects. */
  public List<String> variables() {
    return Var.varNames(answer.columns());
  }

  /**
   * Waits for the next change.
   *
   * @throws CairnException if the query has failed, or this thread is interrupted
   * @throws IllegalStateException if the watch or its index has been closed
   */
  public AnswerChange next() {
    return next(Duration.ofNanos(Long.MAX_VALUE)).orElseThrow();
  }

  /** Does the same, but waits only so long. */
  public Optional<AnswerChange> next(Duration patience) {
    return Optional.ofNullable(answer.take(patience));
  }

  /** Stops watching, and frees the answer's memory. Any thread may call it. */
  @Override
  public void close() {
    answer.close();
  }
}
