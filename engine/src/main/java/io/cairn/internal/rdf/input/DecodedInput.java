package io.cairn.internal.rdf.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.ImmutableList;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The text of a file or stream: decompressed, in UTF-8, and without a byte-order mark. */
final class DecodedInput implements Closeable {
  private static final int HEAD_LENGTH = 32 << 10;

  /** In the order to try them: UTF-32LE's mark begins with UTF-16LE's. */
  private static final ImmutableList<Charset> UNICODE =
      ImmutableList.of(
          UTF_8, Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE);

  private static final Pattern XML_ENCODING =
      Pattern.compile("\\s*+<\\?xml\\s[^>]{0,200}?encoding\\s*+=\\s*+[\"']([A-Za-z][\\w.-]*+)");

  private final String name;
  private final String remedy;
  private final boolean zip;
  private final @Nullable String archive;
  private final PeekedStream text;

  /**
   * Takes over {@code raw}, which is closed with this.
   *
   * @param remedy what a message advises if the text cannot be decoded
   */
  DecodedInput(InputStream raw, String name, @Nullable Charset stated, String remedy) {
    this.name = name;
    this.remedy = remedy;
    PeekedStream bytes = Compression.unpack(raw, name, HEAD_LENGTH);
    String head = bytes.head();
    zip = ZipArchive.begins(head);
    archive = Compression.otherArchive(head);
    Charset marked =

        // Most text starts in ASCII, and no mark does.
        head.isEmpty() || (head.charAt(0) > 0 && head.charAt(0) < 0x80)
            ? null
            : UNICODE.stream().filter(c -> head.startsWith(mark(c))).findFirst().orElse(null);
    if (marked != null) {
      bytes.drop(mark(marked).length());
    }
    Charset encoding = marked != null ? marked : unmarkedEncoding(head, stated);
    if (!zip && !encoding.equals(UTF_8)) {
      text =
          new PeekedStream(
              new Transcoding(new DecodingReader(bytes, encoding, remedy)), HEAD_LENGTH);
    } else {
      text = marked == null ? bytes : new PeekedStream(bytes, HEAD_LENGTH);
    }
  }

  String name() {
    return name;
  }

  /** Returns the start of the text, one character for each byte. */
  String head() {
    return text.head();
  }

  /** Tells whether the head is the whole text. */
  boolean isShort() {
    return text.isWhole();
  }

  /** Tells whether reading the head failed, as reading the text then will. */
  boolean isDamaged() {
    return text.hasFailed();
  }

  /** Tells whether this is no text but a zip archive. */
  boolean isZip() {
    return zip;
  }

  /** Returns the files of the zip archive that this is. Closing either closes the input. */
  ZipArchive unzip() {
    return new ZipArchive(text, name);
  }

  /** Returns the text. Its bytes have yet to be checked for being UTF-8. */
  InputStream bytes() {
    if (zip) {
      throw InputErrors.of(name, "this is a zip archive within another; unpack it first");
    }
    if (archive != null) {
      throw InputErrors.of(
          name,
          "this is a " + archive + " archive; unpack it first, or use gzip, bzip2, xz or zip");
    }
    return text;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }

  private static String mark(Charset encoding) {
    return new String("\uFEFF".getBytes(encoding), ISO_8859_1);
  }

  private Charset unmarkedEncoding(String head, @Nullable Charset stated) {
    // Every syntax begins with ASCII, which UTF-16 pads with zeros.
    if (head.length() >= 4 && (stated == null || stated.equals(UTF_16))) {
      if (head.charAt(0) != 0 && head.charAt(1) == 0 && head.charAt(2) != 0) {
        return UTF_16LE;
      }
      if (head.charAt(0) == 0 && head.charAt(1) != 0 && head.charAt(2) == 0) {
        return UTF_16BE;
      }
    }
    if (stated != null) {
      return stated;
    }
    Matcher declaration = XML_ENCODING.matcher(head);
    if (!declaration.lookingAt()) {
      return UTF_8;
    }
    String declared = declaration.group(1);
    // A declaration that could be read as ASCII is not in UTF-16, whatever it claims.
    if (declared.toUpperCase(Locale.ROOT).startsWith("UTF")) {
      return UTF_8;
    }
    if (!Charset.isSupported(declared)) {
      throw InputErrors.at(name, 1, "the encoding " + declared + " is unknown; " + remedy);
    }
    return Charset.forName(declared);
  }

  /** Turns characters into UTF-8, and hands on all that precede a failure. */
  private static final class Transcoding extends BulkStream {
    private final Reader in;
    private final CharsetEncoder encoder = UTF_8.newEncoder();
    private final CharBuffer chars = CharBuffer.allocate(1 << 13);
    private final ByteBuffer bytes = ByteBuffer.allocate(3 << 13).flip();

    Transcoding(Reader in) {
      this.in = in;
    }

    @Override
    public int read(byte[] into, int start, int length) throws IOException {
      while (!bytes.hasRemaining()) {
        if (in.read(chars) < 0) {
          return -1;
        }
        if (encoder.encode(chars.flip(), bytes.clear(), false).isError()) {
          throw new IOException("the text holds half of a UTF-16 surrogate pair");
        }
        chars.compact();
        bytes.flip();
      }
      int count = Math.min(length, bytes.remaining());
      bytes.get(into, start, count);
      return count;
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
