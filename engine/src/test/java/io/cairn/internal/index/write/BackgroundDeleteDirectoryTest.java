package io.cairn.internal.index.write;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FilterDirectory;
import org.apache.lucene.store.IOContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class BackgroundDeleteDirectoryTest {
  private final Semaphore disk = new Semaphore(0);
  private final Directory files = new ByteBuffersDirectory();
  private final Directory deletes =
      new BackgroundDeleteDirectory(
          new FilterDirectory(files) {
            @Override
            public void deleteFile(String name) throws IOException {
              if (name.startsWith("_")) {
                disk.acquireUninterruptibly();
              }
              if (name.equals("_0.stuck")) {
                throw new IOException("an injected fault");
              }
              in.deleteFile(name);
            }
          });

  @Test
  @Timeout(60)
  void aCommitGoesAtOnceAndItsSegmentsBeforeTheFolderIsListed() throws IOException {
    for (String name : List.of("segments_1", "_0.stuck", "_0.cfs")) {
      deletes.createOutput(name, IOContext.DEFAULT).close();
      deletes.deleteFile(name);
    }
    assertThat(files.listAll()).containsExactly("_0.cfs", "_0.stuck");
    disk.release(2);
    assertThat(deletes.listAll()).containsExactly("_0.stuck");
  }
}
