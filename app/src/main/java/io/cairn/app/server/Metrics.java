package io.cairn.app.server;

import io.cairn.Cairn;
import io.cairn.Statistics;
import io.cairn.updater.SyncStatus;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The figures at {@code /metrics}, in Prometheus's text format. */
final class Metrics {
  private static final Duration[] BUCKETS =
      LongStream.of(5, 25, 100, 500, 2_500, 10_000)
          .mapToObj(Duration::ofMillis)
          .toArray(Duration[]::new);

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Map<String, Timer> timers = new ConcurrentHashMap<>();
  private final Cairn cairn;
  private volatile Statistics statistics;

  Metrics(Cairn cairn, Admission admission, Streams streams) {
    this.cairn = cairn;
    this.statistics = cairn.statistics();
    Stream.of(
            new JvmMemoryMetrics(),
            new JvmThreadMetrics(),
            new FileDescriptorMetrics(),
            new UptimeMetrics())
        .forEach(binder -> binder.bindTo(registry));
    gauge("cairn.requests.running", "Requests at work", admission::running);
    gauge("cairn.requests.waiting", "Requests that wait for their turn", admission::waiting);
    gauge("cairn.streams", "Open watches and snapshots that are being sent", streams::count);
    gauge("cairn.statements", "Asserted statements", () -> statistics.statements());
    gauge("cairn.individuals", "Individuals", () -> statistics.individuals());
    gauge("cairn.blocks", "Blocks of all posting lists", () -> statistics.blocks());
    gauge("cairn.index.bytes", "Size of the latest commit", () -> statistics.bytes());
    gauge(
        "cairn.sync.failing",
        "Feeds whose last run failed",
        () -> SyncStatus.of(cairn).stream().filter(feed -> feed.lastError().isPresent()).count());
    gauge(
        "cairn.sync.lag.seconds",
        "How far the slowest feed is behind",
        () ->
            SyncStatus.of(cairn).stream()
                .flatMap(feed -> feed.lag(Instant.now()).stream())
                .mapToLong(Duration::toSeconds)
                .max()
                .orElse(0));
    gauge(
        "cairn.sync.lag.commits",
        "How many commits the slowest patch log is ahead",
        () ->
            SyncStatus.of(cairn).stream()
                .mapToLong(feed -> feed.commitsBehind().orElse(0))
                .max()
                .orElse(0));
  }

  private void gauge(String name, String description, Supplier<Number> value) {
    Gauge.builder(name, value).description(description).register(registry);
  }

  void served(String route, int status, Duration time) {
    timers
        .computeIfAbsent(
            route + " " + status,
            unseen ->
                Timer.builder("cairn.requests")
                    .description("Requests that have ended")
                    .tags("route", route, "status", Integer.toString(status))
                    .serviceLevelObjectives(BUCKETS)
                    .register(registry))
        .record(time);
  }

  void serve(Exchange exchange) throws IOException {
    statistics = cairn.statistics();
    exchange.reply(200, "text/plain;version=0.0.4", registry.scrape());
  }
}
