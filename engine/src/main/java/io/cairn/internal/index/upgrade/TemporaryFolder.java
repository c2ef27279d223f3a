package io.cairn.internal.index.upgrade;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.store.Lock;
import org.apache.lucene.util.IOUtils;

/**
 * A private folder under {@code java.io.tmpdir} that closing deletes. Its process holds a lock in
 * it, so whoever makes the next one can tell which ones a killed process left, and deletes them.
 */
final class TemporaryFolder implements Closeable {
  private static final String PREFIX = "cairn-upgrade-";
  private static final String CONTENT = "index";

  private final Path root;
  private final Lock lock;

  private TemporaryFolder(Path root) throws IOException {
    this.root = root;
    try (Directory directory = FSDirectory.open(root)) {
      this.lock = directory.obtainLock("lock");
    }
  }

  static Path parent() {
    return Path.of(System.getProperty("java.io.tmpdir"));
  }

  static TemporaryFolder create() throws IOException {
    TemporaryFolder folder = new TemporaryFolder(Files.createTempDirectory(parent(), PREFIX));
    try {
      Files.createDirectory(folder.path());
    } catch (IOException e) {
      folder.close();
      throw e;
    }
    try (DirectoryStream<Path> others = Files.newDirectoryStream(parent(), PREFIX + "*")) {
      others.forEach(folder::deleteIfAbandoned);
    } catch (IOException | DirectoryIteratorException ignored) {
      // A folder for temporary files need not let itself be listed.
    }
    return folder;
  }

  private void deleteIfAbandoned(Path other) {
    try {
      // The content is made after the lock is taken, so a folder without it may be just starting.
      if (Files.isDirectory(other, LinkOption.NOFOLLOW_LINKS)
          && Files.getOwner(other, LinkOption.NOFOLLOW_LINKS).equals(Files.getOwner(root))
          && Files.exists(other.resolve(CONTENT))) {
        new TemporaryFolder(other).close();
      }
    } catch (IOException ignored) {
      // It is in use, or has just gone.
    }
  }

  Path path() {
    return root.resolve(CONTENT);
  }

  /** Where the system refuses to delete files that are open, they stay for a later sweep. */
  @Override
  public void close() {
    IOUtils.closeWhileHandlingException(() -> delete(path()), lock, () -> delete(root));
  }

  private static void delete(Path folder) throws IOException {
    MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
  }
}
