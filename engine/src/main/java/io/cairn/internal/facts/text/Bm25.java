package io.cairn.internal.facts.text;

import com.google.common.base.Suppliers;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.text.TextQuery.Leaf;
import io.cairn.internal.facts.text.TextQuery.Phrase;
import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.store.Segment;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.rdf.text.WholeName;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Term;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * Scores individuals by their text, between 0 and 1.
 *
 * <pre>
 * score = (mean(text + 2 * name) + 2 * exact) / 5
 * </pre>
 *
 * <p>The mean is over the parts of the query, weighted by their idf. {@code text} and {@code name}
 * are BM25's saturated frequencies in all of the text and in the names alone; {@code exact} is 1 if
 * the words of the query are one whole name.
 */
public final class Bm25 {
  private static final double K1 = 1.2;
  private static final double B = 0.75;
  private static final double NAME_WEIGHT = 2;
  private static final double EXACT_WEIGHT = 2;
  private static final double MOST = 1 + NAME_WEIGHT + EXACT_WEIGHT;

  /** What an occurrence counts for that only shares its stem with the word. */
  private static final double STEM_WEIGHT = 0.5;

  /** The idf of a pattern, which stands for words both rare and common. */
  private static final double PATTERN_IDF = 2;

  private final ReadContext reading;
  private final TermExpander lexicon;
  private final Occurrences occurrences;
  private final CorpusStatistics corpus;
  private final Map<Leaf, Double> shares;
  private final List<String> wholeName = new ArrayList<>();

  Bm25(
      ReadContext reading,
      TermExpander lexicon,
      Occurrences occurrences,
      TextQuery query,
      CorpusStatistics corpus) {
    this.reading = reading;
    this.lexicon = lexicon;
    this.occurrences = occurrences;
    this.corpus = corpus;
    this.shares = query.wanted();
    Set<Leaf> centres = new HashSet<>();
    query.visitWanted(
        1,
        (leaf, weight) -> {
          if (leaf instanceof Phrase phrase && weight >= 1) {
            wholeName.addAll(phrase.words());
          } else if (leaf instanceof TextQuery.Pattern pattern && pattern.near() != null) {
            // The word as typed ranks above those near it. It may be a slip, so it is not rare.
            if (shares.putIfAbsent(Phrase.of(pattern.near()), weight) == null) {
              centres.add(Phrase.of(pattern.near()));
            }
          }
        });
    // The idf of a part that stands alone cancels out, and is not worth counting.
    shares.replaceAll(
        (leaf, weight) ->
            shares.size() == 1 ? 1 : weight * (centres.contains(leaf) ? PATTERN_IDF : idf(leaf)));
    double sum = shares.values().stream().mapToDouble(share -> share).sum();
    shares.replaceAll((leaf, weight) -> weight / sum);
  }

  /** Returns BM25's saturated frequency, from 0 to 1. */
  public static double saturate(double count, double relativeLength) {
    return count == 0 ? 0 : count / (count + K1 * (1 - B + B * relativeLength));
  }

  private double idf(Leaf leaf) {
    if (!(leaf instanceof Phrase phrase)) {
      return PATTERN_IDF;
    }
    double sum = 0;
    for (String word : phrase.words()) {
      sum +=
          corpus.idf(
              lexicon.forms(word).stream().mapToLong(corpus.frequency()).max().orElseThrow());
    }
    return sum;
  }

  /** Returns the scores of some individuals, which ascend. */
  public double[] scores(int[] members) {
    return scores(members, null);
  }

  /** Returns what each part of the query adds to the score of one individual. */
  public List<Explanation> explain(int member) {
    List<Explanation> parts = new ArrayList<>();
    scores(new int[] {member}, parts);
    return parts;
  }

  private double[] scores(int[] members, @Nullable List<Explanation> explained) {
    double[] scores = new double[members.length];
    if (shares.isEmpty()) {
      Arrays.fill(scores, 1);
      return scores;
    }
    int[] textLengths = FieldLengths.of(reading, Fields.TEXT, members);
    // A word is seldom in a name.
    Supplier<int[]> nameLengths =
        Suppliers.memoize(() -> FieldLengths.of(reading, Fields.NAME, members));
    double perText = (double) corpus.individuals() / Math.max(1, corpus.textWords());
    double perName = (double) corpus.individuals() / Math.max(1, corpus.nameWords());
    shares.forEach(
        (leaf, share) -> {
          int[] words = new int[members.length];
          int[] stems = new int[members.length];
          occurrences.visit(
              Fields.TEXT,
              leaf,
              members,
              (at, n, isStem) -> (isStem ? stems : words)[at.index()] += n);
          int[] named = inNames(leaf, members);
          for (int i = 0; i < members.length; i++) {
            double count = words[i] + STEM_WEIGHT * Math.max(0, stems[i] - words[i]);
            if (count > 0) {
              double text = saturate(count, textLengths[i] * perText);
              double name = named[i] == 0 ? 0 : saturate(named[i], nameLengths.get()[i] * perName);
              double score = share * (text + NAME_WEIGHT * name) / MOST;
              scores[i] += score;
              if (explained != null) {
                explained.add(
                    Explanation.of(
                        score,
                        String.format(
                            Locale.ROOT,
                            "%s: %.0f%% of the query; %.1f in %d words of text, %d in %d of names",
                            TextQueryParser.spell(leaf),
                            100 * share,
                            count,
                            textLengths[i],
                            named[i],
                            nameLengths.get()[i])));
              }
            }
          }
        });
    BitSet exact = calledExactly(members);
    exact.stream().forEach(i -> scores[i] += EXACT_WEIGHT / MOST);
    if (explained != null && !exact.isEmpty()) {
      explained.add(Explanation.of(EXACT_WEIGHT / MOST, "the words are a whole name"));
    }
    return scores;
  }

  /** Names have no positions, so a phrase counts as often as its rarest word. */
  private int[] inNames(Leaf leaf, int[] members) {
    int[] counts = new int[members.length];
    if (leaf instanceof Phrase phrase && phrase.words().size() > 1) {
      Arrays.fill(counts, Integer.MAX_VALUE);
      for (String word : phrase.words()) {
        int[] own = inNames(Phrase.of(word), members);
        Arrays.setAll(counts, i -> Math.min(counts[i], own[i]));
      }
    } else {
      occurrences.visit(Fields.NAME, leaf, members, (at, n, isStem) -> counts[at.index()] += n);
    }
    return counts;
  }

  private BitSet calledExactly(int[] members) {
    BitSet exact = new BitSet();
    Term term = new Term(Fields.NAME, new BytesRef(WholeName.of(wholeName)));
    try {
      for (Segment segment : reading.view().segments()) {
        PostingsEnum docs = segment.reader().postings(term, PostingsEnum.NONE);
        if (docs != null) {
          for (PostingsCursor walk = new PostingsCursor(reading, segment, docs, members);
              walk.next(); ) {
            exact.set(walk.index());
          }
        }
      }
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
    return exact;
  }
}
