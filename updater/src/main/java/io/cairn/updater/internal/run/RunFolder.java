package io.cairn.updater.internal.run;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.store.Lock;
import org.apache.lucene.store.LockObtainFailedException;
import org.apache.lucene.util.IOUtils;

/**
 * The folder in which a run writes: its subscription's, which it locks, or in a dry run a temporary
 * one. What a killed run left in {@link #scratch} is deleted by the next.
 */
final class RunFolder implements Closeable {
  private final Path folder;
  private final Closeable release;

  private RunFolder(Path folder, Closeable release) {
    this.folder = folder;
    this.release = release;
  }

  static RunFolder temporary() throws IOException {
    Path folder = Files.createTempDirectory("cairn-sync");
    return new RunFolder(folder, () -> IOUtils.rm(folder));
  }

  static RunFolder lock(Path index, Subscription subscription) throws IOException {
    Path folder = index.resolve(subscription.folder());
    Directory directory = FSDirectory.open(folder);
    try {
      Lock lock = directory.obtainLock("lock");
      return new RunFolder(folder, () -> IOUtils.close(lock, directory));
    } catch (LockObtainFailedException e) {
      directory.close();
      throw new CairnException(
          Kind.LOCKED, "another sync of " + index + " is running; runs never overlap", e);
    }
  }

  Path folder() {
    return folder;
  }

  Path scratch() throws IOException {
    return Files.createDirectories(folder.resolve("work"));
  }

  void clearScratch() throws IOException {
    IOUtils.rm(scratch());
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(this::clearScratch, release);
  }
}
