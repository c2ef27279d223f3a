package io.cairn.app.commands;

import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Turns arguments into values. One that does not fit makes a wrong call. */
final class Arguments {

  private Arguments() {}

  static Path path(String text) {
    // An unset variable in a script must not come to mean the current folder.
    if (text.isEmpty()) {
      throw new TypeConversionException("the path is empty");
    }
    try {
      return Path.of(text);
    } catch (InvalidPathException e) {
      throw new TypeConversionException("'" + text + "' is not a path: " + e.getReason());
    }
  }

  static Charset encoding(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new TypeConversionException(
          "'" + name + "' is not an encoding, as windows-1252 and ISO-8859-1 are");
    }
  }

  /** A positive number of seconds, which may have a fraction. */
  static final class Seconds implements ITypeConverter<Duration> {
    private static final double MOST = 1e9;

    @Override
    public Duration convert(String text) {
      double seconds;
      try {
        seconds = new BigDecimal(text).doubleValue();
      } catch (NumberFormatException e) {
        seconds = 0;
      }
      if (seconds <= 0) {
        throw new TypeConversionException("'" + text + "' is not a positive number of seconds");
      }
      return Duration.ofMillis((long) Math.ceil(Math.min(seconds, MOST) * 1000));
    }
  }
}
