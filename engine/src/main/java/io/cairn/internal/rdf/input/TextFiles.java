package io.cairn.internal.rdf.input;

import io.cairn.CairnException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Reads queries, patches and other text as RDF files are read: compressed or not, and with or
 * without a byte-order mark. A zip archive must hold one file. A null encoding means UTF-8 or
 * UTF-16. Every failure, also of a returned reader's {@code read}, is a {@link CairnException} that
 * names the place.
 */
public final class TextFiles {
  private static final int MAX_LENGTH = 64 << 20;

  private TextFiles() {}

  /** Returns the text of a file, which may have up to 64 Mi characters. */
  public static String read(Path file, @Nullable Charset encoding) {
    try (InputStream in = openFile(file)) {
      return read(in, file.toString(), encoding);
    } catch (IOException e) {
      throw InputErrors.of(file, e);
    }
  }

  /** Returns the text of a stream, and leaves the stream open. */
  public static String read(InputStream in, String name, @Nullable Charset encoding) {
    return read(in, name, encoding, InputErrors.NAME_ENCODING, MAX_LENGTH);
  }

  /** Returns the text of a stream for which no option can state an encoding, and leaves it open. */
  public static String readUpTo(InputStream in, String name, int maxLength) {
    return read(in, name, null, "save the file as UTF-8", maxLength);
  }

  private static String read(
      InputStream in, String name, @Nullable Charset encoding, String remedy, int maxLength) {
    try (TextReader text = reader(new MeteredStream(in), name, encoding, remedy)) {
      text.allow(maxLength, "the text exceeds the limit of " + (maxLength >> 20) + " MiB");
      return text.readAll();
    } catch (IOException e) {
      throw InputErrors.of(name, e);
    }
  }

  /** Opens a file of any length. */
  public static Reader open(Path file, @Nullable Charset encoding) {
    InputStream in = openFile(file);
    try {
      return open(in, file.toString(), encoding);
    } catch (RuntimeException e) {
      IOUtils.closeWhileHandlingException(in);
      throw e;
    }
  }

  /** Opens a stream of any length. Closing the reader closes the stream. */
  public static Reader open(InputStream in, String name, @Nullable Charset encoding) {
    return reader(in, name, encoding, InputErrors.NAME_ENCODING);
  }

  private static TextReader reader(
      InputStream in, String name, @Nullable Charset encoding, String remedy) {
    var input = new DecodedInput(in, name, encoding, remedy);
    if (!input.isZip()) {
      return new TextReader(input.bytes(), name, 1, remedy);
    }
    ZipArchive archive = input.unzip();
    ZipArchive.Entry entry = archive.onlyFile();
    var file =
        new FilterInputStream(entry) {
          @Override
          public void close() throws IOException {
            archive.close();
          }
        };
    return new TextReader(
        new DecodedInput(file, entry.name(), encoding, remedy).bytes(), entry.name(), 1, remedy);
  }

  private static InputStream openFile(Path file) {
    if (Files.isDirectory(file)) {
      throw InputErrors.of(file, "this is a folder, not a file");
    }
    try {
      return Files.newInputStream(file);
    } catch (IOException e) {
      throw InputErrors.of(file, e);
    }
  }
}
