package io.cairn;

import java.util.logging.Level;
import java.util.logging.Logger;

/** Keeps the libraries from announcing themselves, unless the application has asked them to. */
final class Quiet {
  /** Held here because the logging framework forgets a logger, and its level, that no one holds. */
  private static final Logger LUCENE = Logger.getLogger("org.apache.lucene");

  private Quiet() {}

  static void libraries() {
    if (LUCENE.getLevel() == null) {
      LUCENE.setLevel(Level.SEVERE);
    }
    System.getProperties().putIfAbsent("slf4j.internal.verbosity", "ERROR");
    System.getProperties().putIfAbsent("chronicle.announcer.disable", "true");
    System.getProperties().putIfAbsent("chronicle.analytics.disable", "true");
  }
}
