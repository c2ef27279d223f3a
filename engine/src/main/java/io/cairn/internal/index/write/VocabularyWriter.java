package io.cairn.internal.index.write;

import io.cairn.internal.index.format.Cardinalities;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Keys.Kind;
import io.cairn.internal.index.format.Manifest.Counter;
import io.cairn.internal.index.ontology.Role;
import io.cairn.internal.index.ontology.Vocabulary;
import io.cairn.internal.index.scratch.Tuples;
import io.cairn.internal.index.segment.Tokens;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.rdf.term.TermCodec;
import java.util.Map;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.roaringbitmap.RoaringBitmap;

/**
 * Writes the documents of concepts, relations and graphs. Each exists while a statement uses it as
 * such, or the ontology names it.
 */
final class VocabularyWriter {
  private final Batch batch;
  private final Vocabulary vocabulary;
  private final Map<Node, Integer> idsOfNewOntology;
  private final DocumentSink sink;
  private final DocumentBuilder builder;
  private final Dictionary dictionary;
  private final RoaringBitmap graphsFilled = new RoaringBitmap();
  private final RoaringBitmap graphsEmptied = new RoaringBitmap();

  /** Makes a writer. The map is empty unless this batch sets an ontology. */
  VocabularyWriter(
      Batch batch, Vocabulary vocabulary, Map<Node, Integer> idsOfNewOntology, DocumentSink sink) {
    this.batch = batch;
    this.vocabulary = vocabulary;
    this.idsOfNewOntology = idsOfNewOntology;
    this.sink = sink;
    this.builder = sink.builder();
    this.dictionary = new Dictionary(batch.base);
  }

  /** Writes what changes. It must run after the statements are counted, and before individuals. */
  void write(boolean ontologyChanges) {
    RoaringBitmap relations = new RoaringBitmap();
    batch.relationChanges.keySet().forEach(relations::add);
    RoaringBitmap filled = new RoaringBitmap();
    RoaringBitmap emptied = new RoaringBitmap();
    findConcepts(filled, emptied);
    RoaringBitmap concepts = RoaringBitmap.or(filled, emptied);
    if (ontologyChanges) {
      RoaringBitmap named = new RoaringBitmap();
      idsOfNewOntology.values().forEach(id -> named.add(batch.numbering.number(id)));
      for (Node term : batch.base.vocabulary().terms()) {
        int number = dictionary.number(term);
        named.add(number);
        if (!vocabulary.terms().contains(term)) {
          batch.events.add(number, Batch.RETIRES, 0);
        }
      }
      relations.or(named);
      concepts.or(named);
    }
    for (int relation : relations) {
      writeRelation(relation);
    }
    var members = batch.base.list(Keys.objects(batch.typeRelation)).cursor();
    for (int concept : concepts) {
      boolean inUse =
          filled.contains(concept) || (!emptied.contains(concept) && members.degree(concept) > 0);
      writeConcept(concept, inUse);
    }
    writeGraphs();
  }

  /** Tells, from any thread, whether a term is a relation or a graph, or in the ontology. */
  boolean needs(int number, byte[] term) {
    return tallyOf(number).statements() > 0
        || graphsFilled.contains(number)
        || (!graphsEmptied.contains(number) && batch.base.graph(number).statements() > 0)
        || vocabulary.terms().contains(TermCodec.decode(term));
  }

  private void findConcepts(RoaringBitmap filled, RoaringBitmap emptied) {
    Tuples events = batch.events;
    for (long row = 0; row < events.size(); row++) {
      int event = events.get(row, Batch.EVENT);
      if ((event == Batch.JOINS || event == Batch.LEAVES)
          && events.get(row, Batch.ARGUMENT) == Keys.objects(batch.typeRelation)) {
        (event == Batch.JOINS ? filled : emptied).add(events.get(row, Batch.INDIVIDUAL));
      }
    }
  }

  private Cardinalities tallyOf(int relation) {
    return batch
        .base
        .relation(relation)
        .plus(batch.relationChanges.getOrDefault(relation, Cardinalities.ZERO));
  }

  private void writeRelation(int relation) {
    long key = Kind.RELATION.key(relation);
    sink.delete(key);
    Cardinalities tally = tallyOf(relation);
    byte[] term = batch.numbering.term(relation, dictionary);
    Node node = TermCodec.decode(term);
    if (tally.statements() > 0 || vocabulary.isRelation(node)) {
      builder.start(key, tally.encode());
      addUpright(vocabulary.superRelations(node), node, relation, builder.subRelOf);
      addUpright(vocabulary.subRelations(node), node, relation, builder.superRelOf);
      addWithText(node, term);
    } else if (batch.relationChanges.containsKey(relation)) {
      batch.events.add(relation, Batch.RETIRES, 0);
    }
  }

  private void addUpright(Set<Role> roles, Node self, int number, Tokens field) {
    for (Role role : roles) {
      if (!role.inverted()) {
        field.addNumber(role.relation().equals(self) ? number : numberOf(role.relation()));
      }
    }
  }

  private void writeConcept(int concept, boolean inUse) {
    long key = Kind.CONCEPT.key(concept);
    sink.delete(key);
    byte[] term = batch.numbering.term(concept, dictionary);
    Node node = TermCodec.decode(term);
    if (inUse || vocabulary.isConcept(node)) {
      builder.start(key, new byte[0]);
      for (Node other : vocabulary.superConcepts(node)) {
        builder.subConOf.addNumber(other.equals(node) ? concept : numberOf(other));
      }
      for (Node other : vocabulary.subConcepts(node)) {
        builder.superConOf.addNumber(other.equals(node) ? concept : numberOf(other));
      }
      addWithText(node, term);
    }
  }

  private void addWithText(Node node, byte[] term) {
    for (Node text : vocabulary.texts(node)) {
      builder.addText(TermCodec.encode(text), false);
    }
    builder.addLocalName(term, false);
    sink.add();
  }

  private int numberOf(Node ontologyTerm) {
    Integer id = idsOfNewOntology.get(ontologyTerm);
    return id != null ? batch.numbering.number(id) : dictionary.number(ontologyTerm);
  }

  private void writeGraphs() {
    Tuples changes = batch.graphChanges;
    changes.sortBy(0);
    for (long row = 0; row < changes.size(); ) {
      batch.checkInterrupt();
      int graph = changes.get(row, 0);
      long[] counts = new long[2];
      for (long end = changes.endOfRun(row, changes.size(), 0); row < end; row++) {
        counts[changes.get(row, 1)] += ChangeKind.sign(changes.get(row, 2));
      }
      Cardinalities before = batch.base.graph(graph);
      Cardinalities after =
          before.plus(new Cardinalities(counts[0], counts[1], 0, 0, batch.version));
      batch.count(Counter.NAMED_STATEMENTS, counts[0] + counts[1]);
      batch.count(
          Counter.GRAPHS, Long.signum(after.statements()) - Long.signum(before.statements()));
      if (after.statements() > 0) {
        graphsFilled.add(graph);
        sink.put(Kind.GRAPH.key(graph), after.encode(), new int[0]);
      } else {
        graphsEmptied.add(graph);
        sink.delete(Kind.GRAPH.key(graph));
        batch.events.add(graph, Batch.RETIRES, 0);
      }
    }
    changes.release();
  }
}
