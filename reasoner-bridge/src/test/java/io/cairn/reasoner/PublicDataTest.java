package io.cairn.reasoner;

import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.Cairn;
import io.cairn.Inference;
import io.cairn.Snapshot;
import io.cairn.Source;
import io.cairn.Transaction;
import io.cairn.testing.PublicData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.RowSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Inference on the public data, against its published answers. */
class PublicDataTest {

  @TempDir Path folder;

  private Cairn load(String data, String ontology) {
    Path statements = PublicData.file(data);
    Path axioms = PublicData.file(ontology);
    Cairn cairn = Cairn.open(folder);
    try (Transaction transaction = cairn.begin()) {
      transaction.add(Source.of(statements));
      transaction.setOntology(new OntologyCompiler().compile(axioms));
      transaction.commit();
    }
    return cairn;
  }

  private static List<String> rows(Snapshot snapshot, String query) {
    try (QueryExec execution = snapshot.query(query)) {
      RowSet rows = execution.select();
      return rows.stream()
          .map(
              row ->
                  rows.getResultVars().stream()
                      .map(row::get)
                      .map(term -> term.isURI() ? term.getURI() : term.getLiteralLexicalForm())
                      .collect(Collectors.joining(",")))
          .sorted()
          .toList();
    }
  }

  @Test
  void answersAllLubmQueriesRowForRow() throws IOException {
    try (Cairn cairn = load("lubm/lubm-1.nt.gz", "lubm/univ-bench.ttl");
        Snapshot snapshot = cairn.snapshot()) {
      for (int query = 1; query <= 14; query++) {
        // The first line is a header or, for the second query, says that there are no answers.
        List<String> official =
            Files.readAllLines(PublicData.file("lubm/answers/q" + query + ".csv")).stream()
                .skip(1)
                .filter(line -> !line.isBlank())
                .sorted()
                .toList();
        assertThat(
                rows(snapshot, Files.readString(PublicData.file("lubm/queries/q" + query + ".rq"))))
            .as("Q%d", query)
            .isEqualTo(official);
      }
    }
  }

  @Test
  void typesTheFilmsByTheDomainsAndRangesOfDbpedia() {
    try (Cairn cairn = load("dbpedia/films", "dbpedia/ontology.owl");
        Snapshot snapshot = cairn.snapshot()) {
      Snapshot asserted = snapshot.withInference(Inference.NONE);
      assertThat(rows(asserted, "SELECT ?x { ?x a ?c }")).isEmpty();
      List<String> films = rows(asserted, "SELECT DISTINCT ?f { ?f dbo:starring ?a }");
      List<String> directors = rows(asserted, "SELECT DISTINCT ?d { ?f dbo:director ?d }");
      assertThat(rows(snapshot, "SELECT ?f { ?f a dbo:Work }"))
          .hasSizeGreaterThan(2500)
          .containsAll(films)
          .doesNotHaveDuplicates();
      assertThat(rows(snapshot, "SELECT ?d { ?d a dbo:Person }"))
          .hasSizeGreaterThan(1000)
          .containsAll(directors);
      assertThat(rows(snapshot, "SELECT ?c { dbr:Nora_Ephron a ?c }"))
          .contains("http://dbpedia.org/ontology/Person")
          .doesNotContain("http://dbpedia.org/ontology/Work");
    }
  }
}
