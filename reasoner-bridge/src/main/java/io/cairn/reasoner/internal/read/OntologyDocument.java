package io.cairn.reasoner.internal.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.collect.ImmutableList;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.apache.commons.io.ByteOrderMark;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.XZInputStream;

/**
 * The text of a file or a web resource, unpacked and decoded.
 *
 * @param name what to call it in a message
 * @param location what its relative IRIs resolve against
 */
record OntologyDocument(String name, URI location, String text) {
  static final int MAX_BYTES = 1 << 30;

  private static final Duration TIMEOUT = Duration.ofSeconds(60);
  private static final String ACCEPT =
      "application/rdf+xml, text/turtle, application/owl+xml, application/ld+json;q=0.9, */*;q=0.1";
  private static final Pattern XML_ENCODING =
      Pattern.compile("\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"']([\\w.:-]+)");

  /** UTF-32LE stands before UTF-16LE, whose mark begins its own. */
  private static final ImmutableList<ByteOrderMark> MARKS =
      ImmutableList.of(
          ByteOrderMark.UTF_8,
          ByteOrderMark.UTF_32LE,
          ByteOrderMark.UTF_32BE,
          ByteOrderMark.UTF_16LE,
          ByteOrderMark.UTF_16BE);

  static OntologyDocument read(Path file, int maxBytes) {
    String name = file.toString();
    if (Files.isDirectory(file)) {
      throw error(name, 0, "is a folder, not a file", null);
    }
    try (InputStream in = Files.newInputStream(file)) {
      return read(name, file.toAbsolutePath().normalize().toUri(), in, maxBytes);
    } catch (NoSuchFileException e) {
      throw error(name, 0, "no such file", e);
    } catch (AccessDeniedException e) {
      throw error(name, 0, "permission denied", e);
    } catch (IOException e) {
      throw error(name, 0, "cannot be read: " + reason(e), e);
    }
  }

  private static OntologyDocument read(String name, URI location, InputStream in, int maxBytes)
      throws IOException {
    // A pipe cannot say how much is available, which the buffered and unpacking streams ask.
    byte[] bytes = unpack(in.readNBytes(maxBytes), maxBytes);
    if (bytes.length == maxBytes) {
      throw error(name, 0, "exceeds the limit of " + (maxBytes >> 20) + " MiB", null);
    }
    return new OntologyDocument(name, location, decode(name, bytes));
  }

  static OntologyDocument fetch(URI location) {
    String name = location.toString();
    HttpClient client =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NORMAL)
            .build();
    try {
      HttpResponse<InputStream> response =
          client.send(
              HttpRequest.newBuilder(location).header("Accept", ACCEPT).timeout(TIMEOUT).build(),
              HttpResponse.BodyHandlers.ofInputStream());
      try (InputStream body = response.body()) {
        if (response.statusCode() != 200) {
          throw error(name, 0, "the server answered with status " + response.statusCode(), null);
        }
        return read(name, response.uri(), body, MAX_BYTES);
      }
    } catch (IOException | IllegalArgumentException e) {
      throw error(name, 0, "cannot be fetched: " + reason(e), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CairnException(Kind.CANCELLED, name + ": interrupted while fetching", e);
    }
  }

  boolean isLocal() {
    return "file".equals(location.getScheme());
  }

  /** Returns a failure at a line of this document, or in all of it if the line is not positive. */
  CairnException error(long line, String problem, @Nullable Throwable cause) {
    return error(name, line, problem, cause);
  }

  private static CairnException error(
      String name, long line, String problem, @Nullable Throwable cause) {
    String where = line > 0 ? name + ":" + line : name;
    return new CairnException(Kind.INPUT, where + ": " + problem, cause);
  }

  /** Returns the gist of a library's message, which can run to pages. */
  static String reason(Throwable failure) {
    String message = failure.getMessage();
    if (message == null || message.isBlank()) {
      return failure instanceof EOFException
          ? "it ends too early"
          : failure.getClass().getSimpleName();
    }
    return Ascii.truncate(CharMatcher.whitespace().trimAndCollapseFrom(message, ' '), 200, "...");
  }

  private static byte[] unpack(byte[] bytes, int maxBytes) throws IOException {
    var packed = new ByteArrayInputStream(bytes);
    if (ZipArchiveInputStream.matches(bytes, bytes.length)) {
      return onlyEntry(new ZipInputStream(packed, ISO_8859_1), maxBytes);
    }
    try (InputStream in =
        GzipCompressorInputStream.matches(bytes, bytes.length)
            ? new GZIPInputStream(packed)
            : BZip2CompressorInputStream.matches(bytes, bytes.length)
                ? new BZip2CompressorInputStream(packed, true)
                : XZCompressorInputStream.matches(bytes, bytes.length)
                    ? new XZInputStream(packed)
                    : packed) {
      return in.readNBytes(maxBytes);
    }
  }

  private static byte[] onlyEntry(ZipInputStream zip, int maxBytes) throws IOException {
    try (zip) {
      byte[] content = null;
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        if (entry.isDirectory() || entry.getName().startsWith("__MACOSX/")) {
          continue;
        }
        if (content != null) {
          throw new IOException("the archive holds several files; unpack it first");
        }
        content = zip.readNBytes(maxBytes);
      }
      return content == null ? new byte[0] : content;
    }
  }

  private static String decode(String name, byte[] bytes) {
    ByteOrderMark mark =
        MARKS.stream()
            .filter(m -> bytes.length >= m.length())
            .filter(m -> Arrays.equals(bytes, 0, m.length(), m.getBytes(), 0, m.length()))
            .findFirst()
            .orElse(null);
    Charset charset = mark == null ? unmarked(name, bytes) : Charset.forName(mark.getCharsetName());
    ByteBuffer in = ByteBuffer.wrap(bytes).position(mark == null ? 0 : mark.length());
    CharBuffer out = CharBuffer.allocate(bytes.length);
    boolean malformed = charset.newDecoder().decode(in, out, true).isError();
    String text = out.flip().toString();
    if (malformed) {
      int line = CharMatcher.is('\n').countIn(text) + 1;
      throw error(name, line, "is not " + charset + " text; save the file as UTF-8", null);
    }
    return text;
  }

  private static Charset unmarked(String name, byte[] bytes) {
    // Every syntax begins with an ASCII character, which has a zero byte in UTF-16.
    if (bytes.length >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) {
      return bytes[0] == 0 ? UTF_16BE : UTF_16LE;
    }
    Matcher declared =
        XML_ENCODING.matcher(new String(bytes, 0, Math.min(bytes.length, 512), ISO_8859_1));
    // A declaration that can be read bytewise is not in UTF-16, whatever it says.
    if (!declared.lookingAt() || Ascii.toUpperCase(declared.group(1)).startsWith("UTF")) {
      return UTF_8;
    }
    try {
      return Charset.forName(declared.group(1));
    } catch (IllegalArgumentException e) {
      throw error(name, 1, "unknown encoding " + declared.group(1), e);
    }
  }
}
