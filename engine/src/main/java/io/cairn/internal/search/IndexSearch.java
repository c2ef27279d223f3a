package io.cairn.internal.search;

import com.google.common.math.IntMath;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.TopK;
import io.cairn.internal.facts.text.CorpusStatistics;
import io.cairn.internal.facts.text.Explanation;
import io.cairn.internal.query.eval.ConceptTree;
import io.cairn.internal.query.eval.TreeEvaluator;
import io.cairn.internal.search.explore.FacetCounter;
import io.cairn.internal.search.explore.FacetDimension;
import io.cairn.internal.search.explore.Labels;
import io.cairn.internal.search.explore.Snippets;
import io.cairn.internal.search.rank.LinkPrior;
import io.cairn.internal.search.rank.TreeScorer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.roaringbitmap.RoaringBitmap;

/** Answers searches from one view of one index. */
public final class IndexSearch implements SearchBackend {
  private final TreeEvaluator evaluator;
  private final ReadContext reading;
  private final Labels labels;

  /** Makes a backend whose labels and snippets prefer a language. */
  public IndexSearch(TreeEvaluator evaluator, String language) {
    this.evaluator = evaluator;
    this.reading = evaluator.facts().reading();
    this.labels = new Labels(reading, language);
  }

  @Override
  public SearchPage search(SearchSpec search) {
    RoaringBitmap result = evaluator.extent(search.tree()).all();
    Map<FacetDimension, List<SearchPage.FacetCount>> facets = new LinkedHashMap<>();
    search
        .facets()
        .forEach(
            (facet, most) ->
                facets.put(
                    facet,
                    new FacetCounter(evaluator, result, most)
                        .by(facet, search.tree()).stream()
                            .map(
                                count ->
                                    new SearchPage.FacetCount(
                                        count.term(), labels.of(count.term()), count.members()))
                            .toList()));
    boolean empty = search.limit() == 0 || search.offset() >= result.getCardinality();
    return new SearchPage(
        result.getLongCardinality(),
        empty ? List.of() : hits(search, result.toArray()),
        List.of(),
        facets);
  }

  private List<SearchPage.Entry> hits(SearchSpec search, int[] members) {
    ConceptTree tree = search.tree();
    TreeScorer scorer = new TreeScorer(evaluator, CorpusStatistics.of(reading));
    double[] scores = scorer.scores(tree, members);
    LinkPrior prior = new LinkPrior(evaluator.facts());
    if (search.linkPrior()) {
      Arrays.setAll(scores, i -> scores[i] * LinkPrior.factor(prior.links(members[i])));
    }
    int end = IntMath.saturatedAdd(search.offset(), search.limit());
    // Of namesakes, the best known is the likeliest to be meant. With no text, it is a listing.
    int[] best =
        TreeScorer.hasText(tree)
            ? TopK.indexes(reading, members, scores, end, prior::links)
            : TopK.indexes(reading, members, scores, end);
    Snippets snippets = new Snippets(evaluator, tree, labels);
    List<SearchPage.Entry> hits = new ArrayList<>();
    for (int i : Arrays.copyOfRange(best, search.offset(), best.length)) {
      String explanation = "";
      if (search.explained()) {
        Explanation why = scorer.explain(tree, members[i]);
        explanation = (search.linkPrior() ? prior.explain(members[i], why) : why).render();
      }
      String label = labels.of(members[i]);
      Node term = reading.dictionary().node(members[i]);
      hits.add(
          new SearchPage.Entry(
              term, label, scores[i], snippets.of(members[i], label).orElse(null), explanation));
    }
    return hits;
  }
}
