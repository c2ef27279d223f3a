package io.cairn.internal.search;

import com.google.common.math.IntMath;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.query.eval.ConceptTree;
import io.cairn.internal.query.eval.TreeEvaluator;
import io.cairn.internal.search.explore.FacetCounter;
import io.cairn.internal.search.explore.FacetDimension;
import io.cairn.internal.search.explore.Labels;
import io.cairn.internal.search.explore.Snippets;
import io.cairn.internal.search.rank.CloseRanker;
import io.cairn.internal.search.rank.HitRanker;
import io.cairn.internal.search.rank.Ranked;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Answers searches from one view of one index. */
public final class IndexSearch implements SearchBackend {
  private final TreeEvaluator evaluator;
  private final ReadContext reading;
  private final Labels labels;
  private final String language;

  /** Makes a backend whose labels and snippets prefer a language. */
  public IndexSearch(TreeEvaluator evaluator, String language) {
    this.evaluator = evaluator;
    this.reading = evaluator.facts().reading();
    this.language = language;
    this.labels = new Labels(reading, language);
  }

  @Override
  public SearchPage search(SearchSpec search) {
    // The words of a search in one graph are those within it.
    return search.tree() instanceof ConceptTree.InGraph scoped
        ? search(search, evaluator.within(scoped.graph()), scoped.concept())
        : search(search, evaluator, search.tree());
  }

  private SearchPage search(SearchSpec search, TreeEvaluator inner, ConceptTree tree) {
    HitRanker ranker = new HitRanker(inner, tree, search.linkPrior());
    long total = ranker.total();
    int end = search.limit() == 0 ? 0 : IntMath.saturatedAdd(search.offset(), search.limit());
    Snippets snippets = new Snippets(inner, tree, language);
    List<Ranked> best = search.offset() < total ? ranker.best(end) : List.of();
    List<SearchPage.Entry> hits =
        entries(
            best.subList(Math.min(search.offset(), best.size()), best.size()), snippets, search);
    CloseRanker close = total < end ? CloseRanker.of(ranker, (int) (end - total)) : null;
    Map<FacetDimension, List<SearchPage.FacetCount>> facets = new LinkedHashMap<>();
    search
        .facets()
        .forEach(
            (facet, most) ->
                facets.put(
                    facet,
                    new FacetCounter(evaluator, ranker.members(), most)
                        .by(facet, search.tree()).stream()
                            .map(
                                count ->
                                    new SearchPage.FacetCount(
                                        count.term(), labels.of(count.term()), count.members()))
                            .toList()));
    if (close == null) {
      return new SearchPage(total, hits, List.of(), null, facets);
    }
    snippets.alsoMark(inner.keywords(close.text()), close.terms());
    CloseRanker.Page page = close.after((int) Math.max(0, search.offset() - total));
    return new SearchPage(
        total, hits, entries(page.results(), snippets, search), page.correction(), facets);
  }

  private List<SearchPage.Entry> entries(List<Ranked> page, Snippets snippets, SearchSpec search) {
    List<SearchPage.Entry> entries = new ArrayList<>();
    for (Ranked each : page) {
      String label = labels.of(each.member());
      entries.add(
          new SearchPage.Entry(
              reading.dictionary().node(each.member()),
              label,
              each.score(),
              snippets.of(each.member(), label),
              each.reason(),
              search.explained() ? each.explanation().get().render() : ""));
    }
    return entries;
  }
}
