package io.cairn.internal.index.store;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.lucene.store.ByteBuffersDataInput;
import org.apache.lucene.store.ByteBuffersIndexInput;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.util.Constants;

/**
 * Maps files, but for small ones that are read once. Lucene yields the core before it unmaps a
 * file, so on a busy machine a few hundred bytes could cost a commit a whole time slice.
 */
final class MappedDirectory extends MMapDirectory {
  private static final long SMALL_BYTES = 256 << 10;

  private MappedDirectory(Path folder) throws IOException {
    super(folder);
  }

  /** Opens a folder. Where this JVM cannot map and unmap large files, Lucene has another way. */
  static Directory of(Path folder) throws IOException {
    return Constants.JRE_IS_64BIT && UNMAP_SUPPORTED ? new MappedDirectory(folder) : open(folder);
  }

  @Override
  public IndexInput openInput(String name, IOContext context) throws IOException {
    return context.readOnce && fileLength(name) <= SMALL_BYTES ? read(name) : map(name, context);
  }

  private IndexInput read(String name) throws IOException {
    Path file = directory.resolve(name);
    try {
      var bytes = new ByteBuffersDataInput(List.of(ByteBuffer.wrap(Files.readAllBytes(file))));
      return new ByteBuffersIndexInput(bytes, file.toString());
    } catch (IOException e) {
      throw isPlain(e) ? new IOException(file + ": " + e.getMessage(), e) : e;
    }
  }

  private IndexInput map(String name, IOContext context) throws IOException {
    try {
      return super.openInput(name, context);
    } catch (IOException e) {
      // Lucene reports an interrupt in mapping as a lack of address space.
      boolean interrupted = isPlain(e) && Thread.currentThread().isInterrupted();
      throw interrupted ? new ClosedByInterruptException() : e;
    }
  }

  private static boolean isPlain(IOException e) {
    return e.getClass() == IOException.class;
  }
}
