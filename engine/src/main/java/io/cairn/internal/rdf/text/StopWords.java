package io.cairn.internal.rdf.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.lucene.analysis.CharArraySet;
import org.apache.lucene.analysis.WordlistLoader;
import org.apache.lucene.analysis.snowball.SnowballFilter;
import org.apache.lucene.util.IOUtils;

/**
 * The words that carry a sentence and say nothing of its subject, from Snowball's lists. They are
 * indexed and matched like any other. A score ignores them, and so do the lengths in the index.
 */
public final class StopWords {
  private static final ImmutableMap<String, String> LISTS =
      ImmutableMap.of(
          "en",
          "english",
          "de",
          "german",
          "es",
          "spanish",
          "fr",
          "french",
          "it",
          "italian",
          "nl",
          "dutch",
          "pt",
          "portuguese",
          "ru",
          "russian",
          "sv",
          "swedish");

  /** The verbs with which a request begins, as in "give me all rivers". */
  private static final Set<String> REQUESTS =
      Set.of("give", "show", "list", "find", "tell", "please", "can");

  private static final Map<String, CharArraySet> LOADED = new ConcurrentHashMap<>();

  private StopWords() {}

  /** Returns the normalized stop words of a primary language, which may have none. */
  static CharArraySet of(String language) {
    String name = LISTS.get(language);
    return name == null ? CharArraySet.EMPTY_SET : LOADED.computeIfAbsent(name, StopWords::load);
  }

  /**
   * Tells whether a normalized word is a stop word in text with a language tag, which may be empty.
   */
  public static boolean isOne(String word, String tag) {
    return of(TextAnalyzer.primary(tag)).contains(word);
  }

  private static CharArraySet load(String name) {
    try (Reader list =
        IOUtils.getDecodingReader(
            requireNonNull(SnowballFilter.class.getResourceAsStream(name + "_stop.txt")), UTF_8)) {
      return WordlistLoader.getSnowballWordSet(list);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Tells which normalized words of a query a score ignores. The query is taken for English, unless
   * it has two more stop words of another language. It keeps all words if none would be left.
   */
  public static BitSet in(List<String> words) {
    BitSet best = in(words, TextAnalyzer.ENGLISH);
    int toBeat = best.cardinality() + 1;
    for (String language : words.size() > toBeat + 1 ? LISTS.keySet() : Set.<String>of()) {
      BitSet stops = in(words, language);
      if (stops.cardinality() > toBeat) {
        best = stops;
        toBeat = stops.cardinality();
      }
    }
    // Before a stop word, as in "list of" or "show me", it is hardly what is looked for.
    if (words.size() > 2 && REQUESTS.contains(words.get(0)) && best.get(1)) {
      best.set(0);
    }
    return best.cardinality() == words.size() ? new BitSet() : best;
  }

  private static BitSet in(List<String> words, String language) {
    CharArraySet list = of(language);
    BitSet stops = new BitSet();
    for (int i = 0; i < words.size(); i++) {
      stops.set(i, list.contains(words.get(i)));
    }
    return stops;
  }
}
