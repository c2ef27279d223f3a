package io.cairn.bench.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import com.google.gson.JsonParser;
import io.cairn.bench.internal.engines.Virtuoso;
import io.cairn.testing.Thorough;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs each suite on one university. A run that ends well has compared every answer. */
class BenchMainTest {
  /** Shared, as it is between a user's runs. */
  @TempDir static Path work;

  @TempDir Path folder;

  private record Outcome(int status, String out, String err) {}

  private static Outcome call(String words, Object... more) {
    List<String> args = new ArrayList<>(Splitter.on(' ').omitEmptyStrings().splitToList(words));
    Stream.of(more).map(Object::toString).forEach(args::add);
    var out = new StringWriter();
    var err = new StringWriter();
    int status =
        BenchMain.run(new PrintWriter(out), new PrintWriter(err), args.toArray(String[]::new));
    return new Outcome(status, out.toString(), err.toString());
  }

  private String run(String words) throws IOException {
    Outcome outcome =
        call(
            words + " --universities 1 --seconds 0.001 --no-fork --work", work, "--report", folder);
    assertThat(outcome.status).as(outcome.err).isZero();
    try (Stream<Path> left = Files.list(work)) {
      assertThat(left).noneMatch(path -> path.getFileName().toString().startsWith("run-"));
    }
    return outcome.out;
  }

  @Test
  void lubmComparesTheEnginesAndReusesTheirStores() throws IOException {
    Thorough.assume();
    assertThat(run("lubm --engines cairn,rdf4j --parts queries"))
        .contains(
            "| Geometric mean: RDF4J / Cairn |", "| Q14 |", "| RDF4J: the closure of LUBM(1)");
    assertThat(folder.resolve("lubm-queries.png")).isNotEmptyFile();
    assertThat(
            JsonParser.parseString(Files.readString(folder.resolve("lubm.json")))
                .getAsJsonObject()
                .getAsJsonArray("targets"))
        .hasSize(1);

    assertThat(run("lubm --engines rdf4j --parts throughput,open"))
        .contains("| In a new JVM |", "| 2 threads and a writer |")
        .doesNotContain("Loads made in this run", "Targets");
  }

  @Test
  void updatesMeasuresEachCost() throws IOException {
    Thorough.assume();
    Path next = Files.writeString(folder.resolve("next.ttl"), "<urn:s> <urn:p> <urn:a>, <urn:b> .");
    assertThat(run("updates --block-sizes 64 --next " + next))
        .contains("| Inserting next.ttl |")
        .contains("| The next university |", "| The same 1,000 statements: ", "| An edge on a hub")
        .contains("| Aged / fresh: size |", "| 64 |", "Update / Rebuild", "eight queries");
    assertThat(folder.resolve("updates-growth.png")).isNotEmptyFile();
  }

  @Test
  void searchGivesJenasAnswers() throws IOException {
    Thorough.assume();
    assertThat(run("search --engines cairn,jena --parts lubm,films,after-commit"))
        .contains("| Geometric mean: Jena / Cairn |", "after a commit", "DBpedia films: skipped")
        .doesNotContain("not compared");
  }

  @Test
  void relevanceHoldsEveryCollectionAgainstLucene() throws IOException {
    String resource = "http://dbpedia.org/resource/";
    Files.writeString(
        Files.createDirectories(folder.resolve("dbpedia/films")).resolve("films.ttl"),
        "@base <%s> . <Heat_(film)> <urn:about> 'robbers' ; <urn:by> <Michael_Mann> ."
            .formatted(resource));
    Path films = Files.createDirectories(folder.resolve("judged/films"));
    Files.writeString(films.resolve("queries.tsv"), "1\theat\n2\tmann\n");
    Files.writeString(
        films.resolve("qrels.txt"),
        "1 0 " + resource + "Heat_(film) 1\n2 0 " + resource + "Michael_Mann 1\n");
    Path own = Files.createDirectories(folder.resolve("judged/own"));
    Files.writeString(own.resolve("data.nt"), "<urn:a> <urn:says> \"wing\" .\n");
    Files.writeString(own.resolve("queries.tsv"), "1\twing\n");
    Files.writeString(own.resolve("qrels.txt"), "1 0 urn:a 1\n1 0 urn:b 1\n");

    // Lucene has no document for Michael Mann, who has no literal. 0.613 is 1 / (1 + 1/log2(3)).
    assertThat(run("relevance --judged " + folder.resolve("judged")))
        .contains("| films: Lucene | 2 | 0.5 | 0.5 | 0.5 |", "| films: Cairn | 2 | 1 | 1 | 1 |")
        .contains("| own: Lucene | 1 | 0.613 | 0.5 | 0.5 |", "| own: Cairn | 1 | 0.613 |")
        .contains("| nDCG@10: the mean of the ratios | 1.5 | at least 1.05 | met |")
        .contains("| Exactly | 2 | 2 |", "| With one typo | 2 |")
        .contains("| The top 10 for a common word: Cairn / Lucene |", "mean for a sentence |");
  }

  private String overHttp(String words, Path queries) throws IOException {
    Path data =
        Files.writeString(
            folder.resolve("shop.ttl"),
            """
        PREFIX b: <http://www4.wiwiss.fu-berlin.de/bizer/bsbm/v01/vocabulary/>
        <http://example.org/instances/a> a b:Product ; b:price 1 .
        <http://example.org/instances/b> a b:Product ; b:price 2.5 .
        """);
    Outcome outcome =
        call(
            words
                + " --copies 2 --seconds 0.001 --no-fork --jvm-option=-XX:TieredStopAtLevel=1 --work",
            work,
            "--data",
            data,
            "--queries",
            queries);
    assertThat(outcome.status).as(outcome.err).isZero();
    assertThat(ProcessHandle.current().children()).isEmpty();
    return outcome.out;
  }

  @Test
  void operatorsAsksTheRealServerAndNamesAFailure() throws IOException {
    Path queries =
        Files.writeString(
            folder.resolve("queries.tsv"),
            """
        # The server refuses SERVICE.
        PREFIX b: <http://www4.wiwiss.fu-berlin.de/bizer/bsbm/v01/vocabulary/>
        prices\tSELECT * { ?s b:price ?o }
        refused\tSELECT * { SERVICE <urn:nowhere> { ?s ?p ?o } }
        """);
    assertThat(overHttp("operators --parts queries", queries))
        .contains(
            "2 copies of shop.ttl, 8 statements", "| prices | 4 |", "| Cairn's bytes a statement |")
        .contains("**Cairn failed on refused**", "Cairn failed | 1 | at most 0 | **missed** |");
  }

  @Test
  void allPeersAgreeOnAMix() throws IOException {
    Thorough.assume();
    Path mix = Files.createDirectories(folder.resolve("mixes/explore"));
    Files.writeString(mix.resolve("querymix.txt"), "1 2 1");
    Files.writeString(mix.resolve("query1.txt"), "SELECT * { %x% ?p ?o }");
    Files.writeString(mix.resolve("query2.txt"), "DESCRIBE %x%");
    for (String query : List.of("query1desc.txt", "query2desc.txt")) {
      Files.writeString(mix.resolve(query), "x=ProductURI");
    }
    assertThat(overHttp("bsbm --parts explore --peers", folder.resolve("mixes")))
        .contains("| Q1 | 2 |", "| Q2 | 2 |", "| A whole mix |", "Jena / Cairn", "RDF4J / Cairn")
        .contains(Virtuoso.isInstalled() ? "Virtuoso / Cairn" : "Virtuoso: skipped")
        .contains("answers that differ | 0 |")
        .doesNotContain("failed on");
  }

  @Test
  void aFailureInAnotherJvmEndsTheRunWithItsCause() throws IOException {
    Path other = Files.writeString(folder.resolve("other.nt"), "<urn:s> <urn:p> <urn:o> .\n");
    Outcome outcome = call("lubm --data", other);
    assertThat(outcome.status).isOne();
    assertThat(outcome.err).contains("other.nt", "not LUBM data").doesNotContain("\tat ");
    assertThat(outcome.out).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "'', SUITE",
    "speed, speed",
    "lubm --universities 0, --universities",
    "lubm --parts hubs, no part 'hubs'",
    "lubm --prepare, needs --work",
    "lubm --engines virtuoso, only in operators and bsbm",
    "bsbm --copies 0, --copies",
    "lubm --universities 1 --data x, not both"
  })
  void refusesAWrongCall(String words, String message) {
    Outcome outcome = call(words);
    assertThat(outcome.status).isEqualTo(2);
    assertThat(outcome.err).contains(message);
  }
}
