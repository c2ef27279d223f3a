package io.cairn.internal.search.explore;

import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Extents;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.TopK;
import io.cairn.internal.facts.text.Keywords;
import io.cairn.internal.facts.text.TermSelector;
import io.cairn.internal.facts.text.TextConcept;
import io.cairn.internal.facts.text.TextQuery;
import io.cairn.internal.facts.text.VocabularyNames;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.query.eval.ConceptTree;
import io.cairn.internal.query.eval.TreeEvaluator;
import io.cairn.internal.rdf.text.Folding;
import io.cairn.internal.rdf.text.Words;
import io.cairn.internal.search.explore.FacetCounter.Count;
import io.cairn.internal.search.rank.IndexCorpus;
import io.cairn.internal.search.rank.LinkPrior;
import io.cairn.internal.search.rank.TextScorer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/** Completes the start of a name to the terms that fit a query so far. */
public final class Completer {
  /** How many of the best by their text are then ordered by their links. */
  private static final int SHORTLIST = 2000;

  /** The start of a word is often a rare word itself, whose idf must not outweigh the prefix. */
  private static final double WHOLE_WEIGHT = 1.0 / 16;

  private final TreeEvaluator evaluator;
  private final Facts facts;
  private final ReadContext reading;
  private final Extent context;
  private final TextQuery query;
  private final int limit;

  public Completer(TreeEvaluator evaluator, ConceptTree context, String typed, int limit) {
    this.evaluator = evaluator;
    this.facts = evaluator.facts();
    this.reading = facts.reading();
    this.context = evaluator.extent(context);
    this.query = queryOf(typed);
    this.limit = limit;
  }

  /** Every word must be there, and the last may go on unless something follows it. */
  private static TextQuery queryOf(String typed) {
    List<TextQuery> parts = new ArrayList<>();
    for (Words.Word word : Words.split(typed)) {
      TextQuery whole = TextQuery.Phrase.of(word.text());
      boolean open = word.end() == typed.length() && word.text().length() < 64;
      parts.add(
          open
              ? TextQuery.or(
                  List.of(
                      new TextQuery.Weighted(whole, WHOLE_WEIGHT),
                      TextQuery.Pattern.wildcard(Folding.fold(word.text()) + "*")))
              : whole);
    }
    return parts.isEmpty() ? TextQuery.nothing() : TextQuery.and(parts);
  }

  /** Returns members of the context, the likeliest first. */
  public int[] individuals() {
    Keywords keywords = evaluator.keywords(TextConcept.of(query));
    List<Extent> parts = new ArrayList<>(List.of(keywords.named(), context));
    if (!facts.scope().covers(reading.view())) {
      parts.add(keywords.candidates()); // names are indexed across all graphs
    }
    int[] members = Extents.and(parts).all().toArray();
    double[] scores =
        TextScorer.of(
                evaluator, keywords.text(), new IndexCorpus(evaluator), TextScorer.Reach.OWN_TEXT)
            .scores(members);
    int[] best = TopK.indexes(reading, members, scores, Math.max(limit, SHORTLIST));
    Arrays.sort(best);
    int[] shortlist = Arrays.stream(best).map(i -> members[i]).toArray();
    LinkPrior prior = new LinkPrior(facts);
    // A few letters say little, so links count for more than they do in a search.
    double[] weights = new double[best.length];
    Arrays.setAll(weights, i -> scores[best[i]] * Math.log(2.0 + prior.links(shortlist[i])));
    return Arrays.stream(TopK.indexes(reading, shortlist, weights, limit))
        .map(i -> shortlist[i])
        .toArray();
  }

  /** Returns concepts that members of the context belong to. */
  public List<Count> concepts() {
    return fitting(Keys.Kind.CONCEPT, facts::concept);
  }

  /** Returns relations that members of the context are objects or else subjects of. */
  public List<Count> relations(boolean incoming) {
    return fitting(Keys.Kind.RELATION, relation -> FacetCounter.having(facts, relation, incoming));
  }

  private List<Count> fitting(Keys.Kind kind, IntFunction<Extent> having) {
    int[] terms = new VocabularyNames(reading).find(kind, new TermSelector.Called(query)).toArray();
    double[] counts = new double[terms.length];
    Arrays.setAll(
        counts, i -> Extents.and(List.of(having.apply(terms[i]), context)).all().getCardinality());
    Equivalents equivalents =
        new Equivalents(
            evaluator, term -> Arrays.binarySearch(terms, reading.dictionary().number(term)) >= 0);
    return FacetCounter.highest(
        reading,
        terms,
        counts,
        limit,
        kind == Keys.Kind.CONCEPT ? equivalents::showsConcept : equivalents::showsRelation);
  }
}
