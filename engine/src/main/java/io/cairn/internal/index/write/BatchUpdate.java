package io.cairn.internal.index.write;

import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Manifest;
import io.cairn.internal.index.format.Manifest.Counter;
import io.cairn.internal.index.format.NamePage;
import io.cairn.internal.index.format.RankingSettings;
import io.cairn.internal.index.log.CommitDelta;
import io.cairn.internal.index.ontology.RuleCodec;
import io.cairn.internal.index.ontology.Vocabulary;
import io.cairn.internal.index.scratch.Tuples;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.index.store.DocumentAddress;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.Postings;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.apache.jena.vocabulary.RDF;
import org.roaringbitmap.RoaringBitmap;

/**
 * Applies a change set to the index. A load is the same work with nothing to merge with.
 *
 * <ol>
 *   <li>Terms get their numbers.
 *   <li>Changes are sorted, and those that change nothing are dropped.
 *   <li>Each relation's blocks of links and of values are rewritten, which tells who joins or
 *       leaves which list.
 *   <li>The documents of concepts, relations and graphs are rewritten.
 *   <li>So are those of individuals; one that nothing mentions any more is reclaimed.
 *   <li>The pages of names follow.
 * </ol>
 */
final class BatchUpdate {
  /** What a batch did. The manifest equals the old one if it changed nothing. */
  record Result(Manifest manifest, long added, long removed) {}

  private final ChangeSet changes;
  private final IndexView base;

  private final boolean ontologyChanges;
  private final Vocabulary vocabulary;
  private final Map<Node, Integer> idsOfNewOntology = new HashMap<>();
  private final Batch batch;
  private final DocumentSink sink;

  BatchUpdate(ChangeSet changes, BatchOutput output, CommitDelta.Encoder delta, long version) {
    this.changes = changes;
    this.base = output.base;
    byte[] rules = changes.ontology();
    this.ontologyChanges = changes.setsOntology() && !Arrays.equals(rules, base.ontology());
    if (ontologyChanges) {
      vocabulary = rules == null ? Vocabulary.NONE : Vocabulary.of(RuleCodec.decode(rules));
      vocabulary.terms().forEach(term -> idsOfNewOntology.put(term, changes.require(term)));
    } else {
      vocabulary = base.vocabulary();
    }
    int type = changes.mention(RDF.Nodes.type);
    Numbering numbering = new Numbering(changes, base);
    this.batch =
        new Batch(
            output,
            changes.scratch,
            numbering,
            delta,
            version,
            changes.rankingAfter(base.manifest().ranking()),
            numbering.number(type));
    this.sink = new DocumentSink(batch, changes.share.heapBytes() / 16);
  }

  /** Writes the batch's documents. */
  Result apply() {
    LiteralChanges literals = new LiteralChanges(batch, changes);
    updateRelations();
    AttributeUpdate.apply(batch, literals, sink);
    findRenamed();
    boolean writes =
        ontologyChanges
            || !batch.ranking.equals(base.manifest().ranking())
            || batch.statements(ChangeKind.ADD) + batch.statements(ChangeKind.REMOVE) > 0;
    if (writes) {
      VocabularyWriter terms = new VocabularyWriter(batch, vocabulary, idsOfNewOntology, sink);
      terms.write(ontologyChanges);
      writeOntology();
      writeNames(new IndividualPass(batch, literals, terms, changes.share).run(sink));
      sink.finish();
      batch.recorder.finish(batch.version);
    }
    return new Result(
        manifest(writes), batch.statements(ChangeKind.ADD), batch.statements(ChangeKind.REMOVE));
  }

  private void updateRelations() {
    Tuples edges = changes.edges;
    Numbering numbering = batch.numbering;
    edges.sortBy(ChangeSet.RELATION);
    for (long from = 0, to; from < edges.size(); from = to) {
      to = edges.endOfRun(from, edges.size(), ChangeSet.RELATION);
      int relation = numbering.number(edges.get(from, ChangeSet.RELATION));
      if (relation == Keys.ABSENT) {
        continue;
      }
      RelationUpdate update = new RelationUpdate(batch, relation);
      for (long row = from; row < to; row++) {
        int subject = numbering.number(edges.get(row, ChangeSet.SUBJECT));
        int object = numbering.number(edges.get(row, ChangeSet.OBJECT));
        int graph = numbering.number(edges.get(row, ChangeSet.GRAPH));
        if (subject != Keys.ABSENT && object != Keys.ABSENT && graph != Keys.ABSENT) {
          update.change(subject, object, graph, edges.get(row, ChangeSet.OP));
        }
      }
      update.apply(sink);
    }
    edges.release();
  }

  /** Has those indexed again whose literals become names, or stop being names. */
  private void findRenamed() {
    RankingSettings before = base.manifest().ranking();
    if (before.names().equals(batch.ranking.names())) {
      return;
    }
    Dictionary dictionary = new Dictionary(base);
    for (int relation : base.ids(Keys.Kind.RELATION)) {
      byte[] term = dictionary.term(relation);
      if (base.relation(relation).literals() > 0
          && before.isName(term) != batch.ranking.isName(term)) {
        batch.renamed.or(
            new Postings(base).individuals(Fields.SUBJ_OF, Fields.numberOf(Keys.values(relation))));
      }
    }
    batch.renamed.forEach((int individual) -> batch.events.add(individual, Batch.RENAMED, 0));
  }

  private void writeOntology() {
    byte[] rules = changes.ontology();
    if (ontologyChanges && rules != null) {
      sink.put(Keys.Kind.ONTOLOGY.key(0), rules, new int[0]);
    } else if (ontologyChanges) {
      sink.delete(Keys.Kind.ONTOLOGY.key(0));
    }
  }

  private void writeNames(RoaringBitmap reclaimed) {
    Numbering numbering = batch.numbering;
    RoaringBitmap changed = reclaimed.clone();
    changed.add((long) numbering.firstNew(), numbering.limit());
    Dictionary dictionary = new Dictionary(base);
    for (long next = changed.nextValue(0); next >= 0; ) {
      long key = NamePage.keyOf((int) next);
      DocumentAddress old = base.find(key);
      byte[][] terms = old == null ? NamePage.empty() : old.decode(NamePage::decode);
      for (;
          next >= 0 && NamePage.keyOf((int) next) == key;
          next = changed.nextValue((int) next + 1)) {
        int number = (int) next;
        terms[NamePage.slotOf(number)] =
            reclaimed.contains(number) ? NamePage.UNUSED : numbering.term(number, dictionary);
      }
      if (Arrays.stream(terms).allMatch(term -> term.length == 0)) {
        sink.delete(key);
      } else {
        sink.put(key, NamePage.encode(terms), new int[0]);
      }
    }
  }

  private Manifest manifest(boolean writes) {
    Manifest old = base.manifest();
    Map<Counter, Long> counters = writes ? batch.counters() : old.counters();
    if (writes) {
      counters.put(Counter.VERSION, batch.version);
      counters.put(Counter.LAST_NUMBER, batch.numbering.limit() - 1L);
      counters.merge(
          Counter.STATEMENTS,
          batch.statements(ChangeKind.ADD) - batch.statements(ChangeKind.REMOVE),
          Long::sum);
      if (ontologyChanges) {
        counters.put(Counter.ONTOLOGY_VERSION, changes.ontology() == null ? 0 : batch.version);
      }
    }
    return new Manifest(
        old.bounds(),
        counters,
        batch.stemmed,
        batch.ranking,
        changes.prefixesAfter(old.prefixes()),
        changes.metadataAfter(old.metadata()));
  }
}
