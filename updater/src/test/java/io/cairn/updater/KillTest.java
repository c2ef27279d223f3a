package io.cairn.updater;

import static io.cairn.updater.Fixtures.dump;
import static io.cairn.updater.Fixtures.eager;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import io.cairn.Cairn;
import io.cairn.testing.Thorough;
import io.cairn.updater.Loopback.Fault;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Kills real processes that sync from a failing server. {@code -Dcairn.kills=N} kills more. */
@Timeout(1800)
class KillTest {
  private static final int KILLS = Thorough.count("cairn.kills", 2, 30);
  private static final String LIVE = "live";
  private static final String RELEASES = "releases";
  private static final List<Fault> FAULTS =
      List.of(Fault.DROP, Fault.CUT, Fault.SHORT, Fault.BUSY, Fault.ERROR, Fault.STALL);

  @TempDir Path temp;
  private final Random random = new Random(11);

  /** The process that is killed. It follows both feeds, since starting it takes most time. */
  static final class Child {
    private Child() {}

    public static void main(String[] args) {
      Thread.setDefaultUncaughtExceptionHandler(
          (thread, failure) -> {
            failure.printStackTrace();
            Runtime.getRuntime().halt(1);
          });
      new Thread(() -> sync(URI.create(args[0])).run(Path.of(args[2], LIVE))).start();
      sync(URI.create(args[1])).run(Path.of(args[2], RELEASES));
    }
  }

  private static Sync sync(URI url) {
    Feed feed =
        url.getPath().equals("/")
            ? Changesets.at(url).from("2019-12-31-22-000000")
            : Releases.onDatabus(List.of(url));
    return eager(feed).retries(30).batch(40).timeout(Duration.ofMillis(250));
  }

  private Loopback failingServer(Path root) throws IOException {
    var server = new Loopback(root);
    var dice = new Random(5);
    server.listsFolders = true;
    server.faults =
        path -> dice.nextInt(8) == 0 ? FAULTS.get(dice.nextInt(FAULTS.size())) : Fault.NONE;
    return server;
  }

  /** Runs both syncs, and kills them once files in one index have come or gone a few times. */
  private void kill(Loopback server, URI artifact, Path index) throws Exception {
    server.requests.clear();
    Path log = temp.resolve("log");
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Child.class.getName(),
                server.url("").toString(),
                artifact.toString(),
                temp.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      // Watching the index takes a core, which the process needs to start.
      while (server.requests.isEmpty() && !child.waitFor(20, TimeUnit.MILLISECONDS)) {}
      Set<String> seen = names(index.toFile());
      for (int left = 4 + random.nextInt(16);
          left > 0 && !child.waitFor(1, TimeUnit.MILLISECONDS); ) {
        Set<String> now = names(index.toFile());
        left -= now.equals(seen) ? 0 : 1;
        seen = now;
      }
      assertThat(child.isAlive() || child.exitValue() == 0).as(Files.readString(log)).isTrue();
    } finally {
      child.destroyForcibly().waitFor();
    }
  }

  private static Set<String> names(File folder) {
    return ImmutableSet.copyOf(
        Iterables.transform(
            com.google.common.io.Files.fileTraverser().breadthFirst(folder), String::valueOf));
  }

  /** Asserts that the index holds exactly what belongs to its cursor. */
  private static void assertConsistent(Path index, Map<String, Set<String>> history)
      throws IOException {
    Optional<String> cursor;
    try (Cairn cairn = Cairn.open(index)) {
      cursor = SyncStatus.of(cairn).stream().findAny().flatMap(SyncStatus::cursor);
    }
    assertThat(dump(index)).isEqualTo(cursor.map(history::get).orElse(Set.of()));
  }

  @Test
  void theCursorAndTheDataChangeTogether() throws Exception {
    Path live = temp.resolve(LIVE);
    Path releases = temp.resolve(RELEASES);
    var feed = new LiveFeed(temp.resolve("site"));
    Map<String, Set<String>> history = new HashMap<>();
    Fixtures.add(live, List.of());
    try (Loopback server = failingServer(feed.root)) {
      var bus = new Databus(feed.root, server);
      for (int i = 0; i <= KILLS; i++) {
        String version = (2000 + i) + ".01.01";
        history.put(
            version,
            Fixtures.about(
                random.ints(1500, 0, 1000).mapToObj(String::valueOf).toArray(String[]::new)));
        bus.publish("labels", version, Map.of("labels_lang=en.ttl.bz2", history.get(version)));
        if (i > 0) {
          feed.publishRandom(random, 3);
          kill(server, bus.artifact("labels"), i % 2 == 0 ? live : releases);
          assertConsistent(live, feed.history);
          assertConsistent(releases, history);
        }
        sync(bus.artifact("labels")).run(releases);
        assertThat(dump(releases)).isEqualTo(history.get(version));
      }
      sync(server.url("")).run(live);
    }
    assertThat(dump(live)).isEqualTo(feed.expected);
    assertThat(
            releases
                .resolve("sync/releases")
                .toFile()
                .list((folder, name) -> name.startsWith("release-")))
        .hasSize(1);
  }
}
