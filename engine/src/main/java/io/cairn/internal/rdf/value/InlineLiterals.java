package io.cairn.internal.rdf.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.primitives.Bytes;
import com.google.common.primitives.Longs;
import io.cairn.internal.rdf.term.TermCodec;
import org.apache.jena.sparql.expr.NodeValue;

/** The literals that fit in an {@linkplain Ids id}, from which they come back exactly as given. */
public final class InlineLiterals {
  private static final int INTEGER = 3;
  private static final long BIAS = 1L << 59;
  private static final byte[] INTEGER_PREFIX = TermCodec.prefixOf(NodeValue.nvONE.asNode());

  private InlineLiterals() {}

  /** Returns the id of an encoded term, or {@link Ids#UNBOUND} if it cannot be inline. */
  public static long id(byte[] bytes, int start, int length) {
    if (bytes[start] != INTEGER_PREFIX[0] || length > 18) {
      return Ids.UNBOUND;
    }
    String text = new String(bytes, start + 1, length - 1, UTF_8);
    Long value = Longs.tryParse(text);
    return value != null && value.toString().equals(text) ? ofInteger(value) : Ids.UNBOUND;
  }

  /** Returns the id of an {@code xsd:integer} of at most 17 digits. */
  public static long ofInteger(long value) {
    return Ids.of(INTEGER, value + BIAS);
  }

  /** Returns the encoded term of an inline id. */
  public static byte[] term(long id) {
    return Bytes.concat(INTEGER_PREFIX, Long.toString(Ids.payload(id) - BIAS).getBytes(UTF_8));
  }
}
