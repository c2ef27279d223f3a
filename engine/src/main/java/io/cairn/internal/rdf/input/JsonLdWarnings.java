package io.cairn.internal.rdf.input;

import com.apicatalog.jsonld.JsonLdError;
import com.google.common.collect.ImmutableList;
import java.util.logging.Filter;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.stream.Stream;
import org.apache.jena.riot.RiotException;

/**
 * Titanium reports through {@code java.util.logging} alone, also when it drops a value. While Cairn
 * calls it, its warnings are silenced and those about dropped values become errors. Other threads'
 * use of Titanium is logged as before.
 */
final class JsonLdWarnings {
  interface Conversion {
    void run() throws JsonLdError;
  }

  private static final ThreadLocal<Boolean> INTERCEPTING = new ThreadLocal<>();

  /** Held because a logger that nobody refers to is collected, and its filter with it. */
  private static final ImmutableList<Logger> LOGGERS =
      Stream.of(
              "context.ActiveContextBuilder",
              "context.TermDefinitionBuilder",
              "deseralization.JsonLdToRdf",
              "expansion.ObjectExpansion1314",
              "expansion.UriExpansion",
              "loader.DefaultHttpLoader",
              "loader.DocumentResolver",
              "loader.FileLoader")
          .map(name -> Logger.getLogger("com.apicatalog.jsonld." + name))
          .collect(ImmutableList.toImmutableList());

  static {
    for (Logger logger : LOGGERS) {
      Filter before = logger.getFilter();
      logger.setFilter(entry -> passes(entry) && (before == null || before.isLoggable(entry)));
    }
  }

  private JsonLdWarnings() {}

  static void intercept(Conversion conversion) throws JsonLdError {
    INTERCEPTING.set(true);
    try {
      conversion.run();
    } finally {
      INTERCEPTING.remove();
    }
  }

  private static boolean passes(LogRecord entry) {
    if (INTERCEPTING.get() == null) {
      return true;
    }
    String message = new SimpleFormatter().formatMessage(entry);
    if (message.endsWith(" skipped.")) {
      throw new RiotException(message.replaceFirst("( and value is| has been) skipped\\.$", ""));
    }
    return false;
  }
}
