package io.cairn.internal.search.rank;

import static java.util.Objects.requireNonNull;

import io.cairn.internal.facts.text.Keywords;
import io.cairn.internal.facts.text.TermExpander;
import io.cairn.internal.facts.text.TextQuery.Phrase;
import io.cairn.internal.query.eval.TreeEvaluator;
import io.cairn.internal.search.rank.QueryTerm.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** The terms of a query as a corpus weighs them, each with all that finds it. Immutable. */
final class WeightedQuery {
  /** The idf of a pattern, which stands for words both rare and common. */
  private static final double PATTERN_IDF = 2;

  /** The words of a pair are nearby if they are fewer than so many positions apart. */
  private static final int WINDOW = 8;

  /** A term of the index, or else a pattern, that a spelling stands for. */
  record Form(Spelling spelling, @Nullable BytesRef term) {}

  /**
   * A distinct term.
   *
   * @param firstForm the index of its first form among those of all terms
   * @param links how many links of each individual lead to a name with it
   * @param classMembers those who have a class that it names
   */
  record Term(
      QueryTerm source,
      List<Form> forms,
      int firstForm,
      SparseVector links,
      RoaringBitmap classMembers) {
    boolean isInGraph() {
      return links.keys.length > 0 || !classMembers.isEmpty();
    }

    List<BytesRef> indexed() {
      return forms.stream().map(Form::term).filter(Objects::nonNull).toList();
    }
  }

  /**
   * Two terms, by their indexes, of which the second follows the first within {@code gap} words.
   */
  record Pair(int first, int second, int gap) {
    /** Counts the pair at some positions, each of which has the weight of its value. */
    double count(int[] firsts, int[] seconds, int shift, IntToDoubleFunction weightOfValue) {
      double count = 0;
      int from = 0;
      for (int at : firsts) {
        while (from < seconds.length && seconds[from] <= at - WINDOW) {
          from++;
        }
        double best = 0;
        for (int i = from; i < seconds.length && seconds[i] < at + WINDOW; i++) {
          int distance = seconds[i] - at;
          if (distance != 0 && seconds[i] >>> shift == at >>> shift) {
            best = Math.max(best, Bm25F.NEARBY + (distance > 0 && distance <= gap ? 1 : 0));
          }
        }
        count += best == 0 ? 0 : best * weightOfValue.applyAsDouble(at >>> shift);
      }
      return count;
    }
  }

  final Bm25F formula;
  final Term[] terms;
  final Pair[] pairs;

  /**
   * What each term, and each pair, gives a score at most. Together they are {@link
   * Bm25F#RELEVANCE}.
   */
  final double[] shares;

  final double[] pairShares;
  final int formCount;

  /** Weighs terms. One that no individual has in any field is left out. */
  WeightedQuery(
      List<QueryTerm> given,
      TreeEvaluator evaluator,
      Keywords keywords,
      Corpus corpus,
      ValueWeights weights,
      boolean usesGraph) {
    formula = new Bm25F(corpus.totals());
    List<Term> found = new ArrayList<>();
    Map<List<Spelling>, Integer> indexes = new HashMap<>();
    Set<Pair> adjacent = new LinkedHashSet<>();
    double[] idfs = new double[given.size()];
    double[] sums = new double[given.size()];
    int forms = 0;
    QueryTerm last = null;
    for (QueryTerm term : given) {
      if (!indexes.containsKey(term.spellings())) {
        // The idf of a term that stands alone cancels out, and is not worth counting.
        idfs[found.size()] =
            given.size() == 1 ? 1 : idf(term, keywords.lexicon(), corpus, usesGraph);
        if (idfs[found.size()] == 0) {
          continue;
        }
        indexes.put(term.spellings(), found.size());
        found.add(
            resolve(
                term, forms, evaluator, keywords.lexicon(), usesGraph ? corpus : null, weights));
        forms += found.get(found.size() - 1).forms.size();
      }
      int index = requireNonNull(indexes.get(term.spellings()));
      sums[index] += term.weight() * idfs[index];
      if (term.isWord() && term.isEssential()) {
        int before = last == null ? index : requireNonNull(indexes.get(last.spellings()));
        if (last != null && before != index && term.position() - last.position() < WINDOW) {
          adjacent.add(new Pair(before, index, Math.max(1, term.position() - last.position())));
        }
        last = term;
      }
    }
    terms = found.toArray(Term[]::new);
    pairs = adjacent.toArray(Pair[]::new);
    formCount = forms;
    double[] ofPairs =
        Arrays.stream(pairs)
            .mapToDouble(pair -> Bm25F.PAIR * Math.min(idfs[pair.first], idfs[pair.second]))
            .toArray();
    double scale = Bm25F.RELEVANCE / (Arrays.stream(sums).sum() + Arrays.stream(ofPairs).sum());
    shares = Arrays.stream(sums, 0, terms.length).map(sum -> sum * scale).toArray();
    pairShares = Arrays.stream(ofPairs).map(share -> share * scale).toArray();
  }

  /**
   * Returns 0 for a term that no one has. One that was not typed as it is spelt is as common as its
   * commonest spelling.
   */
  private static double idf(
      QueryTerm term, TermExpander lexicon, Corpus corpus, boolean usesGraph) {
    if (!term.isWord()) {
      return PATTERN_IDF;
    }
    long having = usesGraph ? corpus.members(term.text()) : 0;
    for (int i = 0; i < term.spellings().size() && (i != 1 || having == 0); i++) {
      if (term.spellings().get(i).leaf() instanceof Phrase word) {
        having = Math.max(having, corpus.frequency(lexicon.forms(word.words().get(0))));
      }
    }
    return having == 0 ? 0 : corpus.totals().idf(having);
  }

  private static Term resolve(
      QueryTerm source,
      int firstForm,
      TreeEvaluator evaluator,
      TermExpander lexicon,
      @Nullable Corpus graph,
      ValueWeights weights) {
    List<Form> forms = new ArrayList<>();
    List<String> naming = new ArrayList<>();
    for (Spelling spelling : source.spellings()) {
      if (spelling.leaf() instanceof Phrase) {
        lexicon.forms(spelling.text()).forEach(term -> forms.add(new Form(spelling, term)));
        // A mere guess at another word is too weak to be followed further.
        if (spelling.factor() > 0.5) {
          naming.add(spelling.text());
        }
      } else {
        forms.add(new Form(spelling, null));
      }
    }
    return graph == null || !source.isWord()
        ? new Term(source, forms, firstForm, SparseVector.EMPTY, new RoaringBitmap())
        : new Term(
            source,
            forms,
            firstForm,
            GraphEvidence.links(evaluator.facts(), graph, naming, weights),
            GraphEvidence.members(evaluator, graph.classes(source.text())));
  }

  /** Returns the score of what has been gathered, given what a whole name earns. */
  double score(Evidence evidence, Bonus ofName) {
    double score = 0;
    for (int t = 0; t < terms.length; t++) {
      score += ofTerm(t, evidence);
    }
    for (int p = 0; p < pairs.length; p++) {
      score += ofPair(p, evidence);
    }
    return score + bonus(evidence, ofName).score;
  }

  double ofTerm(int term, Evidence evidence) {
    double frequency = 0;
    if (evidence.text[term] > 0) {
      frequency += formula.inText(evidence.text[term], evidence.textLength);
    }
    if (evidence.names[term] > 0) {
      frequency += formula.inNames(evidence.names[term], evidence.nameLength);
    }
    // A scan adds the parts in this order too, and so comes to the same bits.
    frequency += Bm25F.inGraph(evidence.links[term], evidence.inClass[term]);
    return frequency == 0 ? 0 : shares[term] * Bm25F.saturate(frequency);
  }

  double ofPair(int pair, Evidence evidence) {
    double count = evidence.pairs[pair];
    return count == 0
        ? 0
        : pairShares[pair]
            * Bm25F.saturate(
                evidence.textLength > 0
                    ? formula.inText(count, evidence.textLength)
                    : formula.inNames(count, evidence.nameLength));
  }

  /** Returns the greater of the bonuses for a whole name and for having every essential term. */
  Bonus bonus(Evidence evidence, Bonus ofName) {
    if (ofName != Bonus.NONE) {
      return ofName;
    }
    Bonus bonus = Bonus.NONE;
    for (int t = 0; t < terms.length; t++) {
      if (terms[t].source.isEssential()) {
        if (!evidence.has(t)) {
          return Bonus.NONE;
        }
        bonus = evidence.names[t] > 0 && bonus != Bonus.COMPLETE ? Bonus.NAMED : Bonus.COMPLETE;
      }
    }
    return bonus;
  }
}
