package io.cairn.internal.rdf.text;

import com.google.common.collect.ImmutableSet;
import java.util.ArrayList;
import java.util.List;

/**
 * The term that stands for all words of one name in their order, so that a search can tell the
 * individual called "Heat" from one called "Body Heat" without reading either. Part of the format.
 *
 * <pre>
 * Term = 0x02 hash:6        no word starts so
 * </pre>
 */
public final class WholeName {
  private static final byte MARK = 2;
  private static final int HASH_BYTES = 6;
  private static final long FNV_BASIS = 0xcbf29ce484222325L;
  private static final long FNV_PRIME = 0x100000001b3L;

  private long hash = FNV_BASIS;

  /** Returns the term of a name's folded words. */
  public static byte[] of(List<String> words) {
    WholeName name = new WholeName();
    for (String word : words) {
      byte[] term = Words.term(word);
      name.add(term, term.length);
    }
    return name.term();
  }

  /** Returns the terms of a name: of what precedes its qualifier, if it has one, and of it all. */
  public static List<byte[]> terms(byte[] utf8, int from) {
    List<byte[]> terms = new ArrayList<>();
    for (int end : ImmutableSet.of(qualifierStart(utf8, from), utf8.length)) {
      WholeName name = new WholeName();
      Words.split(utf8, from, end, Words.newBuffer(), name::add);
      if (!name.isEmpty()) {
        terms.add(name.term());
      }
    }
    return terms;
  }

  /** Returns where a qualifier starts, as in "Heat (1995 film)", or the end if there is none. */
  public static int qualifierStart(byte[] utf8, int from) {
    if (utf8.length > from && utf8[utf8.length - 1] == ')') {
      for (int at = utf8.length - 2; at > from; at--) {
        if (utf8[at] == '(' && (utf8[at - 1] == ' ' || utf8[at - 1] == '_')) {
          return at;
        }
      }
    }
    return utf8.length;
  }

  /** Takes the term of the next word. */
  public void add(byte[] word, int length) {
    for (int i = 0; i < length; i++) {
      hash = (hash ^ (word[i] & 0xFF)) * FNV_PRIME;
    }
    hash = (hash ^ ' ') * FNV_PRIME;
  }

  public boolean isEmpty() {
    return hash == FNV_BASIS;
  }

  /** Returns the term of the words so far. */
  public byte[] term() {
    byte[] term = new byte[1 + HASH_BYTES];
    term[0] = MARK;
    for (int i = 1; i < term.length; i++) {
      term[i] = (byte) ((hash ^ (hash >>> 48)) >>> (Byte.SIZE * (i - 1)));
    }
    return term;
  }

  /** Starts another name. */
  public void clear() {
    hash = FNV_BASIS;
  }
}
