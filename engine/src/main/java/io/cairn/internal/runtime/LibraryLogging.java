package io.cairn.internal.runtime;

import java.util.logging.Level;
import java.util.logging.Logger;

/** Keeps the libraries from announcing themselves, unless the application has asked them to. */
public final class LibraryLogging {
  /** Held here because the logging framework forgets a logger, and its level, that no one holds. */
  private static final Logger LUCENE = Logger.getLogger("org.apache.lucene");

  private LibraryLogging() {}

  /** Takes effect only if it is called before the libraries are first used. */
  public static void silence() {
    if (LUCENE.getLevel() == null) {
      LUCENE.setLevel(Level.SEVERE);
    }
    System.getProperties().putIfAbsent("slf4j.internal.verbosity", "ERROR");
    System.getProperties().putIfAbsent("chronicle.announcer.disable", "true");
    System.getProperties().putIfAbsent("chronicle.analytics.disable", "true");
  }
}
