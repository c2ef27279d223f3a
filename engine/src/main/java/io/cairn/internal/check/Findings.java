package io.cairn.internal.check;

import io.cairn.CairnException;
import io.cairn.CheckReport;
import io.cairn.internal.store.Failures;
import java.util.ArrayList;
import java.util.List;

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

  void count() {
    Failures.checkInterrupt();
    checked++;
  }

  void problem(String sentence) {
    if (problemCount++ < MOST_LISTED) {
      problems.add(sentence);
    }
  }

  /** Runs a step, and takes damage that stops it as a problem. */
  void attempt(Runnable step) {
    try {
      step.run();
    } catch (CairnException e) {
      if (e.kind() != CairnException.Kind.CORRUPT) {
        throw e;
      }
      problem(String.valueOf(e.getMessage()));
    }
  }

  CheckReport.Structure structure() {
    return new CheckReport.Structure(name, checked, problemCount, problems);
  }
}
