package io.cairn;

import io.cairn.CairnException.Kind;
import io.cairn.internal.index.check.Checker;
import io.cairn.internal.index.format.BlockBounds;
import io.cairn.internal.index.log.LogOutput;
import io.cairn.internal.index.store.Backup;
import io.cairn.internal.index.store.Corruption;
import io.cairn.internal.index.store.IndexFolder;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.PinnedCommit;
import io.cairn.internal.index.store.StatisticsCollector;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.index.store.Store;
import io.cairn.internal.index.upgrade.Upgrade;
import io.cairn.internal.index.write.Committer;
import io.cairn.internal.index.write.Replay;
import io.cairn.internal.index.write.WriterResources;
import io.cairn.internal.jena.TransactionalDataset;
import io.cairn.internal.jena.WriteTransaction;
import io.cairn.internal.query.sparql.QuerySettings;
import io.cairn.internal.query.sparql.SparqlText;
import io.cairn.internal.query.watch.WatchHub;
import io.cairn.internal.runtime.LibraryLogging;
import io.cairn.internal.search.rank.TextScorer;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import org.apache.jena.graph.Node;
import org.apache.jena.query.Query;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * An open index. It is safe for any number of threads: each query runs on a {@link Snapshot}, and
 * {@linkplain Transaction transactions} take turns. It prints nothing, and needs no JVM flags.
 *
 * <p>One instance at a time, in any process, may have an index open for writing. Any number may
 * have it {@linkplain #openReadOnly open for reading}, and they see each commit by the time it
 * returns. Failures are {@link CairnException}s.
 */
public final class Cairn implements AutoCloseable {
  /** The most members of a block, unless another number is given when an index is made. */
  public static final int DEFAULT_BLOCK_SIZE = 128;

  static {
    LibraryLogging.silence();
  }

  private final Directory directory;
  private final Store store;
  private final @Nullable Committer committer;
  private final WatchHub watches;
  private final Semaphore turn = new Semaphore(1, true);
  private final AtomicBoolean closed = new AtomicBoolean();
  private volatile @Nullable Turn current;

  /** The transaction that is open, and the thread that began it. */
  private record Turn(Transaction transaction, Thread thread) {}

  private Cairn(Directory directory, Store store, @Nullable Committer committer) {
    this.directory = directory;
    this.store = store;
    this.committer = committer;
    this.watches = new WatchHub(store, TextScorer::of);
  }

  /**
   * Opens an index for reading and writing, and makes it if the folder is absent or empty. An index
   * of an older format is {@linkplain #upgrade(Path) upgraded} first.
   */
  public static Cairn open(Path folder) {
    return open(folder, OptionalInt.empty(), UnaryOperator.identity());
  }

  /**
   * Opens or makes an index whose blocks hold at most {@code blockSize} members, from 1 to 65,536.
   * An index keeps the size that it was made with, and refuses another.
   */
  public static Cairn open(Path folder, int blockSize) {
    return open(folder, OptionalInt.of(blockSize), UnaryOperator.identity());
  }

  /** Opens an index through a wrapper of its directory, as tests do to inject faults. */
  static Cairn open(Path folder, OptionalInt blockSize, UnaryOperator<Directory> wrapper) {
    return open(folder, blockSize, wrapper, LogOutput::create);
  }

  /** Does the same, and writes the log through a factory. */
  static Cairn open(
      Path folder, OptionalInt blockSize, UnaryOperator<Directory> wrapper, LogOutput.Factory log) {
    BlockBounds bounds = BlockBounds.of(blockSize.orElse(DEFAULT_BLOCK_SIZE));
    if (IndexFolder.hasCommit(folder)) {
      // Looking before locking leaves a folder that is refused as it was.
      int actual = inspect(folder);
      if (blockSize.orElse(actual) != actual) {
        throw new CairnException(
            Kind.INPUT,
            "%s has the block size %d, which only a new index can change"
                .formatted(folder, actual));
      }
    }
    Directory directory = wrapper.apply(IndexFolder.directory(folder));
    Cairn cairn = lock(folder, directory, bounds, log);
    try {
      cairn.upgradeInPlace(Upgrade.Progress.NONE);
      return cairn;
    } catch (RuntimeException | Error e) {
      IOUtils.closeWhileHandlingException(cairn::close);
      throw e;
    }
  }

  private static Cairn lock(
      Path folder, Directory directory, BlockBounds bounds, LogOutput.Factory log) {
    try {
      Committer committer = Committer.open(folder, directory, bounds, log);
      return new Cairn(directory, committer.store(), committer);
    } catch (RuntimeException | Error e) {
      IOUtils.closeWhileHandlingException(directory);
      throw e;
    }
  }

  /**
   * Brings an index of an older format to the current one, in place and in one commit, and tells
   * whether it had an older one. It takes about as long as a load, and room for a second copy. If
   * it fails, the index is whole in one format or the other.
   */
  public static boolean upgrade(Path folder) {
    return upgrade(folder, (read, total) -> {});
  }

  /** Does the same, and tells how many statements have been read. Their indexing follows. */
  public static boolean upgrade(Path folder, Source.Progress progress) {
    BlockBounds bounds = BlockBounds.of(inspect(folder));
    if (!Upgrade.isNeeded(folder)) {
      return false;
    }
    try (Cairn cairn = lock(folder, IndexFolder.directory(folder), bounds, LogOutput::create)) {
      return cairn.upgradeInPlace(progress::update);
    }
  }

  private boolean upgradeInPlace(Upgrade.Progress progress) {
    return Upgrade.inPlace(Objects.requireNonNull(committer), WriterResources.WHOLE, progress);
  }

  /**
   * Opens an index that exists for reading. Nothing in its folder is written, not even a lock. If
   * it has an older format, the first snapshot of each commit loads a private copy into {@code
   * java.io.tmpdir}.
   */
  public static Cairn openReadOnly(Path folder) {
    inspect(folder);
    Directory directory = IndexFolder.directory(folder);
    try {
      Store store =
          new Store(folder, directory, Replay::of, Upgrade.privateCopy(WriterResources.WHOLE));
      return new Cairn(directory, store, null);
    } catch (RuntimeException e) {
      IOUtils.closeWhileHandlingException(directory);
      throw e;
    }
  }

  /** Fails for an index that must be refused, and returns the block size of any other. */
  private static int inspect(Path folder) {
    try (PinnedCommit commit = PinnedCommit.openToRead(folder)) {
      Corruption.lookFor(commit);
      return commit.blockSize();
    }
  }

  /** Returns the latest commit, for the caller to close. */
  public Snapshot snapshot() {
    return new Snapshot(latest());
  }

  /**
   * A thread that has the turn must see the commit before its own, which may still wait for its
   * sync.
   */
  private IndexView latest() {
    if (committer != null && ownTransaction() != null) {
      committer.awaitVisible();
    }
    return store.acquire();
  }

  /**
   * Begins a transaction, after waiting for any that another thread has open.
   *
   * @throws CairnException if this thread has one open, or is interrupted while it waits
   */
  public Transaction begin() {
    if (committer == null) {
      throw new IllegalStateException(store.folder() + " is open for reading only");
    }
    if (ownTransaction() != null) {
      throw new CairnException(Kind.LOCKED, "this thread already has a transaction open");
    }
    try {
      turn.acquire();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw StorageErrors.interrupted();
    }
    if (closed.get()) {
      turn.release();
      throw new IllegalStateException(store.folder() + " is closed");
    }
    try {
      Transaction transaction = new Transaction(committer, this::endTurn);
      current = new Turn(transaction, Thread.currentThread());
      return transaction;
    } catch (RuntimeException | Error e) {
      turn.release();
      throw e;
    }
  }

  private @Nullable Transaction ownTransaction() {
    Turn open = current;
    return open != null && open.thread.equals(Thread.currentThread()) ? open.transaction : null;
  }

  private void endTurn() {
    current = null;
    turn.release();
  }

  /**
   * Adds files and folders in one commit. The report tells of any lines that could not be read; see
   * {@link Source} for other ways to treat them.
   */
  public ReadReport load(Path... paths) {
    try (Transaction transaction = begin()) {
      ReadReport report = transaction.add(Source.of(paths));
      transaction.commit();
      return report;
    }
  }

  /** Runs a SPARQL Update request as one commit. */
  public Changes update(String sparql) {
    try (Transaction transaction = begin()) {
      transaction.update(sparql);
      return transaction.commit();
    }
  }

  /** Returns the members of a concept in the latest commit. */
  public List<Node> find(Concept concept) {
    try (Snapshot snapshot = snapshot()) {
      return snapshot.find(concept).toList();
    }
  }

  /** {@linkplain #watch(StandingQuery) Watches} a {@code SELECT} of the default graph. */
  public Watch watch(String sparql) {
    return watch(StandingQuery.of(sparql));
  }

  /**
   * Answers a {@code SELECT}, and from then on tells which rows each commit adds and removes,
   * whichever process makes it. The caller closes the result.
   *
   * @throws CairnException if the text is not such a query, or its first answer fails
   */
  public Watch watch(StandingQuery query) {
    Query parsed;
    try (IndexView view = latest()) {
      parsed = SparqlText.query(query.sparql, view.manifest().prefixes());
    }
    return new Watch(watches.watch(parsed, query.settings, query.timeout, query.since));
  }

  /**
   * Returns the latest commit and those before it that the log still has, for the caller to close.
   */
  public ChangeLog changes() {
    return new ChangeLog(latest(), store.realFolder());
  }

  /** Returns the counts and the size of the latest commit. */
  public Statistics statistics() {
    Path folder = folder();
    try (PinnedCommit commit = PinnedCommit.openToRead(folder)) {
      if (commit.isOutdated()) {
        return Upgrade.statistics(commit);
      }
      try (IndexView view = latest()) {
        return StatisticsCollector.of(view, commit);
      }
    } catch (RuntimeException | AssertionError | InternalError e) {
      throw Corruption.explain(folder, e);
    }
  }

  /** {@linkplain #check(Path) Checks} the latest commit of this index. */
  public CheckReport check() {
    return check(folder());
  }

  /**
   * Verifies the checksums and the invariants of an index's latest commit, while writes go on. It
   * writes and repairs nothing, and reports on an index that is too damaged to open.
   *
   * @throws CairnException if the folder holds no index, or one of a newer format
   */
  public static CheckReport check(Path folder) {
    return Checker.check(folder);
  }

  /**
   * Copies the latest commit to a folder that is absent or empty, while writes go on in this or any
   * other process. The copy is an index, whose statistics are returned. Checksums are verified on
   * the way, and a backup that fails leaves no index behind.
   */
  public Statistics backup(Path destination) {
    try (PinnedCommit commit = PinnedCommit.open(folder())) {
      Backup.copy(commit, destination);
    }
    try (Cairn copy = openReadOnly(destination)) {
      return copy.statistics();
    }
  }

  /** Returns the folder of this index. */
  public Path folder() {
    if (closed.get()) {
      throw new IllegalStateException(store.folder() + " is closed");
    }
    return store.folder();
  }

  /**
   * Returns the index {@linkplain #asDataset(Inference, boolean) as a dataset}, as queries see it
   * by default.
   */
  public DatasetGraph asDataset() {
    return asDataset(Inference.FULL, false);
  }

  /**
   * Returns the index as a transactional Jena dataset. Outside a Jena transaction each read sees
   * the latest commit, and each change is a commit. Reading sees what the ontology entails; writing
   * concerns asserted statements only. Closing the dataset leaves the index open.
   *
   * @param union whether the default graph reads as all graphs together
   */
  public DatasetGraph asDataset(Inference inference, boolean union) {
    return TransactionalDataset.of(
        this::latest,
        () -> new WriteTransaction(begin().asTarget()),
        new QuerySettings(inference, union));
  }

  Store store() {
    return store;
  }

  /**
   * Closes the index. A transaction that is open is rolled back, once the call that it is in has
   * returned. Watches end, and snapshots stay readable until they are closed.
   */
  @Override
  public void close() {
    if (!closed.compareAndSet(false, true)) {
      return;
    }
    while (!turn.tryAcquire()) {
      Turn open = current;
      if (open != null) {
        open.transaction.close();
      }
      Thread.onSpinWait();
    }
    try {
      watches.close();
      if (committer != null) {
        committer.close();
      } else {
        store.close();
      }
    } finally {
      turn.release();
      IOUtils.closeWhileHandlingException(directory);
    }
  }
}
