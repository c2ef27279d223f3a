package io.cairn.updater.internal.run;

import io.cairn.Cairn;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.Changes;
import io.cairn.ReadReport;
import io.cairn.Snapshot;
import io.cairn.Source;
import io.cairn.Transaction;
import io.cairn.internal.index.log.CommitId;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.rdf.input.ReadSettings;
import io.cairn.updater.SyncReport;
import io.cairn.updater.internal.fetch.Http;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.lucene.util.IOConsumer;
import org.apache.lucene.util.IOFunction;
import org.jspecify.annotations.Nullable;

/** One run, as a feed sees it: where it stands, where to write, and what to report. */
public final class Run {
  private static final int MAX_WARNINGS = 30;

  private final Subscription subscription;
  private final TargetIndex target;
  private final SyncSettings settings;
  private final boolean dry;
  private final RunFolder runFolder;
  private final StatusFile statusFile;
  private final SkippedLines skipped;
  private final Set<String> warnings = new LinkedHashSet<>();
  private @Nullable Cursor cursor;
  private @Nullable String waitingFor;
  private Changes changes = new Changes(0, 0);
  private int commits;

  private Run(
      Subscription subscription,
      TargetIndex target,
      SyncSettings settings,
      boolean dry,
      RunFolder runFolder)
      throws IOException {
    this.subscription = subscription;
    this.target = target;
    this.settings = settings;
    this.dry = dry;
    this.runFolder = runFolder;
    this.statusFile = new StatusFile(runFolder.folder());
    Path chosen = ReadSettings.of(settings.reading().apply(Source.of())).rejects();
    Path rejects =
        Objects.requireNonNullElse(chosen, runFolder.folder().resolve("skipped.rejects"));
    this.skipped = new SkippedLines(runFolder.scratch(), dry ? null : rejects);
  }

  /**
   * Lets a feed do its work, with the subscription locked, and notes the outcome in the status
   * file.
   */
  public static SyncReport perform(
      Subscription subscription,
      TargetIndex target,
      SyncSettings settings,
      boolean dry,
      IOConsumer<Run> feed) {
    try (RunFolder runFolder =
            dry ? RunFolder.temporary() : prepare(subscription, target, settings);
        // A dry run cannot upgrade. Its steps share one reader, and so one copy.
        Cairn old = dry && target.isOutdated() ? Cairn.openReadOnly(target.folder()) : null) {
      runFolder.clearScratch();
      TargetIndex index = old == null ? target : TargetIndex.of(old);
      if (!index.exists()) {
        index = create(TargetIndex.at(runFolder.scratch().resolve("index")), settings);
      }
      return new Run(subscription, index, settings, dry, runFolder).perform(feed);
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
  }

  private static RunFolder prepare(
      Subscription subscription, TargetIndex target, SyncSettings settings) throws IOException {
    boolean ready = target.exists() && !target.isOutdated();
    return RunFolder.lock((ready ? target : create(target, settings)).folder(), subscription);
  }

  private static TargetIndex create(TargetIndex target, SyncSettings settings) throws IOException {
    return target.write(settings.retries(), index -> target);
  }

  private SyncReport perform(IOConsumer<Run> feed) throws IOException {
    long start = System.nanoTime();
    statusFile.unreported().forEach(this::warn);
    Optional<String> before;
    try {
      cursor = metadata(subscription.key()).map(Cursor::decode).orElse(null);
      before = cursor().map(Cursor::position);
      feed.accept(this);
    } catch (NoSuchFileException e) {
      // The engine's wording would blame the index for a file of the source.
      throw noted(new CairnException(Kind.INPUT, e.getFile() + ": no such file or folder", e));
    } catch (IOException e) {
      throw noted(StorageErrors.of(e));
    } catch (UncheckedIOException e) {
      throw noted(StorageErrors.of(Objects.requireNonNull(e.getCause())));
    } catch (RuntimeException e) {
      throw noted(e);
    } catch (Error e) {
      throw noted(e);
    }
    statusFile.ended(subscription, null);
    return new SyncReport(
        before,
        cursor().map(Cursor::position),
        changes,
        commits,
        Optional.ofNullable(waitingFor),
        skipped.count(),
        allWarnings(),
        Duration.ofNanos(System.nanoTime() - start));
  }

  private List<String> allWarnings() {
    return Stream.concat(warnings.stream(), skipped.warnings().stream()).distinct().toList();
  }

  private <T extends Throwable> T noted(T failure) {
    // Being stopped is no error, whatever the interrupted step made of it.
    StorageErrors.checkInterrupt();
    try {
      statusFile.ended(
          subscription,
          failure instanceof CairnException ? failure.getMessage() : failure.toString());
    } catch (IOException e) {
      failure.addSuppressed(e);
    }
    return failure;
  }

  public SyncSettings settings() {
    return settings;
  }

  public Subscription subscription() {
    return subscription;
  }

  public boolean isDry() {
    return dry;
  }

  public Http http() {
    return new Http(settings.timeout());
  }

  /** Returns the folder of the index, which only a real run may change. */
  public Path index() {
    return target.folder();
  }

  /** Returns the folder for files that outlast a real run. */
  public Path folder() {
    return runFolder.folder();
  }

  /** Returns the folder for files that end with the run. */
  public Path scratch() throws IOException {
    return runFolder.scratch();
  }

  public Optional<Cursor> cursor() {
    return Optional.ofNullable(cursor);
  }

  public Optional<String> metadata(String key) throws IOException {
    return read(snapshot -> Optional.ofNullable(snapshot.metadata().get(key)));
  }

  public <T> T read(IOFunction<Snapshot, T> reader) throws IOException {
    return target.read(reader);
  }

  /** Tells whether the index has the cursor of any other subscription. */
  public boolean hasOtherFeeds() throws IOException {
    return read(
        snapshot ->
            snapshot.metadata().keySet().stream()
                .anyMatch(
                    key ->
                        key.startsWith(Subscription.KEY_PREFIX)
                            && !key.equals(subscription.key())));
  }

  /** Returns the id of the index's own latest commit. */
  public CommitId ownCommit() {
    return target.commitId();
  }

  /** Makes changes and moves the cursor, in one commit. */
  public void commit(Cursor next, IOConsumer<PendingCommit> editor) throws IOException {
    Changes made =
        dry
            ? read(snapshot -> pending(new PendingCommit(snapshot, null), next, editor))
            : target.write(
                settings.retries(),
                index -> {
                  try (Transaction transaction = index.begin();
                      Snapshot snapshot = index.snapshot()) {
                    return pending(new PendingCommit(snapshot, transaction), next, editor);
                  }
                });
    cursor = next;
    commits++;
    changes = new Changes(changes.added() + made.added(), changes.removed() + made.removed());
  }

  private Changes pending(PendingCommit pending, Cursor next, IOConsumer<PendingCommit> editor)
      throws IOException {
    editor.accept(pending);
    pending.setMetadata(subscription.key(), next.encode());
    skipped.save();
    statusFile.keepUnreported(subscription, allWarnings());
    return pending.commit();
  }

  /** Returns a source with the user's options. */
  public ReadSettings source(Source plain) {
    return ReadSettings.of(
        settings.reading().apply(plain).graph(settings.graph()).rejects(skipped.nextFile()));
  }

  /** Takes note of the lines that a read has skipped. */
  public void report(ReadReport read) {
    skipped.add(read);
  }

  public void warn(String warning) {
    if (warnings.size() <= MAX_WARNINGS) {
      warnings.add(warnings.size() < MAX_WARNINGS ? warning : "further warnings are left out");
    }
  }

  public void sawNewest(String position) throws IOException {
    statusFile.sawNewest(subscription, position);
  }

  public void waitFor(String unfinished) {
    waitingFor = unfinished;
  }
}
