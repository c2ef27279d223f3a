package io.cairn;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Multiset;
import com.google.common.collect.TreeMultiset;
import io.cairn.internal.index.store.IndexFolder;
import io.cairn.testing.Thorough;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Kills a writing JVM, and opens what it left. {@code -Dcairn.kills=200} makes a soak run of it,
 * which also has large batches and prints its figures.
 */
class KillTest {
  private static final int KILLS = Thorough.count("cairn.kills", 3, 200);

  /** When to kill: at most so long after the child has said a word. */
  private enum Moment {
    CREATION("writing pending_segments_1", 3),
    MERGE("merging", 10),
    COMMIT("renaming", 2),
    ANY("small", 1500),
    FLUSH("writing _", 30),
    OPENING("locking", 300),
    CLOSING("closing", 60),
    ACKNOWLEDGED("committed", 1),

    LARGE_BATCH("large", 1000);

    final String word;
    final int millis;

    Moment(String word, int millis) {
      this.word = word;
      this.millis = millis;
    }
  }

  @TempDir Path root;

  private final Random random = new Random(1);
  private final Multiset<String> figures = TreeMultiset.create();
  private long slowestOpening;

  @Test
  void opensAtTheLastAcknowledgedCommitOrTheOneInFlight() throws IOException {
    Path folder = root;
    History history = History.SMALL;
    int last = 0;
    for (int kill = 0; kill < KILLS; kill++) {
      Moment moment = Moment.values()[kill % Moment.values().length];
      if (moment == Moment.CREATION) {
        folder = root.resolve("index" + kill);
        last = 0;
      }
      if (moment == Moment.LARGE_BATCH) {
        // The last moment of a round, so no other has to write, or to remove, a large batch.
        history = new History(last + 1 + random.nextInt(2));
      } else {
        history = History.SMALL;
      }
      last = killAndVerify(folder, history, moment, last);
    }
    if (KILLS > Moment.values().length) {
      System.out.println(figures + "; the slowest opening took " + slowestOpening + " ms");
    }
  }

  private int killAndVerify(Path folder, History history, Moment moment, int last)
      throws IOException {
    List<String> said = new ArrayList<>();

    try (Child writer = new Child(EndlessWriter.class, List.of(), folder, history.largeEvery())) {
      said.addAll(writer.await(moment.word));
      if (moment == Moment.LARGE_BATCH && random.nextInt(3) > 0) {
        awaitSegment(folder);
      }
      LockSupport.parkNanos(random.nextLong(moment.millis * 1_000_000L));
      said.addAll(writer.kill());
    }
    int acknowledged = last + (int) said.stream().filter(l -> l.startsWith("committed")).count();
    figures.add("killed at " + moment);
    noteLeftovers(folder);
    long start = System.nanoTime();
    int found;
    try (Cairn cairn = Cairn.open(folder, History.BLOCK_SIZE);
        Snapshot snapshot = cairn.snapshot()) {
      slowestOpening = Math.max(slowestOpening, (System.nanoTime() - start) / 1_000_000);
      found = history.verify(snapshot);
      assertThat(found).as("%s after %s", moment, said).isBetween(acknowledged, acknowledged + 1);
      assertThat(cairn.check().problems()).isEmpty();
      figures.add(found == acknowledged ? "at the acknowledged commit" : "at the one in flight");
      if (moment == Moment.LARGE_BATCH) {
        cairn.update("CLEAR ALL");
        assertThat(Folders.names(folder)).noneMatch(name -> name.startsWith("scratch-"));
      }
    }
    return found;
  }

  /** Waits until the large batch has added its first segment, while it builds the others. */
  private static void awaitSegment(Path folder) {
    List<String> before = Folders.names(folder);
    while (Folders.names(folder).stream()
        .noneMatch(name -> name.endsWith(".si") && !before.contains(name))) {
      LockSupport.parkNanos(1_000_000);
    }
  }

  private void noteLeftovers(Path folder) {
    if (!IndexFolder.hasCommit(folder)) {
      figures.add("left no commit");
    }

    if (Folders.names(folder).stream().anyMatch(name -> name.startsWith("pending_segments"))) {
      figures.add("left a pending commit");
    }
  }
}
