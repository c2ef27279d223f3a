package io.cairn.internal.index.write;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FilterDirectory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.Lock;
import org.apache.lucene.util.IOUtils;

/** The index's directory as Lucene's writers get it, one after another. Made on their thread. */
final class WriterDirectory extends FilterDirectory {
  private final Lock held;
  private final Thread writing = Thread.currentThread();
  private final Map<String, IndexInput> temporary = new ConcurrentHashMap<>();

  WriterDirectory(Directory directory, Lock held) {
    super(directory);
    this.held = held;
  }

  /** Lends the lock, which is held across all writers. */
  @Override
  public Lock obtainLock(String name) {
    return new Lock() {
      @Override
      public void close() {}

      /**
       * A reader that closes the last view of a segment deletes its files, and so comes here. If it
       * had been interrupted, the check would close the lock's channel and lose the lock.
       */
      @Override
      public void ensureValid() throws IOException {
        if (Thread.currentThread().equals(writing)) {
          held.ensureValid();
        }
      }
    };
  }

  @Override
  public IndexInput openInput(String name, IOContext context) throws IOException {
    IndexInput input = super.openInput(name, context);
    if (name.endsWith(".tmp")) {
      temporary.put(name, input);
    }
    return input;
  }

  /** Lucene leaves temporary files open if the disk fails while it sorts a new segment. */
  @Override
  public void deleteFile(String name) throws IOException {
    IOUtils.closeWhileHandlingException(temporary.remove(name));
    super.deleteFile(name);
  }
}
