package io.cairn.app.commands;

import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/**
 * Reads lengths of time such as {@code 90s}, {@code 1h30m}, {@code PT5M} or a number of seconds.
 */
final class Durations implements ITypeConverter<Duration> {
  private static final Pattern PART =
      Pattern.compile("\\G\\s*(\\d{1,6}(?:\\.\\d+)?)\\s*(ms|sec|s|min|m|h|d|w|$)");
  private static final Map<String, Long> MILLIS =
      Map.of(
          "ms",
          1L,
          "",
          1000L,
          "s",
          1000L,
          "sec",
          1000L,
          "m",
          60_000L,
          "min",
          60_000L,
          "h",
          3_600_000L,
          "d",
          86_400_000L,
          "w",
          604_800_000L);

  @Override
  public Duration convert(String text) {
    String plain = text.strip().toLowerCase(Locale.ROOT);
    // In ISO 8601 an M before the T means months, which have no fixed length.
    String parts = plain.matches("p[^mt]*(t.*)?") ? plain.substring(1).replace("t", "") : plain;
    Matcher part = PART.matcher(parts);
    double millis = 0;
    int end = 0;
    for (; part.find(); end = part.end()) {
      millis +=
          Double.parseDouble(part.group(1)) * Objects.requireNonNull(MILLIS.get(part.group(2)));
    }
    if (end == 0 || end < parts.length()) {
      throw new TypeConversionException(
          "'" + text + "' is not a length of time, as 30s, 15m, 6h and 1d are");
    }
    return Duration.ofMillis(Math.round(millis));
  }
}
