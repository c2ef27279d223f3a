package io.cairn.internal.index.write;

import com.google.common.util.concurrent.Futures;
import com.google.common.util.concurrent.MoreExecutors;
import io.cairn.internal.runtime.Threads;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FilterDirectory;
import org.apache.lucene.util.IOUtils;

/**
 * Deletes the files of segments while the writer, or the reader that let go of them, goes on.
 * Freeing a file's room takes as long as writing a small one.
 *
 * <p>A writer uses no name twice, and the next one lists the folder first, which waits here. A
 * delete that fails is tried again by Lucene, or by that writer. The file of a commit goes at once:
 * it must not outlast those that it names.
 */
final class BackgroundDeleteDirectory extends FilterDirectory {
  private final Executor inOrder = MoreExecutors.newSequentialExecutor(Threads.files());

  BackgroundDeleteDirectory(Directory directory) {
    super(directory);
  }

  @Override
  public void deleteFile(String name) throws IOException {
    if (name.startsWith("_")) {
      inOrder.execute(() -> IOUtils.deleteFilesIgnoringExceptions(in, name));
    } else {
      in.deleteFile(name);
    }
  }

  @Override
  public String[] listAll() throws IOException {
    await();
    return in.listAll();
  }

  /** Returns once all that was deleted so far is gone. */
  void await() {
    Futures.getUnchecked(CompletableFuture.runAsync(() -> {}, inOrder));
  }
}
