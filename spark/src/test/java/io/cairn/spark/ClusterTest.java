package io.cairn.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.io.MoreFiles;
import io.cairn.Cairn;
import io.cairn.CairnException;
import io.cairn.Changes;
import io.cairn.Facet;
import io.cairn.Ontology;
import io.cairn.ReadReport;
import io.cairn.Search;
import io.cairn.Source;
import io.cairn.reasoner.OntologyCompiler;
import io.cairn.spark.internal.flow.SparkSettings;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.jena.vocabulary.RDF;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Commits, storage, input and refusals. */
class ClusterTest {
  private static final String ALL = "SELECT * { ?s ?p ?o }";

  private static SparkSession spark;
  @TempDir Path folder;

  @BeforeAll
  static void start() {
    spark =
        TestSessions.start("local[2]", "spark.hadoop.fs.remote.impl", RemoteFiles.class.getName());
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  private Path index() {
    return folder.resolve("index");
  }

  private Path links(int from, int to) throws IOException {
    return Files.write(
        folder.resolve(from + "-" + to + ".nt"),
        IntStream.range(from, to)
            .mapToObj(i -> "<urn:s%d> <urn:p> <urn:s%d> .".formatted(i, i + 1))
            .toList());
  }

  private static Changes add(Cluster cluster, Source source) {
    try (ClusterTransaction transaction = cluster.begin()) {
      transaction.add(source);
      return transaction.commit();
    }
  }

  private Cluster loaded(int statements) throws IOException {
    Cluster cluster = Cluster.open(spark, index().toString(), 3);
    add(cluster, Source.of(links(0, statements)));
    return cluster;
  }

  private List<Path> shardFolders() throws IOException {
    return MoreFiles.listFiles(index().resolve("shards"));
  }

  @Test
  void eachShardIsAnOrdinaryIndexAndAnUpdateTouchesOnlyItsOwn() throws IOException {
    Cluster cluster = loaded(90);
    assertThat(shardFolders())
        .hasSize(3)
        .allMatch(shard -> Cairn.check(shard).problems().isEmpty());
    assertThat(cluster.snapshot().shardSizes()).hasSize(3).allMatch(size -> size > 15);
    ClusterSnapshot before = cluster.snapshot();
    assertThat(add(cluster, Source.of(links(90, 91)))).isEqualTo(new Changes(1, 0));
    assertThat(add(cluster, Source.of(links(0, 5)))).isEqualTo(new Changes(0, 0));
    assertThat(shardFolders())
        .hasSize(4)
        .allMatch(shard -> Cairn.check(shard).problems().isEmpty());
    assertThat(Twins.rows(before.query(ALL))).hasSize(90);
    assertThat(Twins.rows(cluster.snapshot().query(ALL))).hasSize(91);
  }

  @Test
  void ofTwoWritersTheFirstWinsAndWhatIsReplacedGoes() throws IOException {
    Cluster cluster = loaded(30);
    spark.sparkContext().conf().set(SparkSettings.RETENTION, "0s");
    try (ClusterTransaction late = cluster.begin()) {
      late.add(Source.of(links(100, 130)));
      add(cluster, Source.of(links(30, 60)));
      add(cluster, Source.of(links(60, 70)));
      assertThatThrownBy(late::commit)
          .isInstanceOfSatisfying(
              CairnException.class,
              e -> assertThat(e.kind()).isEqualTo(CairnException.Kind.LOCKED));
      add(cluster, Source.of(links(70, 71)));
    } finally {
      spark.sparkContext().conf().remove(SparkSettings.RETENTION);
    }
    assertThat(Twins.rows(cluster.snapshot().query(ALL))).hasSize(71);
    assertThat(shardFolders()).hasSize(3);
    assertThat(index().resolve("work")).isEmptyDirectory();
  }

  @Test
  void aHadoopFileSystemIsCopiedOnceAndGetsOnlyNewFiles() throws IOException {
    try (Twins twins = new Twins(Cluster.open(spark, "remote://" + index(), 2), folder)) {
      twins.commit(List.of(), List.of(links(0, 500)), null);
      assertThat(twins.assertSameRows(ALL)).isEqualTo(500);
      long copied = RemoteFiles.OPENED.get();
      assertThat(twins.assertSameRows(ALL)).isEqualTo(500);
      assertThat(RemoteFiles.OPENED.get()).isEqualTo(copied).isPositive();
      twins.commit(List.of(links(0, 1)), List.of(links(500, 501)), null);
      assertThat(twins.assertSameRows(ALL)).isEqualTo(500);
    }
    assertThat(index().resolve("manifest-2.json")).content().contains("\"_0.cfs\": \"shards/1-");
    try (Stream<Path> files = Files.walk(index())) {
      assertThat(files.filter(file -> file.endsWith("_0.cfs"))).hasSize(2);
    }
    assertThat(Twins.rows(Cluster.open(spark, index().toString()).snapshot().query(ALL)))
        .hasSize(500);
  }

  @Test
  void aZipIsReadAsInOneIndex() throws IOException {
    Path data = Files.createDirectory(folder.resolve("data"));
    Path archive = data.resolve("parts.nt.zip");
    try (var zip = new ZipOutputStream(Files.newOutputStream(archive))) {
      for (String name : List.of("a.nt", "b.nt", "a.rq")) {
        zip.putNextEntry(new ZipEntry(name));
        zip.write("_:b <urn:p> <urn:o> .\n".getBytes(UTF_8));
      }
    }
    try (ClusterTransaction transaction = Cluster.open(spark, index().toString(), 2).begin()) {
      assertThat(transaction.add(Source.of(data)).passedOver())
          .containsExactly(archive.resolve("a.rq"));
      assertThat(transaction.commit()).isEqualTo(new Changes(2, 0));
    }
  }

  @Test
  void badLinesAreHandledAsInOneIndex() throws IOException {
    Cluster cluster = Cluster.open(spark, index().toString(), 2);
    Path dirty =
        Files.writeString(
            folder.resolve("dirty.nt"), Files.readString(links(0, 20)) + "<urn:s> oops .\n");
    Path rejects = folder.resolve("rejects");
    try (ClusterTransaction transaction = cluster.begin()) {
      assertThatThrownBy(() -> transaction.add(Source.of(links(50, 60), dirty).strict(true)))
          .hasMessageStartingWith(dirty + ":21:");
      ReadReport report = transaction.add(Source.of(dirty).rejects(rejects));
      assertThat(report.problems()).singleElement().asString().startsWith(dirty + ":21:");
      assertThat(rejects).hasContent("<urn:s> oops .");
      transaction.add(
          Source.of(
              new ByteArrayInputStream("[] <urn:p> [ <urn:p> 1 ] .".getBytes(UTF_8)), "a stream"));
      assertThat(transaction.commit()).isEqualTo(new Changes(22, 0));
    }
    assertThat(Twins.rows(cluster.snapshot().query("SELECT * { ?a <urn:p> ?b . ?b <urn:p> 1 }")))
        .hasSize(1);
  }

  @Test
  void rowsAreADatasetAndJenaMakesTheOtherForms() throws IOException {
    ClusterSnapshot snapshot = loaded(3).snapshot();
    Dataset<Row> rows =
        snapshot.dataset("SELECT ?s ?end { ?s <urn:p> ?o OPTIONAL { ?o <urn:p> ?end } }");
    assertThat(rows.columns()).containsExactly("s", "end");
    assertThat(rows.javaRDD().map(row -> row.getString(0) + " " + row.getString(1)).collect())
        .containsExactlyInAnyOrder("<urn:s0> <urn:s2>", "<urn:s1> <urn:s3>", "<urn:s2> null");
    assertThat(snapshot.query("ASK { <urn:s0> <urn:p> <urn:s1> }").ask()).isTrue();
    assertThat(snapshot.query("CONSTRUCT { ?o <urn:q> ?s } { ?s ?p ?o }").construct().size())
        .isEqualTo(3);
    assertThat(snapshot.explain("SELECT * { <urn:s0> <urn:p> ?b . ?b <urn:p> ?c . ?d <urn:p> ?c }"))
        .containsSubsequence("in every shard", "route to the home of ?b", "send to all");
    assertThatThrownBy(() -> snapshot.withTimeout(Duration.ofNanos(1)).search(Search.of("s1")))
        .hasMessageContaining("ran out of time");
  }

  @Test
  void aLargeOrderedResultComesInPieces() throws IOException {
    String padding = "x".repeat(10_000);
    String query = "SELECT * { ?s ?p ?o BIND ('" + padding + "' AS ?wide) } ORDER BY DESC(?s)";
    try (Twins twins = new Twins(spark, folder, 2)) {
      twins.commit(List.of(), List.of(links(0, 2500)), null);
      assertThat(twins.assertSameRows(query)).isEqualTo(2500);
    }
  }

  /** More rounds than a task's history may be long. */
  @Test
  void aLongChainOfInferenceEnds() throws IOException {
    Path axioms =
        Files.writeString(
            folder.resolve("axioms.ttl"),
            RandomCase.PREFIXES
                + "<urn:p> a owl:ObjectProperty . :C a owl:Class . [ a owl:Restriction ; owl:onProperty <urn:p> ; owl:someValuesFrom :C ] rdfs:subClassOf :C .");
    try (Twins twins = new Twins(spark, folder, 3)) {
      twins.commit(
          List.of(),
          List.of(
              links(0, 45),
              Files.writeString(
                  folder.resolve("end.nt"), "<urn:s45> <" + RDF.type + "> <http://e/C> .")),
          new OntologyCompiler().compile(axioms));
      assertThat(twins.assertSameRows("SELECT * { ?x a <http://e/C> }")).isEqualTo(46);
      assertThat(twins.sharded().explain("SELECT * { ?x a <http://e/C> }")).doesNotContain("infer");
    }
  }

  @Test
  void whatIsNotSupportedIsRefusedByName() throws IOException {
    Cluster cluster = loaded(3);
    Map<String, String> queries =
        Map.of(
            "GRAPH", "SELECT * { GRAPH ?g { ?s ?p ?o } }",
            "FROM", "SELECT * FROM <urn:g> { ?s ?p ?o }",
            "EXISTS", "SELECT * { ?s ?p ?o FILTER NOT EXISTS { ?o ?p ?s } }",
            "SERVICE", "SELECT * { SERVICE <urn:elsewhere> { ?s ?p ?o } }",
            "a property path", "SELECT * { ?s <urn:p>+ ?o }",
            "DESCRIBE", "DESCRIBE <urn:s0>",
            "LATERAL", "SELECT * { ?s ?p ?o LATERAL { ?o ?p ?z } }",
            "rdf-schema#member>", "SELECT * { ?s rdfs:member ?o }",
            "text#query>", "SELECT * { ?s text:query 's1' }");
    queries.forEach(
        (name, query) ->
            assertThatThrownBy(() -> Twins.rows(cluster.snapshot().query(query)))
                .hasMessageEndingWith(name + " is not supported on a cluster"));
    for (String query :
        List.of(
            "SELECT (SUM(IF(EXISTS { ?o ?p ?z }, 1, 0)) AS ?n) { ?s ?p ?o }",
            "SELECT * { ?s ?p ?o } ORDER BY (EXISTS { ?o ?p ?z })")) {
      assertThatThrownBy(() -> Twins.rows(cluster.snapshot().query(query)))
          .hasMessageStartingWith("EXISTS");
    }
    assertThatThrownBy(
            () -> cluster.snapshot().search(Search.of("s1").withFacets(1, Facet.graphs())))
        .hasMessageContaining("the facet of graphs");
    Path chain =
        Files.writeString(
            folder.resolve("chain.ttl"),
            RandomCase.PREFIXES
                + "<urn:p> a owl:ObjectProperty . <urn:q> a owl:ObjectProperty ; owl:propertyChainAxiom (<urn:p> <urn:p>) .");
    try (ClusterTransaction transaction = cluster.begin()) {
      Ontology merging = new OntologyCompiler().withMergedIndividuals(true).compile(chain);
      assertThatThrownBy(() -> transaction.setOntology(merging))
          .hasMessageStartingWith("the merging of individuals is not supported");
      transaction.setOntology(new OntologyCompiler().compile(chain));
      transaction.commit();
    }
    assertThat(Twins.rows(cluster.snapshot().query("SELECT * { ?s <urn:p> ?o }"))).hasSize(3);
    assertThatThrownBy(() -> Twins.rows(cluster.snapshot().query("SELECT * { ?s <urn:q> ?o }")))
        .hasMessageContaining("the property chain of <urn:q> is not supported");
  }

  @Test
  void aBadSettingIsNamed() {
    SparkConf bad =
        new SparkConf()
            .set(SparkSettings.RETENTION, "soon")
            .set(SparkSettings.BROADCAST_ROWS, "many");
    assertThatThrownBy(() -> SparkSettings.retention(bad))
        .hasMessage("spark.cairn.retention must be a time such as 30m, not 'soon'");
    assertThatThrownBy(() -> SparkSettings.broadcastRows(bad))
        .hasMessage("spark.cairn.broadcastRows must be a whole number, not 'many'");
  }

  @Test
  void aFolderThatDoesNotFitIsNamed() throws IOException {
    assertThatThrownBy(() -> Cluster.open(spark, index().toString()))
        .hasMessageContaining("nothing has been committed");
    Cairn.open(folder.resolve("one")).close();
    assertThatThrownBy(() -> Cluster.open(spark, folder.resolve("one").toString(), 2))
        .hasMessageContaining("an index of one machine");
    loaded(3);
    assertThatThrownBy(() -> Cairn.open(index())).hasMessageContaining("is a sharded index");
    assertThatThrownBy(() -> Cluster.open(spark, index().toString(), 4))
        .hasMessageContaining("has 3 shards");
    Path next = Files.writeString(index().resolve("manifest-2.json"), "{\"format\": 3}");
    assertThatThrownBy(() -> Cluster.open(spark, index().toString()))
        .hasMessageContaining("manifest-2.json is in format 3");
    Files.writeString(next, "{\"format\": 1, \"sha");
    assertThatThrownBy(() -> Cluster.open(spark, index().toString()))
        .hasMessageContaining("manifest-2.json is damaged");
  }
}
