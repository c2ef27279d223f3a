package io.cairn.updater;

import com.cronutils.model.CronType;
import com.cronutils.model.definition.CronDefinitionBuilder;
import com.cronutils.model.time.ExecutionTime;
import com.cronutils.parser.CronParser;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.function.UnaryOperator;

/** When runs start. A start that falls within a run is left out. */
public final class Schedule {
  private static final Map<String, String> NICKNAMES =
      Map.of(
          "@hourly",
          "0 * * * *",
          "@daily",
          "0 0 * * *",
          "@midnight",
          "0 0 * * *",
          "@weekly",
          "0 0 * * 0",
          "@monthly",
          "0 0 1 * *",
          "@yearly",
          "0 0 1 1 *",
          "@annually",
          "0 0 1 1 *");

  private final UnaryOperator<Instant> first;
  private final UnaryOperator<Instant> next;
  private boolean backsOff;

  private Schedule(UnaryOperator<Instant> first, UnaryOperator<Instant> next) {
    this.first = first;
    this.next = next;
  }

  /**
   * Runs at once, and again each time that {@code pause} has passed since a run ended.
   *
   * @throws CairnException if the pause is not positive
   */
  public static Schedule every(Duration pause) {
    if (pause.isNegative() || pause.isZero()) {
      throw new CairnException(Kind.INPUT, "the time between runs must be more than zero");
    }
    return new Schedule(now -> now, now -> now.plus(pause));
  }

  /**
   * Runs at once, and then every second. After a failure that is likely to last it waits longer, up
   * to a minute.
   */
  public static Schedule continuously() {
    Schedule schedule = every(Duration.ofSeconds(1));
    schedule.backsOff = true;
    return schedule;
  }

  /**
   * Runs at the times of a cron expression: the five fields of Unix, six with seconds first, or a
   * nickname such as {@code @daily}.
   *
   * @throws CairnException if the expression is malformed, or never comes true
   */
  public static Schedule cron(String expression, ZoneId zone) {
    String fields = NICKNAMES.getOrDefault(expression.strip(), expression.strip());
    boolean seconds =
        Splitter.on(CharMatcher.whitespace()).omitEmptyStrings().splitToList(fields).size() == 6;
    var parser =
        new CronParser(
            CronDefinitionBuilder.instanceDefinitionFor(
                seconds ? CronType.SPRING53 : CronType.UNIX));
    ExecutionTime times;
    try {
      times = ExecutionTime.forCron(parser.parse(fields).validate());
    } catch (IllegalArgumentException e) {
      throw new CairnException(
          Kind.INPUT,
          "'%s' is not a cron expression such as '30 3 * * *': %s"
              .formatted(expression, e.getMessage()),
          e);
    }
    UnaryOperator<Instant> next =
        now ->
            times
                .nextExecution(now.truncatedTo(ChronoUnit.SECONDS).atZone(zone))
                .orElseThrow(
                    () ->
                        new CairnException(Kind.INPUT, "the time '" + expression + "' never comes"))
                .toInstant();
    var unused = next.apply(Instant.now());
    return new Schedule(next, next);
  }

  /** Returns when the first run starts, if the schedule is started at {@code now}. */
  Instant first(Instant now) {
    return first.apply(now);
  }

  /**
   * Returns how much longer to wait after so many runs in a row have failed for a lasting reason.
   */
  Duration backOff(int failures) {
    return Duration.ofSeconds(backsOff ? (1L << Math.min(failures, 6)) - 1 : 0);
  }

  /** Returns when a run starts after one that ended at {@code end}. */
  Instant next(Instant end) {
    return next.apply(end);
  }
}
