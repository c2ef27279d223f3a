package io.cairn.internal.rdf.text;

import static java.util.Map.entry;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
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
public final class Stems {
  /** The first byte of every stem's term. All words sort above it. */
  public static final char MARK = 1;

  private static final int MAX_REMEMBERED = 50_000;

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

  private final String language;
  private final SnowballStemmer stemmer;
  private final Map<String, byte[]> remembered = new HashMap<>();

  private Stems(String language, SnowballStemmer stemmer) {
    this.language = language;
    this.stemmer = stemmer;
  }

  /** Returns the stems for a language tag, or null if its language has no stemmer. */
  public static @Nullable Stems of(String tag) {
    int dash = tag.indexOf('-');
    String language = (dash < 0 ? tag : tag.substring(0, dash)).toLowerCase(Locale.ROOT);
    Supplier<SnowballStemmer> stemmer = STEMMERS.get(language);
    return stemmer == null ? null : new Stems(language, stemmer.get());
  }

  /** Returns the tag's primary language. */
  public String language() {
    return language;
  }

  /** Returns the term of a folded word's stem. Folding comes first, so accents never matter. */
  public byte[] term(String folded) {
    byte[] term = remembered.get(folded);
    if (term == null) {
      stemmer.setCurrent(folded);
      stemmer.stem();
      term = Words.term(MARK + language + MARK + stemmer.getCurrent());
      if (remembered.size() == MAX_REMEMBERED) {
        remembered.clear();
      }
      remembered.put(folded, term);
    }
    return term;
  }
}
