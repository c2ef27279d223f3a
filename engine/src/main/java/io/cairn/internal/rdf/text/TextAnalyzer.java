package io.cairn.internal.rdf.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.cairn.internal.rdf.term.TermCodec;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.lucene.analysis.CharArrayMap;
import org.apache.lucene.analysis.CharArraySet;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * Turns text into the terms of the index, and the word of a query into the terms that it matches. A
 * word has its {@linkplain Folding#spellings spellings} and their {@linkplain Stems stems}, and two
 * words match if they share a term. Text with no language tag is taken for English. For one thread
 * at a time.
 */
public final class TextAnalyzer {
  public static final String ENGLISH = "en";

  /** Stands for all languages that have no stemmer. */
  private static final String UNSTEMMED = "und";

  private static final int MAX_REMEMBERED = 50_000;

  /** Takes the positions of a value in order, each followed by its distinct terms. */
  public interface Sink {
    void nextPosition(boolean isStopWord);

    /** Takes a term, which is valid during the call, and the chars that it came from. */
    void term(BytesRef term, int start, int end);
  }

  private record Analyzed(List<BytesRef> terms, boolean isStopWord) {}

  private final Map<String, Language> byTag = new HashMap<>();
  private final Map<String, Language> byName = new HashMap<>();
  private final BytesRef serial = new BytesRef(new byte[Folding.MAX_BYTES]);
  private char[] chars = {};

  /**
   * Tells a word as it is spelt from a stem or a whole name, which start with a control character.
   */
  public static boolean isSpelling(BytesRef term) {
    return (term.bytes[term.offset] & 0xFF) > ' ';
  }

  /** Returns the languages that have been met, as {@link #forms} takes them. */
  public Set<String> languages() {
    return Collections.unmodifiableSet(byName.keySet());
  }

  /** Analyzes the lexical form of an encoded literal. */
  public void literal(byte[] literal, Sink sink) {
    analyze(literal, TermCodec.textStart(literal, 0), TermCodec.language(literal), sink);
  }

  /** Analyzes UTF-8 from a place to its end. The tag may be empty. */
  public void analyze(byte[] utf8, int from, String tag, Sink sink) {
    chars = ArrayUtil.grow(chars, utf8.length - from);
    int length = utf8.length - from;
    int bits = 0;
    for (int i = 0; i < length; i++) {
      bits |= utf8[from + i];
      chars[i] = (char) utf8[from + i];
    }
    if (bits < 0) {
      // The percent-escapes of an IRI may stand for bytes that are not UTF-8.
      String text = new String(utf8, from, length, UTF_8);
      length = text.length();
      text.getChars(0, length, chars, 0);
    }
    Language language = language(tag);
    language.sink = sink;
    Words.scan(chars, length, language);
    language.sink = null;
  }

  /** Returns the terms that a normalized word of a query matches in text of some languages. */
  public List<BytesRef> forms(String word, Collection<String> tags) {
    Set<BytesRef> forms = new LinkedHashSet<>();
    for (String tag : tags.isEmpty() ? List.of(ENGLISH) : tags) {
      forms.addAll(language(tag).analyze(word).terms);
    }
    // In English, whoever has a spelling has its stem, and one list is quicker to read than two.
    if (tags.stream().allMatch(ENGLISH::equals)
        && !forms.stream().allMatch(TextAnalyzer::isSpelling)) {
      forms.removeIf(TextAnalyzer::isSpelling);
    }
    return List.copyOf(forms);
  }

  /** Returns "pt" for "pt-BR", and English for no tag. */
  static String primary(String tag) {
    int dash = tag.indexOf('-');
    return tag.isEmpty()
        ? ENGLISH
        : (dash < 0 ? tag : tag.substring(0, dash)).toLowerCase(Locale.ROOT);
  }

  /** Returns the language that text with a tag counts as, among the {@link #languages}. */
  public static String languageOf(String tag) {
    String primary = primary(tag);
    return Stems.exist(primary) ? primary : UNSTEMMED;
  }

  private Language language(String tag) {
    Language language = byTag.get(tag);
    if (language == null) {
      language = byName.computeIfAbsent(languageOf(tag), Language::new);
      byTag.put(tag, language);
    }
    return language;
  }

  /** Analyzes the words of one language, each distinct one once. */
  private final class Language implements Words.Sink {
    private final @Nullable Stems stems;
    private final CharArraySet stopWords;
    private final CharArrayMap<Analyzed> remembered = new CharArrayMap<>(32, false);
    private List<BytesRef> atPosition = List.of();
    private boolean hasPosition;
    @Nullable Sink sink;

    Language(String name) {
      this.stems = Stems.of(name);
      this.stopWords = StopWords.of(name);
    }

    @Override
    public void word(int start, int end, boolean joined) {
      Sink out = requireNonNull(sink);
      if (readSerial(start, end)) {
        hasPosition = true;
        atPosition = List.of();
        out.nextPosition(false);
        out.term(serial, start, end);
        return;
      }
      Analyzed word = lookUp(start, end);
      atPosition = word.terms;
      hasPosition = !atPosition.isEmpty();
      if (hasPosition) {
        out.nextPosition(word.isStopWord);
      }
      for (int i = 0; i < atPosition.size(); i++) {
        out.term(atPosition.get(i), start, end);
      }
    }

    @Override
    public void variant(int start, int end) {
      for (BytesRef term : lookUp(start, end).terms) {
        if (hasPosition && !atPosition.contains(term)) {
          requireNonNull(sink).term(term, start, end);
        }
      }
    }

    /** A word in ASCII with a digit has one term, and is too seldom repeated to be remembered. */
    private boolean readSerial(int start, int end) {
      boolean hasDigit = false;
      if (end - start > Folding.MAX_BYTES) {
        return false;
      }
      for (int at = start; at < end; at++) {
        if (chars[at] >= 0x80) {
          return false;
        }
        hasDigit |= chars[at] <= '9';
        serial.bytes[at - start] = (byte) (chars[at] | 0x20);
      }
      serial.length = end - start;
      return hasDigit;
    }

    private Analyzed lookUp(int start, int end) {
      Analyzed word = remembered.get(chars, start, end - start);
      if (word == null) {
        word = analyze(Folding.normalize(new String(chars, start, end - start)));
        if (remembered.size() == MAX_REMEMBERED) {
          remembered.clear();
        }
        if (end - start <= Folding.MAX_BYTES) {
          remembered.put(Arrays.copyOfRange(chars, start, end), word);
        }
      }
      return word;
    }

    Analyzed analyze(String word) {
      List<String> spellings = Folding.spellings(word);
      if (spellings.get(0).isEmpty()) {
        return new Analyzed(List.of(), false);
      }
      Set<BytesRef> terms = new LinkedHashSet<>(4);
      spellings.forEach(spelling -> terms.add(Folding.term(spelling)));
      if (stems != null) {
        stems.add(word, spellings, terms);
      }
      return new Analyzed(List.copyOf(terms), stopWords.contains(word));
    }
  }
}
