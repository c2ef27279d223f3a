package io.cairn.internal.search.rank;

import com.google.common.collect.Comparators;
import com.google.common.collect.Iterables;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.ScoredSet;
import io.cairn.internal.facts.text.Keywords;
import io.cairn.internal.facts.text.TextConcept;
import io.cairn.internal.facts.text.TextQuery;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.text.StopWords;
import io.cairn.internal.rdf.text.TextAnalyzer;
import io.cairn.internal.rdf.text.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.apache.lucene.util.BytesRef;

/**
 * Pseudo-relevance feedback, after Lavrenko and Croft's relevance model: the words that the best
 * results use are likely to be those of the subject, although the query lacks them.
 */
final class Feedback {
  /** How many of the best results are read, and how many of their words are taken. */
  static final int SOURCES = 5;

  private static final int WORDS = 20;

  /** A result counts by this power of its score, since the scores of the best differ little. */
  private static final double SHARPNESS = 4;

  /** The text of one individual says little of any one subject if it is longer than this. */
  private static final int MOST_BYTES = 1 << 16;

  /** A word, under the first of its spellings, and its probability in the model. */
  private static final class Candidate {
    String word;
    double probability;

    Candidate(String word) {
      this.word = word;
    }
  }

  private record Word(String text, String tag) {}

  private final TextAnalyzer analyzer = new TextAnalyzer();
  private final ReadContext reading;
  private final Keywords keywords;
  private final ValueWeights weights;
  private final Map<BytesRef, Candidate> byStem = new HashMap<>();
  private final Map<Word, Candidate> byWord = new HashMap<>();

  private Feedback(ReadContext reading, Keywords keywords) {
    this.reading = reading;
    this.keywords = keywords;
    this.weights = new ValueWeights(reading, keywords.filter());
  }

  /**
   * Returns the query for the words that mark some results, which come the best first. None of its
   * words is essential.
   */
  static TextConcept of(ReadContext reading, Keywords keywords, Corpus corpus, ScoredSet best) {
    Feedback model = new Feedback(reading, keywords);
    for (int i = 0; i < Math.min(SOURCES, best.size()); i++) {
      model.add(best.members()[i], Math.pow(best.scores()[i], SHARPNESS));
    }
    return keywords.text().withQuery(TextQuery.or(model.likeliest(corpus)));
  }

  private void add(int individual, double score) {
    List<Word> words = score > 0 ? wordsOf(individual) : List.of();
    Map<Candidate, Integer> counts = new HashMap<>();
    for (Word word : words) {
      counts.merge(byWord.computeIfAbsent(word, this::candidateOf), 1, Integer::sum);
    }
    counts.forEach((candidate, count) -> candidate.probability += score * count / words.size());
  }

  /** Names are left out: their words would bring namesakes, and not the same subject. */
  private List<Word> wordsOf(int individual) {
    List<Word> words = new ArrayList<>();
    long bytes = 0;
    for (Literal value : reading.records().literals(individual, Keys.ABSENT)) {
      reading.tick();
      bytes += value.term().length;
      if (bytes > MOST_BYTES) {
        return List.of();
      }
      if (keywords.filter().accepts(value)
          && !TermCodec.isTyped(value.term()[0])
          && !weights.isName(value.relation())
          && weights.of(value.relation()) > 0) {
        Node literal = value.node();
        Words.split(literal.getLiteralLexicalForm()).stream()
            .map(Words.Word::text)
            .filter(
                word -> word.length() > 2 && !StopWords.isOne(word, literal.getLiteralLanguage()))
            .forEach(word -> words.add(new Word(word, literal.getLiteralLanguage())));
      }
    }
    return words;
  }

  private Candidate candidateOf(Word word) {
    List<BytesRef> forms = analyzer.forms(word.text, List.of(word.tag));
    Candidate candidate =
        byStem.computeIfAbsent(
            Iterables.getLast(forms, new BytesRef(word.text)), unused -> new Candidate(word.text));
    candidate.word = Comparators.min(candidate.word, word.text);
    return candidate;
  }

  private List<TextQuery> likeliest(Corpus corpus) {
    Corpus.Totals totals = corpus.totals();
    Map<Candidate, Double> worth = new HashMap<>();
    byStem.forEach(
        (stem, candidate) ->
            worth.put(candidate, candidate.probability * totals.idf(corpus.frequency(stem))));
    return worth.entrySet().stream()
        .sorted(
            Map.Entry.<Candidate, Double>comparingByValue()
                .reversed()
                .thenComparing(entry -> entry.getKey().word))
        .limit(WORDS)
        .map(Map.Entry::getKey)
        .<TextQuery>map(
            candidate ->
                new TextQuery.Weighted(
                    TextQuery.Phrase.of(candidate.word), candidate.probability / (SOURCES + 1)))
        .toList();
  }
}
