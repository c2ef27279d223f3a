package io.cairn.internal.rdf.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableSet;
import com.google.common.hash.Hashing;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.StringHelper;
import org.apache.lucene.util.automaton.Automata;
import org.apache.lucene.util.automaton.Automaton;
import org.apache.lucene.util.automaton.CompiledAutomaton;
import org.apache.lucene.util.automaton.LevenshteinAutomata;
import org.apache.lucene.util.automaton.Operations;
import org.jspecify.annotations.Nullable;

/**
 * The term that stands for a whole name, so that a search can tell the individual called "Heat"
 * from one called "Body Heat" without reading either. Part of the format.
 *
 * <pre>
 * Term = 0x02 key (0x00 hash)?      no word starts so
 * </pre>
 *
 * <p>The key is the name's folded letters and digits with nothing between them, so "Spider-Man" and
 * "Spiderman" share it. The hash follows only if the name has accents or symbols, and tells "C++"
 * from "C#".
 */
public final class WholeName {
  private static final char MARK = 2;
  private static final char SEPARATOR = 0;

  /** A longer key is its start and a hash. */
  private static final int MAX_KEY = 48;

  private static final CharMatcher BLANK = CharMatcher.whitespace().or(CharMatcher.is('_'));

  /** What tells names with one key apart, or nothing for a plain one. */
  private final String suffix;

  private final List<String> keys;

  private WholeName(List<String> keys, String suffix) {
    this.keys = keys;
    this.suffix = suffix;
  }

  public static WholeName of(String name) {
    String strict =
        Normalizer.normalize(BLANK.removeFrom(name), Normalizer.Form.NFC)
            .toLowerCase(Locale.ROOT)
            .replace('’', '\'');
    List<String> keys =
        Folding.spellings(CharMatcher.anyOf("+#").trimTrailingFrom(Folding.normalize(name)));
    return new WholeName(
        keys.stream().map(WholeName::shortened).toList(),
        strict.equals(keys.get(0)) ? "" : SEPARATOR + hash(strict));
  }

  /**
   * Yields the terms of a name in UTF-8: of it all and, if it has one, of what precedes its
   * qualifier.
   */
  public static void terms(byte[] utf8, int from, Consumer<BytesRef> sink) {
    BytesRef plain = ofPlainAscii(utf8, from);
    if (plain != null) {
      sink.accept(plain);
      return;
    }
    String name = new String(utf8, from, utf8.length - from, UTF_8);
    for (String part : ImmutableSet.of(name, withoutQualifier(name))) {
      WholeName whole = of(part);
      if (!whole.keys.get(0).isEmpty() || !whole.suffix.isEmpty()) {
        whole.keys.forEach(key -> sink.accept(new BytesRef(MARK + key + whole.suffix)));
      }
    }
  }

  /** Returns the one term of a short name of letters, digits and spaces, as most are; or null. */
  private static @Nullable BytesRef ofPlainAscii(byte[] utf8, int from) {
    if (utf8.length - from > MAX_KEY) {
      return null;
    }
    BytesRef term = new BytesRef(1 + utf8.length - from);
    term.bytes[term.length++] = MARK;
    for (int at = from; at < utf8.length; at++) {
      if (Words.isAsciiBase(utf8[at])) {
        term.bytes[term.length++] = (byte) (utf8[at] | 0x20);
      } else if (utf8[at] != ' ' && utf8[at] != '_') {
        return null;
      }
    }
    return term.length > 1 ? term : null;
  }

  /** Returns "Heat" for "Heat (1995 film)". */
  public static String withoutQualifier(String name) {
    int at = name.endsWith(")") ? Math.max(name.lastIndexOf(" ("), name.lastIndexOf("_(")) : -1;
    return at > 0 ? name.substring(0, at) : name;
  }

  /** Returns the term of the names that are spelt just so, but for case and spaces. */
  public BytesRef exactTerm() {
    return new BytesRef(MARK + keys.get(0) + suffix);
  }

  /** Returns the terms of the plain names with the same letters. */
  public List<BytesRef> plainTerms() {
    return keys.stream()
        .filter(key -> !key.isEmpty())
        .map(key -> new BytesRef(MARK + key))
        .toList();
  }

  /** Tells whether a term has the key of a plain one. Such terms follow that one without a gap. */
  public static boolean hasLettersOf(BytesRef term, BytesRef plain) {
    return StringHelper.startsWith(term, plain)
        && (term.length == plain.length || term.bytes[term.offset + plain.length] == SEPARATOR);
  }

  /** Tells whether the key of a term has each of some numbers. */
  public static boolean hasNumbers(BytesRef term, List<String> numbers) {
    String key = Splitter.on(SEPARATOR).splitToList(term.utf8ToString()).get(0);
    return numbers.stream().allMatch(key::contains);
  }

  /** Tells whether another name starts with the letters of this one. */
  public boolean isStartOf(WholeName other) {
    return keys.stream()
        .anyMatch(key -> other.keys.stream().anyMatch(longer -> longer.startsWith(key)));
  }

  /** Returns how many chars the key has. */
  public int length() {
    return keys.get(0).length();
  }

  /** Returns what accepts the terms of the names that are at most one edit or swap away. */
  public CompiledAutomaton neighbours() {
    Automaton near =
        new LevenshteinAutomata(keys.get(0), true).toAutomaton(1, String.valueOf(MARK));
    Automaton suffix =
        Operations.optional(
            Operations.concatenate(Automata.makeChar(SEPARATOR), Automata.makeAnyString()));
    return new CompiledAutomaton(
        Operations.determinize(
            Operations.concatenate(near, suffix), Operations.DEFAULT_DETERMINIZE_WORK_LIMIT),
        false,
        false);
  }

  private static String shortened(String key) {
    return key.length() <= MAX_KEY
        ? key
        : key.substring(0, key.offsetByCodePoints(0, MAX_KEY / 4)) + hash(key);
  }

  private static String hash(String text) {
    return Long.toString(
        Hashing.murmur3_128().hashString(text, UTF_8).asLong() >>> 24, Character.MAX_RADIX);
  }
}
