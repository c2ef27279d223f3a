package io.cairn.updater.internal.run;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** What the name of a version or a changeset tells. */
public final class PositionNames {
  private static final Pattern DATE =
      Pattern.compile("(\\d{4})[.-](\\d\\d)[.-](\\d\\d)(?:-(\\d\\d)-)?");
  private static final Pattern NUMBER = Pattern.compile("\\d+");
  private static final int NUMBER_WIDTH = 20;

  /** By date, and then in lexical order with numbers by value: {@code v9} precedes {@code v10}. */
  public static final Comparator<String> ORDER =
      Comparator.comparing((String name) -> dateIn(name).orElse(Instant.MIN))
          .thenComparing(PositionNames::padded)
          .thenComparing(Comparator.naturalOrder());

  private PositionNames() {}

  /** Returns the day, or the hour, that a name holds. */
  public static Optional<Instant> dateIn(String name) {
    Matcher date = DATE.matcher(name);
    if (!date.find()) {
      return Optional.empty();
    }
    int[] fields =
        IntStream.rangeClosed(1, 4)
            .map(i -> date.group(i) == null ? 0 : Integer.parseInt(date.group(i)))
            .toArray();
    try {
      return Optional.of(
          LocalDateTime.of(fields[0], fields[1], fields[2], fields[3], 0)
              .toInstant(ZoneOffset.UTC));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  private static String padded(String name) {
    return NUMBER
        .matcher(name)
        .replaceAll(
            number ->
                "0".repeat(Math.max(0, NUMBER_WIDTH - number.group().length())) + number.group());
  }
}
