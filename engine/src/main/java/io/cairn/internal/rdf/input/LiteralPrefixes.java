package io.cairn.internal.rdf.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cairn.internal.rdf.term.TermCodec;
import java.util.Arrays;
import org.apache.jena.datatypes.BaseDatatype;
import org.apache.jena.graph.NodeFactory;

/**
 * Remembers {@link TermCodec#prefixOf} for language tags and datatypes, so that Jena decides how
 * they are normalised without a node being made for each literal.
 */
final class LiteralPrefixes {
  private static final int SLOTS = 256;

  private final byte[][] keys = new byte[SLOTS][];
  private final byte[][] prefixes = new byte[SLOTS][];

  /** Returns the prefix for a tag with its {@code @}, or for an encoded datatype IRI. */
  byte[] of(byte[] bytes, int start, int end) {
    int slot = TermCodec.hash(bytes, start, end - start) & (SLOTS - 1);
    byte[] key = keys[slot];
    if (key == null || !Arrays.equals(key, 0, key.length, bytes, start, end)) {
      String text = new String(bytes, start + 1, end - start - 1, UTF_8);
      prefixes[slot] =
          TermCodec.prefixOf(
              bytes[start] == '@'
                  ? NodeFactory.createLiteralLang("", text)
                  : NodeFactory.createLiteralDT("", new BaseDatatype(text)));
      keys[slot] = Arrays.copyOfRange(bytes, start, end);
    }
    return prefixes[slot];
  }
}
