package io.cairn.internal.rdf.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/**
 * The label under which a stored blank node is written out. It is valid in every syntax, can be
 * turned back, and by its check value is not mistaken for a label that someone else chose.
 *
 * <pre>
 * Written = "cairn-" Byte* "-" Check
 * Byte    = [A-Za-z0-9] | "_" Hex Hex     a byte of the stored label's UTF-8
 * Check   = Hex{8}                        the CRC-32 of those bytes
 * </pre>
 */
public final class BlankNodeLabels {
  private static final String PREFIX = "cairn-";
  private static final Pattern WRITTEN = Pattern.compile(PREFIX + "(\\w*+)-[0-9a-f]{8}");
  private static final HexFormat HEX = HexFormat.of();

  private BlankNodeLabels() {}

  /** Returns the written form of a stored label, without {@code _:}. */
  public static String encode(String stored) {
    byte[] bytes = stored.getBytes(UTF_8);
    var written = new StringBuilder(PREFIX);
    for (byte b : bytes) {
      if (b > 0 && Character.isLetterOrDigit(b)) {
        written.append((char) b);
      } else {
        HEX.toHexDigits(written.append('_'), b);
      }
    }
    var check = new CRC32();
    check.update(bytes);
    return written.append('-').append(HEX.toHexDigits((int) check.getValue())).toString();
  }

  /** Returns the stored label that {@link #encode} turns into {@code written}, if there is one. */
  public static Optional<String> decode(String written) {
    Matcher form = WRITTEN.matcher(written);
    if (!form.matches()) {
      return Optional.empty();
    }
    try {
      String stored = URLDecoder.decode(form.group(1).replace('_', '%'), UTF_8);
      return encode(stored).equals(written) ? Optional.of(stored) : Optional.empty();
    } catch (IllegalArgumentException brokenEscape) {
      return Optional.empty();
    }
  }
}
