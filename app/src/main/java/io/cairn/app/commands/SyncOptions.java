package io.cairn.app.commands;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.Source;
import io.cairn.updater.Changesets;
import io.cairn.updater.Feed;
import io.cairn.updater.PatchLog;
import io.cairn.updater.Releases;
import io.cairn.updater.Schedule;
import io.cairn.updater.Sync;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/**
 * The options that say which feed an index follows and when, for {@code sync} and {@code serve}.
 */
final class SyncOptions {
  @Spec private @Nullable CommandSpec own;

  @Spec(Spec.Target.MIXEE)
  private @Nullable CommandSpec command;

  @Option(
      names = "--releases",
      paramLabel = "DIR",
      description = "Follow the releases in a folder that has a subfolder for each version.")
  private @Nullable Path releases;

  @Option(
      names = "--databus",
      paramLabel = "URL",
      arity = "1..*",
      description = "Follow the releases of Databus artifacts, or of a collection.")
  private List<URI> databus = new ArrayList<>();

  @Option(names = "--live", paramLabel = "URL|DIR", description = "Follow live changesets.")
  private @Nullable String live;

  @Option(
      names = "--patch-log",
      paramLabel = "URL",
      description = "Follow the /changes of another Cairn, or a log of an RDF Delta server.")
  private @Nullable URI patchLog;

  @Option(names = "--once", description = "Run once.")
  private boolean once;

  @Option(
      names = "--every",
      paramLabel = "DURATION",
      converter = Durations.class,
      description = "Run now, and again after each pause of this length, such as 30s, 15m or 1d.")
  private @Nullable Duration every;

  @Option(
      names = "--cron",
      paramLabel = "EXPRESSION",
      description = "Run at these local times, such as '30 3 * * *'.")
  private @Nullable String cron;

  @Option(
      names = {"--lang", "--language"},
      paramLabel = "TAG",
      split = ",",
      description = "Releases: leave out the files of other languages.")
  private List<String> languages = new ArrayList<>();

  @Option(
      names = "--variant",
      paramLabel = "NAME",
      split = ",",
      description = "Releases: take this variant, such as specific; none is the plain file.")
  private List<String> variants = new ArrayList<>();

  @Option(
      names = "--release",
      paramLabel = "VERSION",
      description = "Releases: apply this version, not the newest.")
  private @Nullable String release;

  @Option(
      names = "--force",
      description =
          "Apply a release that would be refused, or let a snapshot replace what the index holds. Only with --once.")
  private boolean force;

  @Option(
      names = "--from",
      paramLabel = "YYYY-MM-DD-HH-NNNNNN",
      description = "Live: the first changeset, unless the index has a cursor.")
  private @Nullable String from;

  @Option(
      names = "--skip",
      paramLabel = "CHANGESET",
      split = ",",
      description = "Live: leave out a changeset that is damaged for good.")
  private List<String> skip = new ArrayList<>();

  @Option(
      names = "--retries",
      paramLabel = "N",
      description =
          "How often a failed step is tried again. Default: " + Sync.DEFAULT_RETRIES + ".")
  private int retries = Sync.DEFAULT_RETRIES;

  @Option(
      names = "--http-timeout",
      paramLabel = "DURATION",
      converter = Durations.class,
      description = "How long a server may stay silent. Default: 30s.")
  private @Nullable Duration timeout;

  @Option(
      names = "--settle",
      paramLabel = "DURATION",
      converter = Durations.class,
      description = "How long new files must stay unchanged to count as complete. Default: 2s.")
  private @Nullable Duration settle;

  @Mixin private InputOptions input = new InputOptions();

  /** Tells whether any of these options was given. */
  boolean anyGiven() {
    Set<String> names =
        Objects.requireNonNull(own).options().stream()
            .map(OptionSpec::longestName)
            .collect(Collectors.toSet());
    return names.stream().anyMatch(this::given);
  }

  /** Returns the sync that the options describe, or makes a wrong call. */
  Sync sync() {
    requireOneOf("--releases", "--databus", "--live", "--patch-log");
    if (retries < 0) {
      throw wrongCall("--retries cannot be negative");
    }
    if (force
        && !once
        && (every != null || cron != null || (isPatchLog() && !given("--dry-run")))) {
      throw wrongCall("--force is for one run: use it with --once");
    }
    try {
      Sync sync =
          Sync.of(
                  patchLog != null
                      ? patches(patchLog)
                      : live == null ? releases() : changesets(live))
              .graph(input.graph())
              .reading(this::reading)
              .retries(retries);
      sync = timeout == null ? sync : sync.timeout(timeout);
      return settle == null ? sync : sync.settle(settle);
    } catch (CairnException | IllegalArgumentException e) {
      throw wrongCall(String.valueOf(e.getMessage()));
    }
  }

  /** Returns the schedule, or nothing for a single run, which {@code orOnce} makes the default. */
  Optional<Schedule> schedule(boolean orOnce) {
    if (once || every != null || cron != null || !(orOnce || isPatchLog())) {
      requireOneOf("--once", "--every", "--cron");
    } else if (!orOnce) {
      return Optional.of(Schedule.continuously());
    }
    try {
      return cron != null
          ? Optional.of(Schedule.cron(cron, ZoneId.systemDefault()))
          : Optional.ofNullable(every).map(Schedule::every);
    } catch (CairnException e) {
      throw wrongCall(String.valueOf(e.getMessage()));
    }
  }

  boolean isPatchLog() {
    return patchLog != null;
  }

  /** Fails if the feed is a folder that is not there, before a mistyped name makes an index. */
  void requireFolder() {
    Path folder = live == null ? releases : isUrl(live) ? null : Path.of(live);
    if (folder != null && !Files.isDirectory(folder)) {
      throw new CairnException(Kind.INPUT, folder + ": no such folder");
    }
  }

  private Feed releases() {
    refuse("--live", "--from", "--skip");
    Releases feed =
        (releases != null ? Releases.in(releases) : Releases.onDatabus(databus))
            .languages(languages)
            .variants(variants)
            .force(force);
    return release == null ? feed : feed.version(release);
  }

  private Feed changesets(String place) {
    refuse("--releases or --databus", "--lang", "--variant", "--release", "--force");
    if (place.isEmpty()) {
      throw wrongCall("--live needs a URL or a folder");
    }
    Changesets feed =
        (isUrl(place) ? Changesets.at(URI.create(place)) : Changesets.in(Path.of(place)))
            .skip(skip);
    return from == null ? feed : feed.from(from);
  }

  private Feed patches(URI url) {
    refuse("--live", "--from", "--skip");
    refuse("--releases or --databus", "--lang", "--variant", "--release");
    return PatchLog.at(url).force(force);
  }

  private static boolean isUrl(String place) {
    return place.matches("(?s)[A-Za-z]{2,}://.*");
  }

  private Source reading(Source plain) {
    Path rejects = input.rejects();
    return input.applyTo(rejects == null ? plain : plain.rejects(rejects));
  }

  private void requireOneOf(String... options) {
    if (Stream.of(options).filter(this::given).count() != 1) {
      int last = options.length - 1;
      throw wrongCall(
          "give exactly one of %s and %s"
              .formatted(String.join(", ", Arrays.copyOf(options, last)), options[last]));
    }
  }

  private void refuse(String needed, String... options) {
    for (String option : options) {
      if (given(option)) {
        throw wrongCall(option + " needs " + needed);
      }
    }
  }

  private boolean given(String option) {
    return Objects.requireNonNull(command).commandLine().getParseResult().hasMatchedOption(option);
  }

  private ParameterException wrongCall(String message) {
    return new ParameterException(Objects.requireNonNull(command).commandLine(), message);
  }
}
