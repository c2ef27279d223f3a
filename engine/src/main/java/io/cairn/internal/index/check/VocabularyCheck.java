package io.cairn.internal.index.check;

import static io.cairn.internal.index.check.Violation.require;

import io.cairn.internal.index.format.Cardinalities;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Keys.Kind;
import io.cairn.internal.index.format.Manifest.Counter;
import io.cairn.internal.index.ontology.Vocabulary;
import io.cairn.internal.index.store.IndexView;
import java.util.function.IntConsumer;
import org.apache.jena.graph.Node;
import org.roaringbitmap.RoaringBitmap;

/**
 * The documents of relations, concepts, graphs and the ontology: each is there exactly if it is
 * needed, and its tally is what was counted. It runs after all statements have been met.
 */
final class VocabularyCheck {
  private final CheckContext survey;
  private final IndexView view;
  private final long version;
  private final RoaringBitmap relations = new RoaringBitmap();
  private final RoaringBitmap concepts = new RoaringBitmap();

  VocabularyCheck(CheckContext survey) {
    this.survey = survey;
    this.view = survey.view;
    this.version = view.manifest().get(Counter.VERSION);
  }

  void run() {
    survey.findings("ontology").examine(() -> "the ontology", this::checkOntology);
    survey.relations.keySet().forEach(relations::add);
    checkAll("relations", Kind.RELATION, relations, this::checkRelation);
    concepts.or(survey.concepts);
    checkAll("concepts", Kind.CONCEPT, concepts, concept -> {});
    Findings graphs = survey.findings("graphs");
    survey.examineAll(graphs, Kind.GRAPH, place -> checkGraph(Keys.number(place.key())));
    survey.graphs.forEachDifference(
        (graph, others) ->
            graphs.problem(
                "the tally of the graph " + survey.name(graph) + others + " is wrong or missing"));
  }

  private void checkOntology() {
    long since = view.manifest().get(Counter.ONTOLOGY_VERSION);
    require(
        (since > 0) == (view.ontology() != null) && since <= version,
        "disagrees with the counter ONTOLOGY_VERSION");
    require(view.ids(Kind.ONTOLOGY).nextValue(1) < 0, "is there twice");
    Vocabulary vocabulary = view.vocabulary();
    for (Node term : vocabulary.terms()) {
      int number = survey.dictionary.number(term);
      require(number != Keys.ABSENT, "has a term without a number");
      if (vocabulary.isRelation(term)) {
        relations.add(number);
      }
      if (vocabulary.isConcept(term)) {
        concepts.add(number);
      }
    }
  }

  private void checkAll(String name, Kind kind, RoaringBitmap needed, IntConsumer check) {
    Findings found = survey.findings(name);
    RoaringBitmap present = view.ids(kind);
    for (int number : RoaringBitmap.or(needed, present)) {
      found.examine(
          () -> survey.document(kind.key(number)),
          () -> {
            require(present.contains(number), "has no document");
            require(needed.contains(number), "was not reclaimed, though nothing uses it");
            require(view.find(Keys.record(number)) != null, "has no record");
            check.accept(number);
          });
    }
  }

  private void checkRelation(int relation) {
    CheckContext.Counts counts = survey.relation(relation);
    Cardinalities stored = view.relation(relation);
    Cardinalities counted =
        new Cardinalities(
            counts.edges, counts.literals, counts.subjects, counts.objects, stored.version());
    require(stored.equals(counted), "has " + stored + " but should have " + counted);
    require(stored.version() <= version, "has a version that is newer than the commit");
  }

  private void checkGraph(int graph) {
    Cardinalities tally = view.graph(graph);
    survey.count(Counter.GRAPHS, 1);
    require(tally.statements() > 0, "was not reclaimed, though it is empty");
    require(view.find(Keys.record(graph)) != null, "has no record");
    survey.graphs.enter(graph, 0, -tally.edges());
    survey.graphs.enter(graph, 1, -tally.literals());
    require(tally.version() <= version, "has a version that is newer than the commit");
  }
}
