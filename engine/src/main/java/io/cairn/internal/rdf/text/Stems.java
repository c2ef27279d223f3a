package io.cairn.internal.rdf.text;

import static java.util.Map.entry;

import com.google.common.base.CharMatcher;
import com.google.common.collect.ImmutableMap;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;
import org.tartarus.snowball.SnowballStemmer;
import org.tartarus.snowball.ext.ArabicStemmer;
import org.tartarus.snowball.ext.BasqueStemmer;
import org.tartarus.snowball.ext.CatalanStemmer;
import org.tartarus.snowball.ext.DanishStemmer;
import org.tartarus.snowball.ext.DutchStemmer;
import org.tartarus.snowball.ext.EnglishStemmer;
import org.tartarus.snowball.ext.FinnishStemmer;
import org.tartarus.snowball.ext.FrenchStemmer;
import org.tartarus.snowball.ext.GermanStemmer;
import org.tartarus.snowball.ext.GreekStemmer;
import org.tartarus.snowball.ext.HindiStemmer;
import org.tartarus.snowball.ext.HungarianStemmer;
import org.tartarus.snowball.ext.IndonesianStemmer;
import org.tartarus.snowball.ext.ItalianStemmer;
import org.tartarus.snowball.ext.NorwegianStemmer;
import org.tartarus.snowball.ext.PortugueseStemmer;
import org.tartarus.snowball.ext.RomanianStemmer;
import org.tartarus.snowball.ext.RussianStemmer;
import org.tartarus.snowball.ext.SpanishStemmer;
import org.tartarus.snowball.ext.SwedishStemmer;
import org.tartarus.snowball.ext.TurkishStemmer;

/**
 * The stems of one language, by Snowball. For one thread at a time.
 *
 * <p>A stem is indexed beside its word as {@code 0x01 language 0x01 stem}. No word starts so, and a
 * query word thus meets only the stems of the language in which it was stemmed.
 */
final class Stems {
  /** The first byte of every stem's term. All words sort above it. */
  static final char MARK = 1;

  private static final CharMatcher ASCII_LETTERS = CharMatcher.inRange('a', 'z');

  /** Digits, symbols, and the scripts from Thai on that none of the stemmers knows. */
  private static final CharMatcher NOT_IN_STEMS =
      CharMatcher.inRange('#', '9').or(CharMatcher.inRange('\u0e00', '\uffff'));

  private static final Map<String, Supplier<SnowballStemmer>> STEMMERS =
      Map.ofEntries(
          entry("ar", ArabicStemmer::new),
          entry("ca", CatalanStemmer::new),
          entry("da", DanishStemmer::new),
          entry("de", GermanStemmer::new),
          entry("el", GreekStemmer::new),
          entry("en", EnglishStemmer::new),
          entry("es", SpanishStemmer::new),
          entry("eu", BasqueStemmer::new),
          entry("fi", FinnishStemmer::new),
          entry("fr", FrenchStemmer::new),
          entry("hi", HindiStemmer::new),
          entry("hu", HungarianStemmer::new),
          entry("id", IndonesianStemmer::new),
          entry("it", ItalianStemmer::new),
          entry("nb", NorwegianStemmer::new),
          entry("nl", DutchStemmer::new),
          entry("no", NorwegianStemmer::new),
          entry("pt", PortugueseStemmer::new),
          entry("ro", RomanianStemmer::new),
          entry("ru", RussianStemmer::new),
          entry("sv", SwedishStemmer::new),
          entry("tr", TurkishStemmer::new));

  /** Endings that a stemmer knows only with their accents, by how they are typed without. */
  private static final ImmutableMap<String, List<String>> ACCENTED_ENDINGS =
      ImmutableMap.of(
          "es", List.of("ación", "ución", "logía", "logías"),
          "fr", List.of("ée", "ées", "ité", "ités", "ière", "ières"),
          "pt", List.of("ção", "ções", "ência", "ências", "ância", "ável", "ível"));

  private final String language;
  private final SnowballStemmer stemmer;

  private Stems(String language, SnowballStemmer stemmer) {
    this.language = language;
    this.stemmer = stemmer;
  }

  /** Returns the stems of a primary language, or null if it has no stemmer. */
  static @Nullable Stems of(String language) {
    Supplier<SnowballStemmer> stemmer = STEMMERS.get(language);
    return stemmer == null ? null : new Stems(language, stemmer.get());
  }

  static boolean exist(String language) {
    return STEMMERS.containsKey(language);
  }

  /**
   * Adds the terms of a normalized word's stems. Its endings are read with their accents, and also
   * in each of its folded spellings, so that someone who types none finds what they would with
   * them.
   */
  void add(String word, List<String> spellings, Collection<BytesRef> terms) {
    boolean english = language.equals(TextAnalyzer.ENGLISH);
    String folded = spellings.get(0);
    if (english ? !ASCII_LETTERS.matchesAllOf(folded) : NOT_IN_STEMS.matchesAnyOf(folded)) {
      return;
    }
    if (!english && !word.equals(folded)) {
      terms.add(term(word));
    }
    for (String ending : ACCENTED_ENDINGS.getOrDefault(language, List.of())) {
      if (word.endsWith(Folding.fold(ending))) {
        terms.add(term(word.substring(0, word.length() - ending.length()) + ending));
      }
    }
    spellings.forEach(spelling -> terms.add(term(spelling)));
  }

  private BytesRef term(String word) {
    stemmer.setCurrent(word);
    stemmer.stem();
    return Folding.term(MARK + language + MARK + Folding.fold(stemmer.getCurrent()));
  }
}
