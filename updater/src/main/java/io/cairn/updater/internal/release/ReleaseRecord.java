package io.cairn.updater.internal.release;

import com.google.common.io.MoreFiles;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.updater.internal.fetch.Download;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * The record of a release as it was applied. The file never changes, is durable before the commit
 * that names it, and is deleted only after a later commit names another.
 *
 * <pre>
 * Record = gzip(Magic:int count:int Name{count} Entry* 0:byte)    named release-SHA256.gz
 * Name   = modified UTF-8, as DataOutput writes it               a file of the release
 * Entry  = Owner:byte length:int Key                             ascending; see StatementKeys
 * Owner  = 1    the release brought the statement
 *        | 2    the index had it already, so it stays when a release drops it
 * </pre>
 */
final class ReleaseRecord {
  private static final int MAGIC = 0x43524C31;
  private static final String PREFIX = "release-";
  private static final int END = 0;
  private static final int RELEASE = 1;
  private static final int USER = 2;
  private static final int BUFFER = 1 << 16;

  private ReleaseRecord() {}

  /** Tells whether a file has the content that its name promises. */
  static boolean isIntact(Path file) throws IOException {
    return Files.isRegularFile(file) && file.getFileName().toString().equals(nameOf(file));
  }

  private static String nameOf(Path file) throws IOException {
    return PREFIX + Download.sha256(file).substring(0, 32) + ".gz";
  }

  /** Deletes the records in a folder that an earlier release, or a killed run, left. */
  static void keepOnly(Path folder, @Nullable Path kept) throws IOException {
    for (Path file : MoreFiles.listFiles(folder)) {
      if (file.getFileName().toString().startsWith(PREFIX) && !file.equals(kept)) {
        Files.delete(file);
      }
    }
  }

  /** Reads a record in order. */
  static final class Reader implements Closeable {
    private final DataInputStream in;
    private final List<String> files = new ArrayList<>();
    private int owner = END;

    /** Opens a record; null stands for that of no release. */
    Reader(@Nullable Path file) throws IOException {
      if (file == null) {
        in = new DataInputStream(new ByteArrayInputStream(new byte[] {END}));
        return;
      }
      in =
          new DataInputStream(
              new BufferedInputStream(
                  new GZIPInputStream(Files.newInputStream(file), BUFFER), BUFFER));
      if (in.readInt() != MAGIC) {
        in.close();
        throw new CairnException(
            Kind.FORMAT_TOO_NEW, file + " was written by a newer version of Cairn");
      }
      for (int count = in.readInt(); count > 0; count--) {
        files.add(in.readUTF());
      }
    }

    List<String> files() {
      return files;
    }

    /** Returns the next key, or null after the last. */
    byte @Nullable [] next() throws IOException {
      StorageErrors.checkInterrupt();
      owner = in.readByte();
      return owner == END ? null : in.readNBytes(in.readInt());
    }

    /** Tells whether the statement last returned is also the user's. */
    boolean isUsers() {
      return owner == USER;
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }

  /** Writes a record, which counts only once it is published. */
  static final class Writer implements Closeable {
    private final Path draft;
    private final DataOutputStream out;

    Writer(Path scratch, List<String> files) throws IOException {
      draft = scratch.resolve("record");
      out =
          new DataOutputStream(
              new BufferedOutputStream(new FastGzip(Files.newOutputStream(draft)), BUFFER));
      out.writeInt(MAGIC);
      out.writeInt(files.size());
      for (String file : files) {
        out.writeUTF(file);
      }
    }

    void add(byte[] key, boolean users) throws IOException {
      out.writeByte(users ? USER : RELEASE);
      out.writeInt(key.length);
      out.write(key);
    }

    /** Moves the record into a folder, durably, and returns it. */
    Path publish(Path folder) throws IOException {
      out.writeByte(END);
      out.close();
      IOUtils.fsync(draft, false);
      Path file = Files.move(draft, folder.resolve(nameOf(draft)), StandardCopyOption.ATOMIC_MOVE);
      IOUtils.fsync(folder, true);
      IOUtils.fsync(folder.resolve(".."), true);
      return file;
    }

    @Override
    public void close() throws IOException {
      out.close();
    }
  }

  private static final class FastGzip extends GZIPOutputStream {
    FastGzip(OutputStream out) throws IOException {
      super(out, BUFFER);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }
}
