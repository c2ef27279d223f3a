package io.cairn.updater;

import static io.cairn.updater.Fixtures.about;
import static io.cairn.updater.Fixtures.dump;
import static io.cairn.updater.Fixtures.eager;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cairn.CairnException;
import io.cairn.Changes;
import io.cairn.updater.Loopback.Fault;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class ScheduleTest {
  private static final String FIRST = "2020-01-01-00-000000";

  @TempDir Path temp;
  private final BlockingQueue<Object> outcomes = new LinkedBlockingQueue<>();
  private final ScheduledSync.Listener listener =
      new ScheduledSync.Listener() {
        @Override
        public void finished(SyncReport report) {
          outcomes.add(report);
        }

        @Override
        public void failed(Throwable failure) {
          outcomes.add(failure);
        }
      };

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "30 3 * * *     | 2024-03-29T02:30:00.5Z | 2024-03-30T02:30:00Z",
        "30 3 * * *     | 2024-03-30T02:30:00Z   | 2024-03-31T01:30:00Z",
        "0 0 * * SUN    | 2024-01-01T00:00:00Z   | 2024-01-06T23:00:00Z",
        "@monthly       | 2024-01-15T00:00:00Z   | 2024-01-31T23:00:00Z",
        "*/5 * * * * *  | 2024-01-01T00:00:05.2Z | 2024-01-01T00:00:10Z"
      })
  void cronGoesByLocalTime(String expression, Instant now, Instant next) {
    assertThat(Schedule.cron(expression, ZoneId.of("Europe/Berlin")).next(now)).isEqualTo(next);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "daily", "61 * * * *", "* * * *", "0 0 30 2 *", "*/0 * * * *"})
  void refusesACronExpressionThatNamesNoTime(String expression) {
    assertThatThrownBy(() -> Schedule.cron(expression, ZoneOffset.UTC))
        .isInstanceOf(CairnException.class)
        .hasMessageContaining("'" + expression + "'");
  }

  @Test
  void goesOnAfterAFailure() throws Exception {
    Path index = temp.resolve("index");
    Sync sync = eager(Releases.in(temp.resolve("releases")));
    Fixtures.write(temp.resolve("staged/1/a.nt"), about("a"));
    try (ScheduledSync unused =
        sync.start(index, Schedule.every(Duration.ofMillis(20)), listener)) {
      assertThat(outcomes.take()).isInstanceOf(CairnException.class);
      Files.move(temp.resolve("staged"), temp.resolve("releases"));
      while (!(outcomes.take() instanceof SyncReport)) {}
      Fixtures.add(index, about("mine"));
    }
    assertThat(dump(index)).isEqualTo(about("a", "mine"));
    assertThat(Fixtures.status(index).lastError()).isEmpty();
  }

  @Test
  void goesOnAfterItsListenerHasThrown() throws Exception {
    var thrown = new IllegalStateException("from the listener");
    var throwing =
        new ScheduledSync.Listener() {
          @Override
          public void finished(SyncReport report) {}

          @Override
          public void failed(Throwable failure) {
            Thread.currentThread().setUncaughtExceptionHandler((thread, e) -> outcomes.add(e));
            throw thrown;
          }
        };
    try (ScheduledSync unused =
        ScheduledSync.start(
            () -> {
              throw new IllegalStateException("from the run");
            },
            Schedule.every(Duration.ofMillis(1)),
            throwing)) {
      assertThat(outcomes.take()).isSameAs(thrown);
      assertThat(outcomes.take()).isSameAs(thrown);
    }
  }

  @ParameterizedTest
  @CsvSource({"SILENCE", "STALL", "BUSY"})
  void aWaitingRunExcludesAnotherAndStopsWhenClosed(Fault fault) throws Exception {
    Path index = temp.resolve("index");
    var feed = new LiveFeed(temp.resolve("feed"));
    feed.publish(FIRST, "added", about("a"));
    try (var server = new Loopback(feed.root)) {
      var asked = new CountDownLatch(1);
      server.retryAfter = "600";
      server.faults =
          path -> {
            asked.countDown();
            return fault;
          };
      Sync sync = eager(Changesets.at(server.url("")).from(FIRST)).timeout(Duration.ofHours(1));
      try (ScheduledSync unused =
          sync.start(index, Schedule.every(Duration.ofMillis(1)), listener)) {
        asked.await();
        assertThatThrownBy(() -> sync.run(index)).hasMessageContaining("another sync");
      }
      assertThat(outcomes).isEmpty();
      server.faults = path -> Fault.NONE;
      assertThat(sync.run(index).changes()).isEqualTo(new Changes(1, 0));
    }
  }
}
