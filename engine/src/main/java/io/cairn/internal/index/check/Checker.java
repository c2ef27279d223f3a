package io.cairn.internal.index.check;

import com.google.common.collect.ImmutableSet;
import io.cairn.CairnException;
import io.cairn.CheckReport;
import io.cairn.internal.index.format.Manifest.Counter;
import io.cairn.internal.index.log.LogHistory;
import io.cairn.internal.index.store.Attachments;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.PinnedCommit;
import io.cairn.internal.index.store.Segment;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.index.upgrade.Upgrade;
import io.cairn.internal.index.write.Replay;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Checks the latest commit of an index, whether or not it can be opened. */
public final class Checker {
  /**
   * The counters that follow from the content. The others are checked as bounds, or are history.
   */
  private static final ImmutableSet<Counter> COUNTED =
      ImmutableSet.of(
          Counter.STATEMENTS,
          Counter.NAMED_STATEMENTS,
          Counter.GRAPHS,
          Counter.INDIVIDUALS,
          Counter.BLOCKS,
          Counter.INDIVIDUALS_WITH_TEXT,
          Counter.TEXT_WORDS,
          Counter.NAME_WORDS);

  private Checker() {}

  public static CheckReport check(Path folder) {
    Findings files = new Findings("files");
    List<Findings> all = new ArrayList<>(List.of(files));
    attempt(
        files,
        () -> {
          try (PinnedCommit commit = PinnedCommit.open(folder)) {
            for (String name : commit.listAll()) {
              files.count();
              attempt(files, () -> commit.verify(name));
            }
            if (files.isSound()) {
              all.addAll(commit.isOutdated() ? checkOutdated(commit) : checkContent(commit));
            }
            Attachments.missing(commit).forEach(file -> files.problem(file + " is missing"));
          }
        });
    return new CheckReport(all.stream().map(Findings::structure).toList());
  }

  private static void attempt(Findings files, Runnable step) {
    try {
      step.run();
    } catch (CairnException e) {
      if (e.kind() != CairnException.Kind.CORRUPT) {
        throw e;
      }
      files.problem(String.valueOf(e.getMessage()));
    }
  }

  /** All else in an older format is derived, and the upgrade derives it again. */
  private static List<Findings> checkOutdated(PinnedCommit commit) {
    Findings statements = new Findings("statements");
    attempt(statements, () -> statements.count(Upgrade.rehearse(commit)));
    return List.of(statements);
  }

  private static List<Findings> checkContent(PinnedCommit commit) {
    try (IndexView view = commit.view(Replay::of);
        LogHistory history = new LogHistory(commit.folder())) {
      CheckContext survey = new CheckContext(view);
      if (KeyCheck.run(survey)) {
        new ListCheck(survey).run();
        new IndividualCheck(survey).run();
        new VocabularyCheck(survey).run();
        Findings fields = survey.findings("fields");
        for (Segment segment : view.segments()) {
          new FieldCheck(survey, fields, segment).run();
        }
        checkCounters(survey);
      }
      checkLog(survey.findings("log"), history, view.commit());
      return survey.findings();
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
  }

  private static void checkLog(Findings found, LogHistory history, long latest) {
    attempt(
        found,
        () -> {
          try {
            found.count(history.verify(latest));
          } catch (IOException e) {
            throw StorageErrors.of(e);
          }
        });
  }

  private static void checkCounters(CheckContext survey) {
    Findings found = survey.findings("counters");
    for (Counter counter : Counter.values()) {
      long stored = survey.view.manifest().get(counter);
      long counted = survey.counted(counter);
      found.count();
      if (COUNTED.contains(counter) && stored != counted) {
        found.problem("the counter %s is %d, but there are %d".formatted(counter, stored, counted));
      } else if (stored < 0) {
        found.problem("the counter " + counter + " is negative");
      }
    }
  }
}
