package io.cairn.internal.index.store;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.internal.index.format.Manifest;
import io.cairn.internal.index.log.CommitDelta;
import io.cairn.internal.index.log.CommitId;
import io.cairn.internal.index.log.LogPosition;
import io.cairn.internal.index.log.LogReader;
import io.cairn.internal.index.log.LogRecord;
import io.cairn.internal.index.log.LogTail;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.store.FilterDirectory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * The latest commit on disk: its checkpoint, as a directory that holds nothing else and never
 * changes, and the tail of the log. All its files are open, so they stay readable when a writer, in
 * any process, deletes them. The writer need not know.
 */
public final class PinnedCommit extends FilterDirectory {
  private final Path folder;
  private final Map<String, IndexInput> files;
  private final SegmentInfos segments;
  private @Nullable LogReader log;
  private @Nullable LogTail tail;

  private PinnedCommit(
      Path folder, Directory directory, Map<String, IndexInput> files, SegmentInfos segments) {
    super(directory);
    this.folder = folder;
    this.files = files;
    this.segments = segments;
  }

  /** Pins the latest commit. If a writer replaces it meanwhile, it pins the next. */
  public static PinnedCommit open(Path folder) {
    return open(folder, false);
  }

  /**
   * Does the same, but takes damage in the log for its end if the user has asked for what is left.
   */
  public static PinnedCommit openToRead(Path folder) {
    return open(folder, Corruption.isIgnored());
  }

  private static PinnedCommit open(Path folder, boolean lenient) {
    IndexFolder.requireCommit(folder);
    Directory directory = IndexFolder.directory(folder);
    try {
      return new SegmentInfos.FindSegmentsFile<PinnedCommit>(directory) {
        @Override
        protected PinnedCommit doBody(String segmentsFile) throws IOException {
          return pin(folder, directory, segmentsFile, lenient);
        }
      }.run();
    } catch (IOException e) {
      IOUtils.closeWhileHandlingException(directory);
      throw StorageErrors.of(e);
    } catch (RuntimeException e) {
      IOUtils.closeWhileHandlingException(directory);
      throw e;
    }
  }

  private static PinnedCommit pin(
      Path folder, Directory directory, String segmentsFile, boolean lenient) throws IOException {
    Map<String, IndexInput> files = new TreeMap<>();
    try {
      IndexInput root = directory.openInput(segmentsFile, IOContext.READ);
      files.put(segmentsFile, root);
      // Before it is parsed, or a wrong bit in its version would pass for a newer format.
      verify(root, folder.resolve(segmentsFile));
      SegmentInfos segments = readCommit(folder, directory, segmentsFile);
      String file = folder.resolve(segmentsFile).toString();
      if (!Manifest.isOutdated(segments.getUserData(), file)) {
        Manifest.decode(segments.getUserData(), file);
      }
      for (String name : segments.files(false)) {
        files.put(name, directory.openInput(name, IOContext.READ));
      }
      PinnedCommit pinned = new PinnedCommit(folder, directory, files, segments);
      pinned.pinLog(lenient);
      return pinned;
    } catch (IOException | RuntimeException e) {
      IOUtils.closeWhileHandlingException(files.values());
      throw e;
    }
  }

  private void pinLog(boolean lenient) throws IOException {
    LogPosition position = LogPosition.decode(segments.getUserData());
    if (position != null) {
      Path real = in instanceof FSDirectory onDisk ? onDisk.getDirectory() : folder;
      LogTail unread = LogTail.after(real, position, CommitId.decode(segments.getUserData()));
      try {
        if (lenient) {
          tail = unread.read(true);
        } else {
          log = LogReader.open(unread.path());
          tail = unread.read(log, false);
        }
      } catch (IOException | RuntimeException e) {
        IOUtils.closeWhileHandlingException(log);
        if (isReplaced()) {
          throw new IOException("a later checkpoint has another log", e);
        } // Lucene then tries that one
        throw e;
      }
    }
  }

  private List<LogRecord> records() {
    return tail == null ? List.of() : tail.records();
  }

  /** Returns the view of the commit, for the caller to close before this. */
  public IndexView view(Replayer replayer) throws IOException {
    try (DirectoryReader reader = DirectoryReader.open(this)) {
      try (IndexView base =
          new IndexView(folder, reader, checkpoint(), new RecentLandmarks(), new DerivedCache())
              .retain()) {
        return replayer.replay(base, records());
      }
    }
  }

  /** Durably copies the file of the log that the checkpoint names, if any, and returns its name. */
  Optional<String> copyLog(Path destination) throws IOException {
    if (log == null || tail == null) {
      return Optional.empty();
    }
    String name = tail.path().getFileName().toString();
    try (FileOutputStream out = new FileOutputStream(destination.resolve(name).toFile())) {
      log.copyTo(out);
      out.getFD().sync();
    } catch (IOException | RuntimeException e) {
      IOUtils.deleteFilesIgnoringExceptions(destination.resolve(name));
      throw e;
    }
    return Optional.of(name);
  }

  private static SegmentInfos readCommit(Path folder, Directory directory, String segmentsFile)
      throws IOException {
    try {
      return SegmentInfos.readCommit(directory, segmentsFile);
    } catch (IllegalArgumentException e) {
      // Lucene's word for a codec that it does not know.
      throw new CairnException(
          Kind.FORMAT_TOO_NEW,
          folder.resolve(segmentsFile) + " is in a format that this version of Cairn cannot read",
          e);
    }
  }

  public Path folder() {
    return folder;
  }

  public SegmentInfos segments() {
    return segments;
  }

  /** Tells whether a writer has committed since this was pinned. */
  boolean isReplaced() {
    try {
      return SegmentInfos.getLastCommitGeneration(in) != segments.getGeneration()
          || (tail != null && tail.hasGrown());
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
  }

  /** Tells whether the commit has an older format, and so no {@link #view}. */
  public boolean isOutdated() {
    return Manifest.isOutdated(segments.getUserData(), file());
  }

  private Manifest checkpoint() {
    return Manifest.decode(segments.getUserData(), file());
  }

  public int blockSize() {
    return Manifest.blockSizeOf(segments.getUserData(), file());
  }

  Map<String, String> metadata() {
    Map<String, String> data = new HashMap<>(segments.getUserData());
    for (LogRecord record : records()) {
      Manifest.edit(data, CommitDelta.decode(record.delta()).edits());
    }
    return Manifest.metadataOf(data);
  }

  private String file() {
    return folder.resolve(segments.getSegmentsFileName()).toString();
  }

  /** Reads a whole file, and fails with its name unless it has the checksum that it ends in. */
  public void verify(String name) {
    try {
      verify(openInput(name, IOContext.READ), folder.resolve(name));
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
  }

  private static void verify(IndexInput file, Path path) throws IOException {
    StorageErrors.checkInterrupt();
    try {
      CodecUtil.checksumEntireFile(file);
    } catch (CorruptIndexException e) {
      throw StorageErrors.damaged(path, e);
    }
  }

  @Override
  public String[] listAll() {
    return files.keySet().toArray(String[]::new);
  }

  @Override
  public long fileLength(String name) {
    return Objects.requireNonNull(files.get(name), name).length();
  }

  @Override
  public IndexInput openInput(String name, IOContext context) throws IOException {
    IndexInput file = files.get(name);
    if (file == null) {
      throw new NoSuchFileException(folder.resolve(name).toString());
    }
    return file.clone();
  }

  @Override
  public void close() {
    IOUtils.closeWhileHandlingException(files.values());
    IOUtils.closeWhileHandlingException(log, in);
  }
}
