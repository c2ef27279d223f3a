package io.cairn.internal.index.check;

import io.cairn.CairnException;
import io.cairn.CheckReport;
import io.cairn.internal.index.store.StorageErrors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** What is found about one structure. */
final class Findings {
  private static final int MOST_LISTED = 20;

  private final String name;
  private final List<String> problems = new ArrayList<>();
  private long checked;
  private long problemCount;

  Findings(String name) {
    this.name = name;
  }

  /** Checks one item. If it cannot even be read, that is its problem. */
  void examine(Supplier<String> item, Runnable check) {
    StorageErrors.checkInterrupt();
    checked++;
    try {
      check.run();
    } catch (Violation e) {
      problem(item.get() + " " + e.getMessage());
    } catch (RuntimeException e) {
      if (e instanceof CairnException known && known.kind() != CairnException.Kind.CORRUPT) {
        throw e;
      }
      problem(item.get() + " cannot be read: " + e.getMessage());
    }
  }

  void problem(String sentence) {
    if (problemCount++ < MOST_LISTED) {
      problems.add(sentence);
    }
  }

  void count() {
    checked++;
  }

  void count(long items) {
    checked += items;
  }

  boolean isSound() {
    return problemCount == 0;
  }

  CheckReport.Structure structure() {
    return new CheckReport.Structure(name, checked, problemCount, problems);
  }
}
