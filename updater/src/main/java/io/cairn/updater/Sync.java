package io.cairn.updater;

import static com.google.common.base.Preconditions.checkArgument;

import io.cairn.Cairn;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.Source;
import io.cairn.updater.internal.fetch.Retries;
import io.cairn.updater.internal.run.Run;
import io.cairn.updater.internal.run.Subscription;
import io.cairn.updater.internal.run.SyncSettings;
import io.cairn.updater.internal.run.TargetIndex;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;

/**
 * Brings an index into step with a {@link Feed}, once or on a schedule.
 *
 * <pre>{@code
 * SyncReport report = Sync.of(Releases.in(Path.of("releases"))).run(Path.of("index"));
 * }</pre>
 *
 * <p>The cursor is committed with the data, so a run that fails, is interrupted or is killed can
 * simply be repeated. An index has one cursor for each kind of feed and each graph, and runs for
 * one cursor never overlap, in any process. Failures are {@link CairnException}s. A sync is
 * immutable: each method that sets something returns a new one.
 */
public final class Sync {
  /** How often a step is tried again, unless {@link #retries} says otherwise. */
  public static final int DEFAULT_RETRIES = Retries.DEFAULT_COUNT;

  private final Feed feed;
  private final SyncSettings settings;

  private Sync(Feed feed, SyncSettings settings) {
    this.feed = feed;
    this.settings = settings;
  }

  /** Returns a sync of the default graph. */
  public static Sync of(Feed feed) {
    return new Sync(feed, SyncSettings.DEFAULT);
  }

  /** Puts the feed's triples into the graph that this IRI names. */
  public Sync graph(Node graph) {
    if (!graph.isURI()) {
      throw new CairnException(Kind.INPUT, graph + " cannot name the graph of a feed");
    }
    return with(draft -> draft.graph = Quad.isDefaultGraph(graph) ? Quad.defaultGraphIRI : graph);
  }

  /** Sets how the feed's files are read, as in {@code source -> source.strict(true)}. */
  public Sync reading(UnaryOperator<Source> options) {
    return with(draft -> draft.reading = options);
  }

  /** Sets how often a step that may yet succeed is tried again, after pauses that double. */
  public Sync retries(int times) {
    return retries(times, settings.retries().firstPause());
  }

  /** Sets the {@linkplain #retries(int) retries} and their first pause, by default 250 ms. */
  public Sync retries(int times, Duration firstPause) {
    checkArgument(times >= 0 && !firstPause.isNegative(), "retries cannot be negative");
    return with(draft -> draft.retries = new Retries(times, firstPause));
  }

  /** Sets how long a server may stay silent. The default is 30 seconds. */
  public Sync timeout(Duration silence) {
    checkArgument(silence.toMillis() > 0, "a time-out must be positive");
    return with(draft -> draft.timeout = silence);
  }

  /**
   * Sets how long the newest changeset, or a release's folder, must stay unchanged to count as
   * complete. The default is two seconds.
   */
  public Sync settle(Duration quiet) {
    checkArgument(!quiet.isNegative(), "a time to settle cannot be negative");
    return with(draft -> draft.settle = quiet);
  }

  /** Sets after how many statements a backlog of changesets is committed: a million by default. */
  public Sync batch(long statements) {
    checkArgument(statements > 0, "a batch must have room for a statement");
    return with(draft -> draft.batch = statements);
  }

  /** Runs once, and makes the index if need be. Its write lock is held only to apply changes. */
  public SyncReport run(Path index) {
    return run(TargetIndex.at(index), false);
  }

  /** Runs once on an index that is open for writing. */
  public SyncReport run(Cairn index) {
    return run(TargetIndex.of(index), false);
  }

  /** Reports what a run would do. It writes only temporary files, outside the index. */
  public SyncReport dryRun(Path index) {
    return run(TargetIndex.at(index), true);
  }

  /** Starts {@link #run(Path)} on a schedule, in a thread of its own. */
  public ScheduledSync start(Path index, Schedule schedule, ScheduledSync.Listener listener) {
    return ScheduledSync.start(() -> run(index), schedule, listener);
  }

  /** Starts {@link #run(Cairn)} on a schedule. Close the result before the index. */
  public ScheduledSync start(Cairn index, Schedule schedule, ScheduledSync.Listener listener) {
    return ScheduledSync.start(() -> run(index), schedule, listener);
  }

  private SyncReport run(TargetIndex target, boolean dry) {
    if (feed instanceof Releases releases) {
      return Run.perform(
          new Subscription("releases", settings.graph()), target, settings, dry, releases::follow);
    } else if (feed instanceof PatchLog log) {
      return Run.perform(
          new Subscription(PatchLog.KIND, settings.graph()), target, settings, dry, log::follow);
    }
    return Run.perform(
        new Subscription("live", settings.graph()),
        target,
        settings,
        dry,
        ((Changesets) feed)::follow);
  }

  private Sync with(Consumer<SyncSettings.Draft> change) {
    return new Sync(feed, settings.with(change));
  }
}
