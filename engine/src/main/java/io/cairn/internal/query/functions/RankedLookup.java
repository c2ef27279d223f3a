package io.cairn.internal.query.functions;

import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.ScoredSet;
import io.cairn.internal.facts.text.TermSelector;
import io.cairn.internal.facts.text.TextConcept;
import io.cairn.internal.facts.text.TextConcept.Unit;
import io.cairn.internal.facts.text.TextQueryParser;
import io.cairn.internal.query.eval.ConceptTree;
import io.cairn.internal.query.eval.TreeEvaluator;
import io.cairn.internal.query.functions.Lookup.Match;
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
  private final Extent extent;
  private final Ranker.@Nullable Scorer scorer;

  RankedLookup(TreeEvaluator evaluator, List<Node> arguments, int places, Ranker ranker) {

    ConceptTree.Matching tree = concept(arguments);
    extent = evaluator.extent(tree);
    scorer = places == 1 ? null : ranker.scorer(evaluator, tree.text());
  }

  static ConceptTree.Matching concept(List<Node> arguments) {
    TextConcept text = query("cairn:search", arguments);
    for (Node option : arguments.subList(1, arguments.size())) {
      text = with(text, option);
    }
    return new ConceptTree.Matching(text);
  }

  static TextConcept query(String function, List<Node> arguments) {
    if (arguments.isEmpty() || !arguments.get(0).isLiteral()) {
      throw SearchFunction.misuse("the object of " + function + " must start with a string");
    }
    return TextConcept.parse(arguments.get(0).getLiteralLexicalForm(), false);
  }

  private static TextConcept with(TextConcept text, Node option) {
    if (option.isURI()) {
      return text.withProperty(new TermSelector.Exactly(option));
    }
    String spelt = option.isLiteral() ? option.getLiteralLexicalForm() : "";
    String value = spelt.substring(spelt.indexOf(':') + 1);
    if (spelt.startsWith("property:")) {
      return text.withProperty(new TermSelector.Called(TextQueryParser.parse(value, false)));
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
    double[] scores = scorer == null ? new double[members.length] : scorer.scores(members);
    return matches(members, scores);
  }

  @Override
  public Matches best(int count) {
    if (scorer == null) {
      return matches(null);
    }
    ScoredSet best = scorer.best(count);
    return matches(best.members(), best.scores());
  }

  private static Matches matches(int[] members, double[] scores) {
    return new Matches(
        members,
        scores,
        i -> new Match(members[i], scores[i], place -> NodeValue.makeDouble(scores[i]).asNode()));
  }
}
