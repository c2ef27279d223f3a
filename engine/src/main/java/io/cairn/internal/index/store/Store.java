package io.cairn.internal.index.store;

import io.cairn.CairnException;
import io.cairn.internal.index.format.Manifest;
import io.cairn.internal.index.log.LogPosition;
import io.cairn.internal.index.log.LogTail;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexCommit;
import org.apache.lucene.index.IndexFileNames;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.store.FilterDirectory;
import org.jspecify.annotations.Nullable;

/**
 * An open index, as its readers see it: hands out views of the latest commit. A writer in this
 * process publishes its commits here; those of another process are noticed on disk, as a new
 * checkpoint or as more of the log.
 */
public final class Store implements AutoCloseable {
  /** Makes a view of a commit of an older format. The view does not depend on {@code commit}. */
  public interface Converter {
    IndexView convert(Path folder, DirectoryReader commit) throws IOException;
  }

  private final Path folder;
  private final @Nullable Converter converter;
  private final Directory directory;

  /** Where commits are read: the directory, or where a link in the folder's path has led since. */
  private Directory source;

  private boolean isOwned;

  private final DerivedCache cache = new DerivedCache();
  private final RecentLandmarks landmarks = new RecentLandmarks();
  private final Replayer replayer;
  private volatile Consumer<IndexView> listener = view -> {};
  private volatile @Nullable IndexView current;

  /** Tells whether the disk has a newer checkpoint than the current view. */
  private volatile BooleanSupplier stale = () -> false;

  /** How far the current view has followed the log, if it does. */
  private volatile @Nullable LogTail tail;

  /** The checkpoint under the current view, if that was read from disk. */
  private @Nullable IndexView adopted;

  /** Whether the current view came from a writer or the converter, and cannot be refreshed. */
  private boolean published;

  /** Whether there is no view yet, because the commit on disk has an older format. */
  private boolean deferred;

  /** The commit data that the current view was converted from, if it was. */
  private @Nullable Map<String, String> converted;

  /** Opens the latest commit of {@code directory}, which the caller closes after this store. */
  public Store(Path folder, Directory directory, Replayer replayer) {
    this(folder, directory, replayer, null);
  }

  /** Does the same, and converts a commit of an older format once a view of it is asked for. */
  public Store(Path folder, Directory directory, Replayer replayer, @Nullable Converter converter) {
    this.replayer = replayer;
    this.converter = converter;
    this.folder = folder;
    this.directory = directory;
    this.source = directory;

    readLatest(null);
  }

  public Path folder() {
    return folder;
  }

  /** Returns the folder that the current view was read from, wherever a link leads by now. */
  public synchronized Path realFolder() {
    return FilterDirectory.unwrap(source) instanceof FSDirectory files
        ? files.getDirectory()
        : folder;
  }

  /** Has the writer in this process show each commit to an action, which must be quick. */
  public void onCommit(Consumer<IndexView> action) {
    listener = action;
  }

  /** Tells whether every commit will be shown to the {@linkplain #onCommit action}. */
  public synchronized boolean isPublished() {
    return isOwned && published && !stale.getAsBoolean();
  }

  public Directory directory() {
    return directory;
  }

  public RecentLandmarks landmarks() {
    return landmarks;
  }

  /** Tells whether the store was opened on an older format, and has had no view since. */
  public synchronized boolean isDeferred() {
    return deferred;
  }

  /** Returns a view of the latest commit, for the caller to close. */
  public IndexView acquire() {
    // In the reverse of the order in which they are written, so that the tail is never the older.
    if (stale.getAsBoolean() || hasGrown(tail)) {
      refresh();
    }
    while (true) {
      IndexView view = current;
      if (view == null) {
        throw new IllegalStateException(folder + " is closed");
      }
      if (view.tryRetain()) {
        return view;
      }
    }
  }

  private static boolean hasGrown(@Nullable LogTail followed) {
    return followed != null && followed.hasGrown();
  }

  private synchronized void refresh() {
    IndexView view = current;
    LogTail followed = tail;
    if ((view != null || deferred) && stale.getAsBoolean()) {
      readLatest(view == null || published ? null : view.reader());
    } else if (view != null && followed != null && followed.hasGrown()) {
      try {
        follow(view, followed);
      } catch (IOException | RuntimeException | AssertionError | InternalError e) {
        StorageErrors.checkInterrupt();
        // The writer may have gone on to another file. If the fault is real, this meets it again.
        readLatest(view.reader());
      }
    }
  }

  /** Makes current what the rest of the log makes of a view. */
  private void follow(IndexView view, LogTail from) throws IOException {
    LogTail read = from.read(Corruption.isIgnored());
    swap(replayer.replay(view, read.records()));
    tail = read.replayed();
  }

  /** Adopts the latest commit on disk, and shares what it has in common with an earlier reader. */
  private void readLatest(@Nullable DirectoryReader earlier) {
    try {
      followLinks();
      for (boolean isDone = false; !isDone; ) {
        DirectoryReader reader =
            reopen(earlier != null && source.equals(earlier.directory()) ? earlier : null);
        try {
          isDone = adopt(reader);
        } finally {
          reader.decRef();
        }
      }
    } catch (IOException e) {
      throw Corruption.explain(folder, StorageErrors.of(e));
    } catch (RuntimeException | AssertionError | InternalError e) {
      throw Corruption.explain(folder, e);
    }
  }

  /** Goes where the folder's path leads now. A writer stays with its lock. */
  private void followLinks() throws IOException {
    if (!isOwned
        && source instanceof FSDirectory files
        && !files.getDirectory().equals(folder.toRealPath())) {
      IndexFolder.requireCommit(folder);
      source = IndexFolder.directory(folder); // it holds nothing that would have to be closed
    }
  }

  private DirectoryReader reopen(@Nullable DirectoryReader earlier) throws IOException {
    try {
      DirectoryReader reader = earlier == null ? null : DirectoryReader.openIfChanged(earlier);
      if (reader != null) {
        return reader;
      }
    } catch (IllegalStateException ignored) {
      // Another index has taken the folder's place, and its segments only have the same names.
    }
    return DirectoryReader.open(source);
  }

  /** Returns false if a later checkpoint has already taken the place of this one and of its log. */
  private boolean adopt(DirectoryReader reader) throws IOException {
    IndexCommit commit = reader.getIndexCommit();
    String next =
        IndexFileNames.fileNameFromGeneration(
            IndexFileNames.SEGMENTS, "", commit.getGeneration() + 1);
    // A commit adds the next file, and then deletes the one before.
    Path thisFile = folder.resolve(commit.getSegmentsFileName());
    File nextFile = folder.resolve(next).toFile();
    Object identity = identityOf(realFolder().resolve(commit.getSegmentsFileName()));
    BooleanSupplier replaced =
        () -> identity == null || nextFile.exists() || !identity.equals(identityOf(thisFile));
    boolean outdated = Manifest.isOutdated(commit.getUserData(), thisFile.toString());
    if (outdated && current == null && !deferred) {
      // Converting takes as long as a load, and neither a writer nor a backup needs it.
      deferred = true;
      stale = () -> true;
      return true;
    }
    if (outdated && converter != null) {
      convert(converter, reader);
    } else {
      LogPosition position = LogPosition.decode(commit.getUserData());
      try (IndexView checkpoint = view(reader, manifestOf(reader))) {
        if (adopted != null) {
          CheckpointChanges.note(adopted, checkpoint, realFolder());
        }
        if (position == null) {
          swap(checkpoint.retain());
          tail = null;
        } else {
          follow(checkpoint, LogTail.after(realFolder(), position, checkpoint.commitId()));
        }
        holdAdopted(checkpoint.retain());
      } catch (NoSuchFileException | CairnException e) {
        if (replaced.getAsBoolean()) {
          return false;
        }
        throw e;
      }
    }
    published = outdated;
    stale = replaced;
    return true;
  }

  /**
   * Returns what tells a file from another of its name, or null if there is none. Unpacked files
   * may all have one time.
   */
  private static @Nullable Object identityOf(Path file) {
    try {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      return Arrays.asList(attributes.fileKey(), attributes.lastModifiedTime());
    } catch (IOException e) {
      return null;
    }
  }

  /** A commit that only merges segments has the same data as the one before. */
  private void convert(Converter with, DirectoryReader reader) throws IOException {
    Map<String, String> data = reader.getIndexCommit().getUserData();
    if (!data.equals(converted)) {
      swap(with.convert(folder, reader));
      converted = data;
      tail = null;
    }
  }

  private Manifest manifestOf(DirectoryReader reader) throws IOException {
    IndexCommit commit = reader.getIndexCommit();
    return Manifest.decode(
        commit.getUserData(), folder.resolve(commit.getSegmentsFileName()).toString());
  }

  /**
   * Makes the view of a checkpoint, for the caller to close. It holds on to the reader by itself.
   */
  public IndexView view(DirectoryReader reader, Manifest manifest) {
    return new IndexView(folder, reader, manifest, landmarks, cache).retain();
  }

  /** Makes a view the one that readers get. From then on only the writer replaces it. */
  public synchronized void publish(IndexView view) {
    swap(view.retain());
    stale = () -> false;
    tail = null;
    published = true;
    holdAdopted(null);
    listener.accept(view);
  }

  /** Tells of a commit that is durable, although readers will only get a later one. */
  public void passOver(IndexView view) {
    listener.accept(view);
  }

  /** Stops looking for commits on disk, as the holder of the write lock may. */
  public synchronized void own() {
    isOwned = true;
    if (!deferred) {
      stale = () -> false;
      tail = null;
    }
  }

  /** Goes back to the commit on disk. After a failed commit that may be the one that failed. */
  public synchronized void followDisk() {
    stale = () -> true;
  }

  private void holdAdopted(@Nullable IndexView checkpoint) {
    if (adopted != null) {
      adopted.close();
    }
    adopted = checkpoint;
  }

  private void swap(@Nullable IndexView next) {
    IndexView old = current;
    current = next;
    deferred = false;
    converted = null;
    if (old != null) {
      if (next == null || !next.reader().equals(old.reader())) {
        old.heapSegments().forEach(Segment::retire);
      }
      if (next == null || next.heapSegments().isEmpty()) {
        landmarks.checkpointed();
      }
      old.close();
    }
  }

  /** Closes the store. Views that were handed out stay readable until they are closed. */
  @Override
  public synchronized void close() {
    swap(null);
    holdAdopted(null);
    landmarks.close();
  }
}
