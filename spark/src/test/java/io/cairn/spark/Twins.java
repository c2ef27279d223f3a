package io.cairn.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.Cairn;
import io.cairn.Facet;
import io.cairn.Inference;
import io.cairn.Ontology;
import io.cairn.Results;
import io.cairn.Search;
import io.cairn.Snapshot;
import io.cairn.Source;
import io.cairn.Transaction;
import io.cairn.internal.search.SearchBackend;
import io.cairn.internal.search.SearchPage;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.RowSet;
import org.apache.spark.sql.SparkSession;

/** A sharded index, and as its oracle a single one that gets the same changes. */
final class Twins implements AutoCloseable {
  final Cluster cluster;
  final Cairn single;
  Inference inference = Inference.FULL;
  boolean union;

  Twins(SparkSession spark, Path folder, int shards) {
    this(Cluster.open(spark, folder.resolve("sharded").toString(), shards), folder);
  }

  Twins(Cluster cluster, Path folder) {
    this.cluster = cluster;
    this.single = Cairn.open(folder.resolve("single"));
  }

  void commit(List<Path> removed, List<Path> added, Ontology ontology) {
    try (Transaction one = single.begin();
        ClusterTransaction many = cluster.begin()) {
      if (!removed.isEmpty()) {
        assertThat(many.remove(Source.of(removed))).isEqualTo(one.remove(Source.of(removed)));
      }
      assertThat(many.add(Source.of(added))).isEqualTo(one.add(Source.of(added)));
      if (ontology != null) {
        one.setOntology(ontology);
        many.setOntology(ontology);
      }
      assertThat(many.commit()).isEqualTo(one.commit());
    }
  }

  ClusterSnapshot sharded() {
    return cluster.snapshot().withInference(inference).withUnion(union);
  }

  private Snapshot single() {
    return single.snapshot().withInference(inference).withUnion(union);
  }

  /** Returns how many rows both give. */
  int assertSameRows(String query) {
    try (Snapshot oracle = single()) {
      List<String> expected = rows(oracle.query(query));
      List<String> found = rows(sharded().query(query));
      if (!query.contains("ORDER BY")) {
        Collections.sort(expected);
        Collections.sort(found);
      }
      assertThat(found).as("%s with %s", query, inference).isEqualTo(expected);
      return found.size();
    }
  }

  static List<String> rows(QueryExec execution) {
    try (execution) {
      RowSet rows = execution.select();
      List<String> lines = new ArrayList<>();
      rows.forEachRemaining(
          row -> lines.add(rows.getResultVars().stream().map(row::get).toList().toString()));
      return lines;
    }
  }

  /** Compares all that a result shows, scores to the last bit, and returns how many match. */
  long assertSameResults(Search search, Facet... facets) {
    Search asked = search.withFacets(8, facets);
    try (Snapshot oracle = single()) {
      Results expected = oracle.search(asked);
      assertThat(lines(sharded().search(asked), facets))
          .as("%s with %s", describe(asked), inference)
          .isEqualTo(lines(expected, facets));
      return expected.total();
    }
  }

  private static List<String> lines(Results results, Facet... facets) {
    List<String> lines = new ArrayList<>(List.of("total " + results.total()));
    results
        .hits()
        .forEach(
            hit ->
                lines.add(List.of(hit, hit.label(), hit.snippet(), hit.highlights()).toString()));
    for (Facet facet : facets) {
      results.facet(facet).forEach(count -> lines.add(facet + ": " + count + " " + count.label()));
    }
    return lines;
  }

  @Override
  public void close() {
    single.close();
  }

  private static String describe(Search search) {
    var description = new StringBuilder();
    SearchBackend noting =
        spec -> {
          description.append(spec);
          return new SearchPage(0, List.of(), List.of(), null, Map.of());
        };
    noting.answer(search);
    return description.toString();
  }
}
