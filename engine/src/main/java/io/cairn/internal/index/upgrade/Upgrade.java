package io.cairn.internal.index.upgrade;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.Statistics;
import io.cairn.internal.index.format.BlockBounds;
import io.cairn.internal.index.scratch.Scratch;
import io.cairn.internal.index.store.Corruption;
import io.cairn.internal.index.store.IndexFolder;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.PinnedCommit;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.index.store.Store;
import io.cairn.internal.index.upgrade.format1.Format1Index;
import io.cairn.internal.index.write.ChangeSet;
import io.cairn.internal.index.write.Committer;
import io.cairn.internal.index.write.OpenTransaction;
import io.cairn.internal.index.write.Replay;
import io.cairn.internal.index.write.WriterResources;
import io.cairn.internal.rdf.term.StatementChunk;
import io.cairn.internal.rdf.term.StatementSink;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.IOFunction;

/** Loads an index of format 1 into the current format. */
public final class Upgrade {
  /** Is told how many statements have been read. When all have been, they are indexed. */
  public interface Progress {
    Progress NONE = (read, total) -> {};

    void update(long read, long total);
  }

  private Upgrade() {}

  /** Tells whether a folder holds an index, and one of an older format. */
  public static boolean isNeeded(Path folder) {
    if (!IndexFolder.hasCommit(folder)) {
      return false;
    }
    try (PinnedCommit commit = PinnedCommit.openToRead(folder)) {
      return commit.isOutdated();
    }
  }

  /**
   * Upgrades a writer's index if it has an older format, and tells whether it had. One commit drops
   * the old segments and adds the new, so a failure at any point leaves one or the other, whole.
   */
  public static boolean inPlace(Committer committer, WriterResources share, Progress progress) {
    Store store = committer.store();
    if (!store.isDeferred()) {
      return false;
    }
    Path folder = store.folder();
    try (OpenTransaction transaction = new OpenTransaction(committer, share)) {
      try (DirectoryReader reader = DirectoryReader.open(store.directory())) {
        verify(reader);
        Format1Index old = new Format1Index(folder, reader);
        // Before the reading, since it frees the room that a killed upgrade has taken.
        committer.startOver(BlockBounds.of(old.blockSize()));
        read(old, transaction.pending(), folder, share, progress);
      }
      for (String name : Format1Index.LANDMARK_FILES) {
        Files.deleteIfExists(folder.resolve(name));
      }
      transaction.commit();
      return true;
    } catch (IOException | RuntimeException | AssertionError | InternalError e) {
      throw Corruption.explain(folder, translated(e));
    }
  }

  /**
   * Returns what lets a store read an older commit: it loads a private copy. The copy's files are
   * deleted as soon as they are open, so their room comes back when the last view is closed or the
   * process ends, however it ends.
   */
  public static Store.Converter privateCopy(WriterResources share) {
    return (folder, reader) -> {
      if (!Corruption.isIgnored()) {
        verify(reader);
      }
      Format1Index old = new Format1Index(folder, reader);
      try (TemporaryFolder copy = TemporaryFolder.create();
          Directory directory = IndexFolder.directory(copy.path())) {
        BlockBounds bounds = BlockBounds.of(old.blockSize());
        try (Committer committer = Committer.open(copy.path(), directory, bounds, null);
            OpenTransaction transaction = new OpenTransaction(committer, share)) {
          read(old, transaction.pending(), copy.path(), share, Progress.NONE);
          transaction.commit();
        }
        return viewOf(copy.path(), directory);
      } catch (IOException | UncheckedIOException | CairnException e) {
        throw inTemporaryFolder(folder, e);
      }
    };
  }

  private static IndexView viewOf(Path folder, Directory directory) {
    try (Store store = new Store(folder, directory, Replay::of)) {
      return store.acquire();
    }
  }

  /** The files of the index are open by now, so a missing file is no sign of damage. */
  private static CairnException inTemporaryFolder(Path folder, Exception thrown) {
    CairnException failure = (CairnException) translated(thrown);
    boolean missing = failure.getCause() instanceof NoSuchFileException;
    if (!missing && failure.kind() != Kind.STORAGE) {
      return failure;
    }
    return new CairnException(
        Kind.STORAGE,
        "%s is in format 1, and reading it needs room in %s (java.io.tmpdir), but %s"
            .formatted(
                folder,
                TemporaryFolder.parent(),
                missing ? "there is no such folder" : failure.getMessage()),
        failure);
  }

  /** A wrong byte that was loaded would get a new checksum, and never be found. */
  private static void verify(DirectoryReader reader) throws IOException {
    for (LeafReaderContext leaf : reader.leaves()) {
      StorageErrors.checkInterrupt();
      leaf.reader().checkIntegrity();
    }
  }

  private static void read(
      Format1Index old, ChangeSet changes, Path spill, WriterResources share, Progress progress)
      throws IOException {
    old.prefixes().forEach(changes::setPrefix);
    old.metadata().forEach(changes::setMetadata);
    changes.setOntology(old.ontology());
    StatementSink sink = changes.sink(true);
    long[] read = {0};
    progress.update(0, old.statementCount());
    stream(
        old,
        spill,
        share,
        chunk -> {
          sink.statements(chunk);
          read[0] += chunk.size();
          progress.update(read[0], old.statementCount());
        });
  }

  private static void stream(
      Format1Index old, Path spill, WriterResources share, Consumer<StatementChunk> sink)
      throws IOException {
    try (Scratch scratch = new Scratch(spill, share.heapBytes() / 8)) {
      old.statements(
          scratch,
          chunk -> {
            StorageErrors.checkInterrupt();
            sink.accept(chunk);
          });
    }
  }

  /** Reads all that an upgrade of an older commit would, and returns the number of statements. */
  public static long rehearse(PinnedCommit commit) {
    return inspect(
        commit,
        old -> {
          old.ontology();
          try {
            stream(old, TemporaryFolder.parent(), WriterResources.WHOLE, chunk -> {});
          } catch (UncheckedIOException e) {
            throw inTemporaryFolder(commit.folder(), e);
          }
          return old.statementCount();
        });
  }

  /** Returns the statistics of an older commit as it lies on disk. */
  public static Statistics statistics(PinnedCommit commit) {
    return inspect(commit, Format1Index::statistics);
  }

  private static <T> T inspect(PinnedCommit commit, IOFunction<Format1Index, T> question) {
    try (DirectoryReader reader = DirectoryReader.open(commit)) {
      return question.apply(new Format1Index(commit.folder(), reader));
    } catch (IOException | UncheckedIOException e) {
      throw (CairnException) translated(e);
    }
  }

  private static Throwable translated(Throwable failure) {
    Throwable cause =
        failure instanceof UncheckedIOException
            ? Objects.requireNonNull(failure.getCause())
            : failure;
    return cause instanceof IOException e ? StorageErrors.of(e) : failure;
  }
}
