package io.cairn.internal.search.connect;

import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.text.Keywords;
import io.cairn.internal.facts.text.TermExpander;
import io.cairn.internal.facts.text.TermSelector;
import io.cairn.internal.facts.text.TextConcept;
import io.cairn.internal.facts.text.TextQuery;
import io.cairn.internal.facts.text.TokenizedValue;
import io.cairn.internal.facts.text.VocabularyNames;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.query.eval.TreeEvaluator;
import io.cairn.internal.search.rank.IndexCorpus;
import io.cairn.internal.search.rank.TextScorer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.vocabulary.RDF;
import org.roaringbitmap.RoaringBitmap;

/**
 * The individuals at which one keyword matches, with the cost of each match in thousandths of a
 * link. A name costs {@code 1 - score}. A mention in other text costs one and a half links more, so
 * that a link to the thing itself is worth more than a word about it. A concept or a relation whose
 * name matches stands at its members, or at both ends of its statements, for one and a half links.
 */
final class KeywordMatches {
  static final int LINK = 1000;
  private static final int INDIRECT = 1500;

  private final Facts facts;
  private final ReadContext reading;
  private final Keywords keywords;
  private final RoaringBitmap concepts;
  private final RoaringBitmap relations;

  /** Those whose names match. */
  private final RoaringBitmap named;

  /** Those that a concept or a relation matches at. */
  private final RoaringBitmap labelled = new RoaringBitmap();

  final int[] members;
  final int[] costs;

  KeywordMatches(TreeEvaluator evaluator, TextConcept text) {
    facts = evaluator.facts();
    reading = facts.reading();
    keywords = evaluator.keywords(text);
    VocabularyNames names = new VocabularyNames(reading);
    TermSelector naming =
        new TermSelector.Called(text.properties().isEmpty() ? text.query() : TextQuery.nothing());
    concepts = names.find(Keys.Kind.CONCEPT, naming);
    relations = names.find(Keys.Kind.RELATION, naming);
    for (int concept : concepts) {
      labelled.or(facts.concept(concept).all());
    }
    for (int relation : relations) {
      labelled.or(facts.relation(relation).sources().all());
      labelled.or(facts.relation(relation).inverse().sources().all());
      labelled.or(facts.attribute(relation).subjects().all());
    }
    RoaringBitmap written = keywords.extent().all();
    named = keywords.named().among(written);
    members = RoaringBitmap.or(written, labelled).toArray();
    double[] scores =
        TextScorer.of(evaluator, text, new IndexCorpus(evaluator), TextScorer.Reach.OWN_TEXT)
            .scores(members);
    costs = new int[members.length];
    for (int i = 0; i < members.length; i++) {
      int weakness = (int) Math.round(LINK * (1 - scores[i]));
      int member = members[i];
      costs[i] =
          named.contains(member) ? weakness : INDIRECT + (labelled.contains(member) ? 0 : weakness);
    }
  }

  /**
   * Returns the statements that show a match at an individual: none if its local name does. Of
   * several that would do, one among {@code shown} is taken, or else one between {@code near}
   * terms.
   */
  List<Triple> evidence(int member, Set<Triple> shown, Set<Node> near) {
    if (named.contains(member) || !labelled.contains(member)) {
      return values(member);
    }
    List<Triple> choices = new ArrayList<>();
    Node term = reading.dictionary().node(member);
    for (int concept : concepts) {
      if (!facts.concept(concept).among(RoaringBitmap.bitmapOf(member)).isEmpty()) {
        choices.add(Triple.create(term, RDF.Nodes.type, reading.dictionary().node(concept)));
      }
    }
    for (int relation : relations) {
      IncidentStatements.from(facts, member, relation, choices::add);
      IncidentStatements.to(facts, member, relation, choices::add);
    }
    return choices.stream()
        .min(
            Comparator.comparing((Triple choice) -> !shown.contains(choice))
                .thenComparing(
                    choice ->
                        !(near.contains(choice.getSubject()) && near.contains(choice.getObject())))
                .thenComparing(IncidentStatements.ORDER))
        .stream()
        .toList();
  }

  /** Returns one value for each part of the keyword that the local name lacks, the shortest. */
  private List<Triple> values(int member) {
    TermExpander expander = new TermExpander(reading);
    Set<TextQuery.Leaf> missing = new HashSet<>(keywords.query().wanted().keySet());
    for (TokenizedValue name : expander.localName(reading.dictionary().term(member))) {
      missing.removeIf(name::has);
    }
    if (keywords
        .query()
        .holds(leaf -> keywords.query().wanted().containsKey(leaf) && !missing.contains(leaf))) {
      return List.of();
    }
    List<Triple> values = new ArrayList<>();
    for (Literal value : reading.records().literals(member, Keys.ABSENT)) {
      reading.tick();
      if (keywords.filter().accepts(value)) {
        Dictionary dictionary = reading.dictionary();
        values.add(
            Triple.create(
                dictionary.node(member), dictionary.node(value.relation()), value.node()));
      }
    }
    values.sort(
        Comparator.comparingInt(
                (Triple value) -> value.getObject().getLiteralLexicalForm().length())
            .thenComparing(IncidentStatements.ORDER));
    List<Triple> evidence = new ArrayList<>();
    for (int i = 0; i < values.size() && !missing.isEmpty(); i++) {
      Node literal = values.get(i).getObject();
      TokenizedValue tokenized = expander.passage(literal);
      if (missing.removeIf(tokenized::has)) {
        evidence.add(values.get(i));
      }
    }
    return evidence;
  }
}
