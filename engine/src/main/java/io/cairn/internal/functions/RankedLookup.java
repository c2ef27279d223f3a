package io.cairn.internal.functions;

import io.cairn.internal.eval.ConceptTree;
import io.cairn.internal.eval.TreeEvaluator;
import io.cairn.internal.facts.Extent;
import io.cairn.internal.functions.Lookup.Match;
import io.cairn.internal.rank.TreeScorer;
import io.cairn.internal.search.Corpus;
import io.cairn.internal.search.Naming;
import io.cairn.internal.search.SearchBox;
import io.cairn.internal.search.TextConcept;
import io.cairn.internal.search.TextConcept.Unit;
import io.cairn.internal.search.TextQuery;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.expr.NodeValue;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * {@code (?x ?score) cairn:search ("query" option*)}: one row for each individual that matches. An
 * option is a property, {@code "property:words"}, {@code "lang:tag"}, {@code "in:value"}, {@code
 * "in:property"} or {@code "in:local_name"}.
 */
final class RankedLookup implements Lookup {
  private final ConceptTree tree;
  private final Extent extent;
  private final @Nullable TreeScorer scorer;

  RankedLookup(ActiveGraph graph, List<Node> arguments, int places) {
    TreeEvaluator evaluator = new TreeEvaluator(graph.evaluation(), graph.scope());
    tree = concept(arguments);
    extent = evaluator.extent(tree);
    scorer =
        places == 1 ? null : new TreeScorer(evaluator, Corpus.of(graph.evaluation().reading()));
  }

  static ConceptTree concept(List<Node> arguments) {
    TextConcept text = TextConcept.of(query("cairn:search", arguments));
    for (Node option : arguments.subList(1, arguments.size())) {
      text = with(text, option);
    }
    return new ConceptTree.Matching(text);
  }

  static TextQuery query(String function, List<Node> arguments) {
    if (arguments.isEmpty() || !arguments.get(0).isLiteral()) {
      throw SearchFunction.misuse("the object of " + function + " must start with a string");
    }
    return SearchBox.parse(arguments.get(0).getLiteralLexicalForm(), false);
  }

  private static TextConcept with(TextConcept text, Node option) {
    if (option.isURI()) {
      return text.withProperty(new Naming.Exactly(option));
    }
    String spelt = option.isLiteral() ? option.getLiteralLexicalForm() : "";
    String value = spelt.substring(spelt.indexOf(':') + 1);
    if (spelt.startsWith("property:")) {
      return text.withProperty(new Naming.Called(SearchBox.parse(value, false)));
    } else if (spelt.startsWith("lang:")) {
      return text.withLanguage(value);
    }
    for (Unit unit : Unit.values()) {
      if (spelt.equalsIgnoreCase("in:" + unit.name())) {
        return text.withUnit(unit);
      }
    }
    throw SearchFunction.misuse(
        "cairn:search takes a property, 'property:WORDS', 'lang:TAG', 'in:value', 'in:property' or 'in:local_name', not "
            + NodeFmtLib.strNT(option));
  }

  @Override
  public long estimate() {
    return extent.estimate();
  }

  @Override
  public boolean ranks() {
    return scorer != null;
  }

  @Override
  public Matches matches(@Nullable RoaringBitmap subjects) {
    int[] members = (subjects == null ? extent.all() : extent.among(subjects)).toArray();
    double[] scores = scorer == null ? new double[members.length] : scorer.scores(tree, members);
    return new Matches(
        members,
        scores,
        i -> new Match(members[i], scores[i], place -> NodeValue.makeDouble(scores[i]).asNode()));
  }
}
