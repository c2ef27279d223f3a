package io.cairn.internal.rdf.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.base.Utf8;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.nio.charset.Charset;
import java.util.HashSet;
import java.util.Set;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.UnsupportedZipFeatureException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The files of a zip archive, in the order in which they lie in it. It is read once from front to
 * back, so it may come through a pipe. Folders and hidden files are left out, and so is what macOS
 * adds under {@code __MACOSX}.
 */
final class ZipArchive implements Closeable {
  private static final String EMPTY = "PK\5\6";

  private final String name;
  private final boolean empty;
  private final MeteredStream packed;
  private final Unzipper zip;
  private final InputStream source;
  private final Set<String> paths = new HashSet<>();
  private @Nullable Entry current;
  private @Nullable ZipArchiveEntry upcoming;

  /** Takes over {@code source}, which is closed with this. */
  ZipArchive(PeekedStream source, String name) {
    this.name = name;
    this.source = source;
    empty = source.head().startsWith(EMPTY);
    packed = new MeteredStream(new BufferedInputStream(source, 1 << 16));
    zip = new Unzipper(packed);
  }

  static boolean begins(String head) {
    return ZipArchiveInputStream.matches(head.getBytes(ISO_8859_1), head.length());
  }

  /** Moves to the next file, or returns null after the last. */
  @Nullable Entry next() {
    try {
      if (current != null) {
        current.transferTo(OutputStream.nullOutputStream());
      } else if (!empty) {
        advance();
      }
    } catch (IOException e) {
      throw InputErrors.of(name, e);
    }
    if (upcoming == null) {
      return null;
    }
    current = new Entry(upcoming);
    if (!paths.add(current.path)) {
      throw InputErrors.of(
          current.name(), "the archive holds two files of this name; unpack the one that is meant");
    }
    return current;
  }

  /**
   * Returns the file of an archive that stands for one text. Should another follow, reading fails
   * at the end of this one.
   */
  Entry onlyFile() {
    Entry entry = next();
    if (entry == null) {
      throw InputErrors.of(name, "the archive holds no file");
    }
    entry.mustBeLast = true;
    return entry;
  }

  private void advance() throws IOException {
    try {
      do {
        upcoming = zip.getNextEntry();
      } while (upcoming != null && (upcoming.isDirectory() || isHidden(pathOf(upcoming))));
    } catch (IOException | IllegalArgumentException e) {
      throw explain(e);
    }
    // The library takes the end of the input, between two files, for the end of the archive.
    if (upcoming == null && zip.ranOut) {
      throw new IOException(Compression.truncatedAfter("zip", packed.count()));
    }
    // Joined files of the other formats are read whole, so a user may expect that here.
    if (upcoming == null && zip.isFollowedByAnother()) {
      throw new IOException("several zip archives are joined here; give each as a file of its own");
    }
  }

  private IOException explain(Exception failure) throws IOException {
    packed.rethrowFailure();
    if (failure instanceof UnsupportedZipFeatureException unsupported) {
      return new IOException(
          unsupported.getFeature() == UnsupportedZipFeatureException.Feature.ENCRYPTION
              ? "the archive is encrypted; unpack it first"
              : InputErrors.reason(failure) + "; unpack the archive first",
          failure);
    }
    return new IOException(
        Compression.explain("zip", packed.count(), zip.ranOut, failure), failure);
  }

  private static String pathOf(ZipArchiveEntry entry) {
    // Windows writes names in a DOS code page. Read as UTF-8, different ones would become equal.
    boolean dos =
        entry.getNameSource() == ZipArchiveEntry.NameSource.NAME
            && !Utf8.isWellFormed(entry.getRawName());
    String path = dos ? new String(entry.getRawName(), Charset.forName("IBM437")) : entry.getName();
    return CharMatcher.javaIsoControl().replaceFrom(path.replace('\\', '/'), '?');
  }

  private static boolean isHidden(String path) {
    return Splitter.on('/')
        .splitToStream(path)
        .anyMatch(part -> part.equals("__MACOSX") || part.matches("\\.(?!\\.?$).*"));
  }

  @Override
  public void close() throws IOException {
    try (source) {
      zip.close();
    }
  }

  /** Unlike the JDK's reader, this one knows Deflate64, which Windows uses for large files. */
  private static final class Unzipper extends ZipArchiveInputStream {
    /** Whether it has needed bytes beyond the end of the input. */
    boolean ranOut;

    Unzipper(InputStream packed) {
      super(packed, "UTF-8", true, true);
      // It reads ahead and pushes back, so beneath this buffer a whole archive meets its end too.
      in =
          new PushbackInputStream(packed, 1 << 16) {
            @Override
            public int read() throws IOException {
              return noted(super.read());
            }

            @Override
            public int read(byte[] into, int start, int length) throws IOException {
              return noted(super.read(into, start, length));
            }
          };
    }

    boolean isFollowedByAnother() throws IOException {
      byte[] rest = in.readNBytes(4);
      return matches(rest, rest.length);
    }

    private int noted(int read) {
      ranOut |= read < 0;
      return read;
    }
  }

  /** The content of one file. Closing it leaves the archive open. */
  final class Entry extends BulkStream {
    /** Where it lies within the archive. */
    final String path;

    private final ZipArchiveEntry header;
    private final CRC32 checksum = new CRC32();
    private boolean mustBeLast;
    private boolean ended;
    private @Nullable IOException failure;

    private Entry(ZipArchiveEntry header) {
      this.header = header;
      path = pathOf(header);
    }

    /** Returns what messages call it. */
    String name() {
      return name + "/" + path;
    }

    @Override
    public int read(byte[] into, int start, int length) throws IOException {
      if (failure != null) {
        throw failure;
      }
      try {
        return ended ? -1 : unpack(into, start, length);
      } catch (IOException e) {
        failure = e;
        throw e;
      }
    }

    private int unpack(byte[] into, int start, int length) throws IOException {
      int read;
      try {
        read = zip.read(into, start, length);
      } catch (IOException | IndexOutOfBoundsException | IllegalArgumentException e) {
        throw explain(e);
      }
      if (read >= 0) {
        checksum.update(into, start, read);
      } else {
        finish();
      }
      return read;
    }

    /** The library checks no checksum, and may learn it only on its way to the next file. */
    private void finish() throws IOException {
      ended = true;
      advance();
      if (header.getCrc() != checksum.getValue()) {
        throw new IOException("the zip data is damaged: the checksum of " + path + " is wrong");
      }
      if (mustBeLast && upcoming != null) {
        throw InputErrors.of(
            name,
            "the archive holds several files, such as %s and %s; unpack the one that is meant"
                .formatted(path, pathOf(upcoming)));
      }
    }
  }
}
