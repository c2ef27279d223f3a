package io.cairn.app;

import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Pattern;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Turns arguments into values. One that does not fit makes a wrong call. */
final class Arguments {
  private static final Pattern ABSOLUTE_IRI = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]*:[^\\s<>]*");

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

  /** Takes an absolute IRI, with or without angle brackets. */
  static Node iri(String text) {
    boolean bracketed = text.startsWith("<") && text.endsWith(">");
    String iri = bracketed ? text.substring(1, text.length() - 1) : text;
    if (!ABSOLUTE_IRI.matcher(iri).matches()) {
      throw new TypeConversionException("'" + text + "' is not an absolute IRI");
    }
    return NodeFactory.createURI(iri);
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
