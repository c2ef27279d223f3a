package io.cairn.internal.store;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.lucene.store.ByteBuffersDataInput;
import org.apache.lucene.store.ByteBuffersIndexInput;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.MMapDirectory;

/**
 * Maps files, but for small ones that are read once. Lucene yields the core before it unmaps a
 * file, so on a busy machine a few hundred bytes could cost a commit a whole time slice.
 */
final class MappedDirectory extends MMapDirectory {
  private static final long SMALL_BYTES = 256 << 10;

  MappedDirectory(Path folder) throws IOException {
    super(folder);
  }

  @Override
  public IndexInput openInput(String name, IOContext context) throws IOException {
    if (!context.readOnce || fileLength(name) > SMALL_BYTES) {
      return super.openInput(name, context);
    }
    Path file = directory.resolve(name);
    var bytes = new ByteBuffersDataInput(List.of(ByteBuffer.wrap(Files.readAllBytes(file))));
    return new ByteBuffersIndexInput(bytes, file.toString());
  }
}
