package io.cairn.internal.query.functions;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import io.cairn.internal.facts.AssertedFacts;
import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.Scope;
import io.cairn.internal.facts.text.Keywords;
import io.cairn.internal.facts.text.TextConcept;
import io.cairn.internal.facts.text.TextQuery;
import io.cairn.internal.facts.text.TokenizedValue;
import io.cairn.internal.facts.text.ValueFilter;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.query.eval.TreeEvaluator;
import io.cairn.internal.query.functions.Lookup.Match;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.text.LocalNames;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.util.NodeFactoryExtra;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Jena's {@code (?s ?score ?literal ?graph ?property) text:query (property* 'query' limit 'lang:xx'
 * 'highlight:…')}: one row for each asserted literal that matches. With no property, all count.
 */
final class LiteralLookup implements Lookup {

  private record Kind(int relation, String language) {}

  private final ReadContext reading;
  private final ValueFilter filter;
  private final LuceneSyntax syntax;
  private final Extent candidates;
  private final Ranker.Scorer scorer;
  private final Map<Kind, TextQuery> queries = new HashMap<>();
  private String language;
  private int limit = Integer.MAX_VALUE;
  private @Nullable Highlighting highlighting;

  LiteralLookup(TreeEvaluator evaluator, List<Node> arguments, Ranker ranker) {
    reading = evaluator.facts().reading();
    List<Node> properties = arguments.stream().takeWhile(Node::isURI).toList();
    List<Node> rest = arguments.subList(properties.size(), arguments.size());
    if (rest.isEmpty() || !rest.stream().allMatch(Node::isLiteral)) {
      throw SearchFunction.misuse(
          "text:query takes properties, and then a query string with options");
    }
    syntax = new LuceneSyntax(rest.get(0).getLiteralLexicalForm());
    syntax.fields.forEach(this::checkField);
    language = rest.get(0).getLiteralLanguage();
    rest.subList(1, rest.size()).forEach(this::readOption);
    RoaringBitmap relations = new RoaringBitmap();
    properties.forEach(property -> relations.add(reading.dictionary().number(property)));
    filter =
        new ValueFilter(
            evaluator.facts().scope(), properties.isEmpty() ? null : relations, null, true);
    Facts everyGraph = new AssertedFacts(reading, Scope.ALL);
    candidates = new Keywords(everyGraph, TextConcept.of(syntax.candidates), false).candidates();
    scorer = ranker.scorer(evaluator, TextConcept.of(syntax.candidates));
  }

  private void checkField(String field) {
    if (reading.view().ids(Keys.Kind.RELATION).stream()
        .mapToObj(this::localName)
        .noneMatch(field::equalsIgnoreCase)) {
      throw SearchFunction.misuse(
          "text:query: the field '" + field + "' is not the local name of a property");
    }
  }

  private void readOption(Node option) {
    String text = option.getLiteralLexicalForm();
    Long number = Longs.tryParse(text);
    if (number != null) {
      limit = number <= 0 ? Integer.MAX_VALUE : Ints.saturatedCast(number);
    } else if (text.startsWith("lang:")) {
      language = language.isEmpty() ? text.substring("lang:".length()) : language;
    } else if (text.startsWith("highlight:")) {
      highlighting = new Highlighting(text.substring("highlight:".length()), syntax.query);
    } else {
      throw SearchFunction.misuse(
          "text:query takes a limit, 'lang:TAG' or 'highlight:', not " + NodeFmtLib.strNT(option));
    }
  }

  @Override
  public long estimate() {
    return candidates.estimate();
  }

  @Override
  public boolean ranks() {
    return true;
  }

  @Override
  public int limit() {
    return limit;
  }

  @Override
  public Matches matches(@Nullable RoaringBitmap subjects) {
    List<Match> matches = new ArrayList<>();
    for (int subject : subjects == null ? candidates.all() : candidates.among(subjects)) {
      for (Literal value : reading.records().literals(subject, Keys.ABSENT)) {
        reading.tick();
        if (filter.accepts(value) && isInLanguage(TermCodec.language(value.term()))) {
          addIfMatching(subject, value, matches);
        }
      }
    }
    return Matches.of(matches);
  }

  private boolean isInLanguage(String tag) {
    return language.isEmpty() || language.equalsIgnoreCase(tag.isEmpty() ? "none" : tag);
  }

  private void addIfMatching(int subject, Literal value, List<Match> matches) {
    TextQuery query =
        queries.computeIfAbsent(
            new Kind(value.relation(), TermCodec.language(value.term())),
            kind -> syntax.exact(localName(kind.relation), kind.language));
    int start = TermCodec.textStart(value.term(), 0);
    TokenizedValue passage =
        LuceneSyntax.passage(new String(value.term(), start, value.term().length - start, UTF_8));
    if (passage.matches(query)) {
      float score = (float) scorer.score(value);
      matches.add(new Match(subject, score, place -> term(place, value, score)));
    }
  }

  private Node term(int place, Literal value, float score) {
    return switch (place) {
      case 1 -> NodeFactoryExtra.floatToNode(score);
      case 2 -> highlighting == null ? value.node() : highlighting.mark(value.node());
      case 3 ->
          value.graph() == Keys.DEFAULT_GRAPH
              ? Quad.defaultGraphNodeGenerated
              : reading.dictionary().node(value.graph());
      default -> reading.dictionary().node(value.relation());
    };
  }

  private String localName(int relation) {
    return LocalNames.display(reading.dictionary().term(relation)).replace(' ', '_');
  }
}
