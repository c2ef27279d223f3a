package io.cairn.internal.query.sparql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.Cairn;
import io.cairn.Snapshot;
import io.cairn.Source;
import io.cairn.Transaction;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.graph.GraphFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DescriberTest {
  @TempDir Path folder;

  private Cairn load(String trig) {
    Cairn cairn = Cairn.open(folder);
    try (Transaction transaction = cairn.begin()) {
      transaction.add(Source.of(new ByteArrayInputStream(trig.getBytes(UTF_8)), "data.trig"));
      transaction.commit();
    }
    return cairn;
  }

  private static List<Triple> streamed(Snapshot snapshot, String query) {
    List<Triple> triples = new ArrayList<>();
    Describer.stream(SparqlText.query(query, Map.of()), snapshot::query, triples::add);
    return triples;
  }

  @Test
  void describesAsJenaDoes() {
    String data =
        """
        <u:a> <u:p> 1, <u:b>, _:x, (1 [ <u:q> 2 ]) . <u:b> <u:p> _:x, 2 . _:x <u:p> _:y . _:y <u:p> _:x .
        <u:g> { <u:a> <u:p> 1, 3, _:z . _:z <u:q> 4 . _:x <u:q> "not reached in this graph" }
        """;
    DatasetGraph jena = RDFParser.fromString(data, Lang.TRIG).toDatasetGraph();
    try (Cairn cairn = load(data);
        Snapshot snapshot = cairn.snapshot()) {
      for (String query :
          List.of(
              "DESCRIBE <u:a>",
              "DESCRIBE <u:none>",
              "DESCRIBE <u:b> ?s { ?s <u:p> 7 }",
              "DESCRIBE ?o { <u:a> <u:p> ?o }",
              "DESCRIBE * { ?s <u:p> ?o }",
              "DESCRIBE ?s FROM <u:g> { ?s <u:p> 3 }",
              "DESCRIBE ?s {} VALUES ?s { <u:b> UNDEF }",
              "DESCRIBE ?s { ?s <u:p> ?o FILTER isIRI(?s) } GROUP BY ?s ORDER BY COUNT(*) LIMIT 1")) {
        Graph expected = QueryExec.dataset(jena).query(query).describe();
        try (QueryExec execution = snapshot.query(query)) {
          assertThat(execution.describe().isIsomorphicWith(expected)).as(query).isTrue();
        }
        List<Triple> triples = streamed(snapshot, query);
        Graph graph = GraphFactory.createDefaultGraph();
        triples.forEach(graph::add);
        assertThat(triples).as(query).doesNotHaveDuplicates();
        assertThat(graph.isIsomorphicWith(expected)).as(query).isTrue();
      }
    }
  }

  @Test
  void givesALongListWholeToEveryCaller() {
    int members = 3000;
    String query = "DESCRIBE <u:route>";
    try (Cairn cairn = load("<u:route> <u:stops> (" + " <u:stop>".repeat(members) + ") .");
        Snapshot snapshot = cairn.snapshot();
        QueryExec execution = snapshot.query(query)) {
      assertThat(execution.describe().size()).isEqualTo(1 + 2 * members);
      assertThat(QueryExec.dataset(cairn.asDataset()).query(query).describe().size())
          .isEqualTo(1 + 2 * members);
      assertThat(streamed(snapshot, query)).hasSize(1 + 2 * members);
    }
  }
}
