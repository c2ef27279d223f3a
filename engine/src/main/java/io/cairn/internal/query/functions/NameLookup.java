package io.cairn.internal.query.functions;

import io.cairn.internal.facts.text.TermSelector;
import io.cairn.internal.facts.text.VocabularyNames;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.query.eval.TreeEvaluator;
import io.cairn.internal.query.functions.Lookup.Match;
import java.util.List;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** {@code ?term cairn:called "query"}: the concepts and relations with a name that matches. */
final class NameLookup implements Lookup {
  private final RoaringBitmap terms;

  NameLookup(TreeEvaluator evaluator, List<Node> arguments) {
    TermSelector naming =
        new TermSelector.Called(RankedLookup.query("cairn:called", arguments).query());
    VocabularyNames names = new VocabularyNames(evaluator.facts().reading());
    terms =
        RoaringBitmap.or(
            names.find(Keys.Kind.CONCEPT, naming), names.find(Keys.Kind.RELATION, naming));
  }

  @Override
  public long estimate() {
    return terms.getLongCardinality();
  }

  @Override
  public boolean ranks() {
    return false;
  }

  @Override
  public Matches matches(@Nullable RoaringBitmap subjects) {
    return Matches.of(
        (subjects == null ? terms : RoaringBitmap.and(terms, subjects))
            .stream().mapToObj(term -> new Match(term, 1, place -> null)).toList());
  }
}
