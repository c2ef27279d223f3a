package io.cairn.internal.jena;

import static io.cairn.RandomRdf.iri;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cairn.Cairn;
import io.cairn.Inference;
import io.cairn.Ontology;
import io.cairn.RandomRdf;
import io.cairn.Snapshot;
import io.cairn.Transaction;
import io.cairn.internal.index.format.Manifest;
import io.cairn.internal.index.ontology.RuleCodec;
import io.cairn.internal.index.ontology.RuleSet;
import io.cairn.internal.index.store.IndexView;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.TxnType;
import org.apache.jena.sparql.JenaTransactionException;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.Transactional;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.UpdateExec;
import org.apache.jena.update.UpdateAction;
import org.apache.jena.vocabulary.RDF;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TransactionalDatasetTest {
  private static final Quad A = Quad.create(Quad.defaultGraphIRI, iri("a"), iri("p"), iri("b"));
  private static final Quad B = Quad.create(iri("g"), iri("b"), iri("p"), iri("c"));

  @TempDir Path folder;
  private Cairn cairn;
  private DatasetGraph dataset;

  @BeforeEach
  void open() {
    cairn = Cairn.open(folder);
    dataset = cairn.asDataset();
  }

  @AfterEach
  void close() {
    cairn.close();
  }

  private List<Quad> committed() {
    try (Snapshot snapshot = cairn.snapshot()) {
      return snapshot.statements().toList();
    }
  }

  private static void elsewhere(Runnable work) {
    CompletableFuture.runAsync(work).join();
  }

  @Test
  void commitsEachChangeOutsideATransaction() {
    dataset.add(A);
    dataset.getGraph(B.getGraph()).add(B.asTriple());
    dataset.prefixes().add("ex", "http://example.org/");
    assertThat(committed()).containsExactlyInAnyOrder(A, B);
    dataset.getDefaultGraph().remove(Node.ANY, Node.ANY, Node.ANY);
    assertThat(committed()).containsExactly(B);
    assertThat(cairn.asDataset().prefixes().getMapping()).containsOnlyKeys("ex");
    assertThat(cairn.asDataset(Inference.NONE, true).getDefaultGraph().contains(B.asTriple()))
        .isTrue();
  }

  @Test
  void showsWritesToTheirOwnThreadUntilTheyAreCommitted() {
    dataset.begin(TxnType.WRITE);
    dataset.add(A);
    assertThat(QueryExec.dataset(dataset).query("ASK { ?s ?p ?o }").ask()).isTrue();
    elsewhere(() -> assertThat(dataset.isEmpty()).isTrue());
    dataset.abort();
    dataset.end();
    assertThat(committed()).isEmpty();

    dataset.begin(TxnType.WRITE);
    dataset.add(A);
    assertThatThrownBy(dataset::end).isInstanceOf(JenaTransactionException.class);
    dataset.executeWrite(() -> dataset.add(B));
    assertThat(committed()).containsExactly(B);
  }

  @Test
  void promotesAsJenaPrescribes() {
    dataset.executeRead(
        () -> assertThatThrownBy(() -> dataset.add(A)).hasMessageContaining("read transaction"));
    dataset.begin(TxnType.READ_PROMOTE);
    elsewhere(() -> dataset.add(A));
    assertThat(dataset.contains(A)).isFalse();
    assertThat(dataset.promote()).isFalse();
    assertThat(dataset.promote(Transactional.Promote.READ_COMMITTED)).isTrue();
    assertThat(dataset.contains(A)).isTrue();
    dataset.commit();
    dataset.execute(() -> dataset.add(B));
    assertThat(committed()).containsExactlyInAnyOrder(A, B);
  }

  @Test
  void runsAnUpdateRequestWholeOrNotAtAll() {
    UpdateExec update =
        UpdateExec.dataset(dataset)
            .update("INSERT DATA { <urn:a> <urn:p> 1 } ; COPY <urn:absent> TO <urn:g>")
            .build();
    assertThatThrownBy(update::execute).hasMessageContaining("urn:absent");
    assertThat(dataset.isInTransaction()).isFalse();
    UpdateAction.parseExecute(
        null,
        dataset,
        new ByteArrayInputStream("INSERT DATA { <urn:a> <urn:p> 2 }".getBytes(UTF_8)));
    assertThat(committed())
        .extracting(quad -> quad.getObject().getLiteralLexicalForm())
        .containsExactly("2");
  }

  @Test
  void keepsOneBatchWhenEachAddIsPrecededByAContains() {
    dataset.add(A);
    long before = batches();
    dataset.executeWrite(
        () -> {
          Graph graph = dataset.getDefaultGraph();
          for (int i = 0; i < 600; i++) {
            Triple triple = Triple.create(iri("s" + i % 300), iri("p"), iri("o"));
            assertThat(graph.contains(triple)).isEqualTo(i >= 300);
            graph.add(triple);
          }
        });
    assertThat(batches()).isEqualTo(before + 1);
  }

  private long batches() {
    try (IndexView view = ((TransactionalDataset) dataset).transactions().view()) {
      return view.manifest().get(Manifest.Counter.VERSION);
    }
  }

  @Test
  void readsEntailmentsAndNeverStoresThem() {
    RuleSet rules =
        new RuleSet(
            Map.of(iri("Cat"), Set.of(iri("Animal")), iri("Animal"), Set.of()),
            Map.of(),
            List.of(),
            List.of(),
            List.of(),
            Set.of(),
            false,
            List.of(),
            Map.of());
    Triple asserted = Triple.create(iri("tom"), RDF.Nodes.type, iri("Cat"));
    Triple entailed = Triple.create(iri("tom"), RDF.Nodes.type, iri("Animal"));
    try (Transaction transaction = cairn.begin()) {
      transaction.setOntology(Ontology.fromBytes(RuleCodec.encode(rules)));
      transaction.add(Quad.create(Quad.defaultGraphIRI, asserted));
      transaction.commit();
    }
    assertThat(dataset.getDefaultGraph().contains(entailed)).isTrue();
    assertThat(cairn.asDataset(Inference.NONE, false).getDefaultGraph().contains(entailed))
        .isFalse();

    UpdateExec.dataset(dataset)
        .update("COPY DEFAULT TO <urn:a> ; MOVE <urn:a> TO <urn:b>")
        .execute();
    dataset.addGraph(iri("c"), dataset.getDefaultGraph());
    dataset.executeWrite(
        () -> {
          dataset.getDefaultGraph().delete(asserted);
          assertThat(dataset.getDefaultGraph().contains(entailed)).isFalse();
        });
    assertThat(committed()).extracting(Quad::asTriple).containsExactly(asserted, asserted);
    dataset.clear();
    assertThat(committed()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void agreesWithJenaOnRandomOperations(boolean union) {
    Random random = new Random(1);
    RandomRdf rdf = new RandomRdf(random, 2, true);
    List<Quad> few =
        Stream.generate(rdf::statement)
            .limit(8)
            .flatMap(q -> Stream.of(q, Quad.create(rdf.graph(), q.asTriple())))
            .toList();
    DatasetGraph seen = cairn.asDataset(Inference.FULL, union);
    DatasetGraph expected = DatasetGraphFactory.createTxnMem();
    seen.begin(TxnType.WRITE);
    for (int i = 0; i < 400; i++) {
      Quad quad = few.get(random.nextInt(few.size()));
      int choice = random.nextInt(20);
      for (DatasetGraph each : List.of(seen, expected)) {
        if (choice < 6) {
          each.add(quad);
        } else if (choice < 9) {
          each.delete(quad);
        } else if (choice == 9) {
          each.deleteAny(quad.getGraph(), Node.ANY, quad.getPredicate(), Node.ANY);
        }
      }
      Quad asked = few.get(random.nextInt(few.size()));
      Node graph = union && asked.isDefaultGraph() ? Node.ANY : asked.getGraph();
      assertThat(seen.contains(asked))
          .isEqualTo(expected.contains(Quad.create(graph, asked.asTriple())));
    }
    seen.commit();
    assertThat(committed()).containsExactlyInAnyOrderElementsOf(Iter.toList(expected.find()));
  }
}
