package io.cairn.app.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import com.google.common.collect.TreeMultiset;
import io.cairn.Cairn;
import io.cairn.Inference;
import io.cairn.Snapshot;
import io.cairn.testing.Thorough;
import io.cairn.updater.PatchLog;
import io.cairn.updater.Sync;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Kills a process with several writers, or their replica, again and again. A reader serves the log
 * throughout, and the replica follows it. {@code -Dcairn.kills=1000} makes a soak run of it.
 */
class KilledWritersTest {
  private static final int KILLS = Thorough.count("cairn.kills", 4, 1000);

  /** When to kill: at most so long after the child has said a word. */
  private enum Moment {
    APPEND("committed", 150),
    RECOVERY("recovering", 700),
    CHECKPOINT("checkpoint", 120),
    REPLICA("recovering", 1200);

    final String word;
    final int millis;

    Moment(String word, int millis) {
      this.word = word;
      this.millis = millis;
    }
  }

  @TempDir Path root;
  private final Random random = new Random(Long.getLong("cairn.seed", 0));
  private final int[] acknowledged = new int[Ledger.WRITERS];

  @Test
  void noAcknowledgedCommitIsLostAndNoPartOfOneIsSeen() throws IOException {
    Path primary = root.resolve("primary");
    Path replica = root.resolve("replica");
    Cairn.open(primary, 4).close();
    Cairn.open(replica, 4).close();
    Multiset<String> figures = TreeMultiset.create();
    var settings =
        new ServerSettings(
            InetAddress.getLoopbackAddress(),
            0,
            Inference.FULL,
            false,
            Served.READ_ONLY,
            Served.ROOMY);
    try (Cairn reader = Cairn.openReadOnly(primary);
        Server server = new Server(reader, settings, Map::of, fault -> figures.add("faults"))) {
      URI log = server.uri().resolve("changes");
      Sync follower = Sync.of(PatchLog.at(log));
      for (int kill = 0; kill < KILLS; kill++) {
        Moment moment = Moment.values()[kill % Moment.values().length];
        kill(moment, moment == Moment.REPLICA ? List.of(replica, log) : List.of(primary));
        figures.add("killed at " + moment);
        int[] found = verify(primary);
        for (int writer = 0; writer < Ledger.WRITERS; writer++) {
          assertThat(found[writer])
              .as("writer %d after kill %d", writer, kill)
              .isBetween(acknowledged[writer], acknowledged[writer] + 1);
          figures.add(
              "unacknowledged commits that were there", found[writer] - acknowledged[writer]);
          acknowledged[writer] = found[writer];
        }
        try (Snapshot snapshot = reader.snapshot()) {
          assertThat(Ledger.verify(snapshot)).isEqualTo(found);
        }
        if (moment == Moment.REPLICA) {
          verify(replica);
          figures.add("snapshots", follower.run(replica).warnings().size());
          assertThat(verify(replica)).isEqualTo(found);
        }
      }
    }
    assertThat(figures).doesNotContain("faults");
    if (KILLS > Moment.values().length) {
      System.out.println(figures + "; " + IntStream.of(acknowledged).sum() + " commits");
    }
  }

  private static int[] verify(Path folder) {
    assertThat(Cairn.check(folder).problems()).isEmpty();
    try (Cairn cairn = Cairn.openReadOnly(folder);
        Snapshot snapshot = cairn.snapshot()) {
      return Ledger.verify(snapshot);
    }
  }

  private void kill(Moment moment, List<?> arguments) throws IOException {
    List<String> command =
        Lists.newArrayList(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-XX:-UsePerfData",
            "-cp",
            System.getProperty("java.class.path"),
            Ledger.class.getName());
    arguments.forEach(argument -> command.add(argument.toString()));
    Process child = new ProcessBuilder(command).redirectErrorStream(true).start();
    try (BufferedReader output = child.inputReader(UTF_8)) {
      List<String> said = new ArrayList<>();
      while (said.isEmpty() || !Iterables.getLast(said).startsWith(moment.word)) {
        said.add(Objects.requireNonNull(output.readLine(), said::toString));
      }
      LockSupport.parkNanos(random.nextLong(moment.millis * 1_000_000L));
      assertThat(child.isAlive()).as("%s", said).isTrue();
      child.toHandle().destroyForcibly();
      child.onExit().join();
      output.lines().forEach(said::add);
      assertThat(said).noneMatch(line -> line.contains("Exception"));
      for (String line : said) {
        List<String> words = Splitter.on(' ').splitToList(line);
        if (words.get(0).equals("committed")) {
          acknowledged[Integer.parseInt(words.get(1))] = Integer.parseInt(words.get(2));
        }
      }
    } finally {
      child.destroyForcibly();
    }
  }
}
