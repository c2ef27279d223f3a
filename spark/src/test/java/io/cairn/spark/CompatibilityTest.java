package io.cairn.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cairn.Cairn;
import io.cairn.CairnException;
import io.cairn.Facet;
import io.cairn.Inference;
import io.cairn.Ontology;
import io.cairn.Search;
import io.cairn.Snapshot;
import io.cairn.Source;
import io.cairn.Transaction;
import io.cairn.app.commands.RootCommand;
import io.cairn.app.output.Console;
import io.cairn.internal.index.upgrade.Upgrade;
import io.cairn.internal.rdf.input.BlankNodeLabels;
import io.cairn.reasoner.OntologyCompiler;
import io.cairn.spark.internal.flow.SparkSettings;
import io.cairn.spark.internal.storage.ClusterManifest;
import io.cairn.spark.internal.storage.Commits;
import io.cairn.spark.internal.storage.ShardCommit;
import io.cairn.spark.internal.storage.Storage;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.io.FileUtils;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.system.FactoryRDF;
import org.apache.jena.riot.system.FactoryRDFStd;
import org.apache.jena.sparql.core.Quad;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Opens two sharded indexes of format 1: one whose second commit inherits files from its first, and
 * a full one with hubs, graphs and blank nodes.
 */
class CompatibilityTest {
  private static final Path INDEXES = Path.of("src", "test", "indexes").toAbsolutePath();

  private static SparkSession spark;
  private static Ontology ontology;
  @TempDir static Path inputs;

  @BeforeAll
  static void start() throws IOException {
    spark =
        TestSessions.start(
            "local[2]",
            "spark.hadoop.fs.remote.impl",
            RemoteFiles.class.getName(),
            SparkSettings.RETENTION,
            "0s");
    ontology = new OntologyCompiler().compile(file("axioms", ":near rdfs:range :Place ."));
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  private static Path file(String name, String text) throws IOException {
    return Files.writeString(inputs.resolve(name + ".ttl"), RandomCase.PREFIXES + text);
  }

  private static Path towns(int from, int to) throws IOException {
    return file(
        from + "-" + to,
        IntStream.range(from, to)
            .mapToObj(i -> ":town_%d :near :town_%d ; :has '%d mills' .\n".formatted(i, i + 1, i))
            .collect(Collectors.joining()));
  }

  private static Path copyOfFormat1(Path folder) throws IOException {
    Path copy = folder.resolve("sharded");
    FileUtils.copyDirectory(INDEXES.resolve("format-1").toFile(), copy.toFile());
    return copy;
  }

  /** Fills the single index with what the sharded one was written from, and compares them. */
  private static void assertHoldsTheTowns(Twins twins) throws IOException {
    try (Transaction transaction = twins.single.begin()) {
      transaction.add(Source.of(towns(0, 200)));
      transaction.setOntology(ontology);
      transaction.commit();
    }
    assertThat(twins.assertSameRows("SELECT * { ?a :near ?b . ?b a :Place ; :has ?mills }"))
        .isEqualTo(199);
    assertThat(twins.assertSameResults(Search.of("town OR 7"), Facet.concepts())).isEqualTo(201);
  }

  private static ClusterManifest manifest(Path index) {
    return requireNonNull(
        new Commits(Storage.at(index.toString(), spark.sparkContext().hadoopConfiguration()))
            .latest());
  }

  private static Map<File, Long> checksums(Path folder) throws IOException {
    Map<File, Long> sums = new TreeMap<>();
    for (File file : FileUtils.listFiles(folder.toFile(), null, true)) {
      sums.put(file, FileUtils.checksumCRC32(file));
    }
    return sums;
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "remote://"})
  void aReaderChangesNothingAndTheFirstCommitUpgradesAllShards(String scheme, @TempDir Path folder)
      throws IOException {
    Path index = copyOfFormat1(folder);
    Map<File, Long> before = checksums(index);
    try (Twins twins = new Twins(Cluster.open(spark, scheme + index), folder)) {
      assertHoldsTheTowns(twins);
      assertThat(checksums(index)).isEqualTo(before);

      twins.commit(List.of(), List.of(towns(200, 201)), null);
      assertThat(manifest(index).format()).isEqualTo(ClusterManifest.FORMAT);
      for (ShardCommit shard : manifest(index).shards()) {
        assertThat(shard.inherited()).isEmpty();
        assertThat(Upgrade.isNeeded(index.resolve(shard.folder()))).isFalse();
        assertThat(Cairn.check(index.resolve(shard.folder())).problems()).isEmpty();
      }
      // A removal finds its statement only in the shard that the format placed it in.
      twins.commit(List.of(towns(0, 20)), List.of(towns(195, 205)), null);
      assertThat(twins.assertSameRows("SELECT * { ?town :has ?mills }")).isEqualTo(185);
      assertThat(twins.assertSameResults(Search.of("town OR 7"), Facet.concepts())).isEqualTo(186);
    }
  }

  @Test
  void upgradesOnRequestAndOnce(@TempDir Path folder) throws IOException {
    Path index = copyOfFormat1(folder);
    ClusterManifest before = manifest(index);
    Cluster cluster = Cluster.open(spark, index.toString());
    assertThat(cluster.upgrade()).isTrue();
    assertThat(cluster.upgrade()).isFalse();
    ClusterManifest after = manifest(index);
    assertThat(after.generation()).isEqualTo(before.generation() + 1);
    assertThat(after.statements()).isEqualTo(before.statements());
    assertThat(after.prefixes()).isEqualTo(before.prefixes());
    try (Twins twins = new Twins(cluster, folder)) {
      assertHoldsTheTowns(twins);
    }
  }

  @Test
  void theFullIndexIsWholeBeforeAndAfterTheCommandUpgradesIt(@TempDir Path folder)
      throws IOException {
    Path fixture = INDEXES.resolve("format-1-full");
    Path index = folder.resolve("sharded");
    FileUtils.copyDirectory(fixture.resolve("index").toFile(), index.toFile());
    Map<File, Long> before = checksums(index);
    try (Twins twins = new Twins(Cluster.open(spark, index.toString(), 3, 4), folder)) {
      try (Transaction transaction = twins.single.begin()) {
        dumped(fixture.resolve("dump.nq")).forEach(transaction::add);
        transaction.setOntology(
            new OntologyCompiler()
                .compile(
                    file(
                        "full",
                        ":Town rdfs:subClassOf :Place . :in a owl:ObjectProperty, owl:TransitiveProperty .")));
        transaction.commit();
      }
      assertAnswersOfTheFullIndex(twins);
      assertThat(checksums(index)).isEqualTo(before);

      var out = new ByteArrayOutputStream();
      Console console = new Console(InputStream.nullInputStream(), out, out, false);
      String[] command = {"cluster", "upgrade", index.toString(), "--master", "local[2]"};
      assertThat(RootCommand.run(console, command)).isZero();
      assertThat(out.toString(UTF_8)).contains("is now in format 2");
      assertAnswersOfTheFullIndex(twins);

      List<Quad> stored = new ArrayList<>();
      for (ShardCommit shard : manifest(index).shards()) {
        try (Cairn cairn = Cairn.openReadOnly(index.resolve(shard.folder()));
            Snapshot snapshot = cairn.snapshot()) {
          assertThat(cairn.check().problems()).isEmpty();
          assertThat(cairn.statistics().format()).isEqualTo(2);
          assertThat(cairn.statistics().blockSize()).isEqualTo(4);
          snapshot.statements().forEach(stored::add);
        }
      }
      assertThat(stored).containsExactlyInAnyOrderElementsOf(dumped(fixture.resolve("dump.nq")));
    }
  }

  /** Reads a dump with the labels that its blank nodes have in the index. */
  private static List<Quad> dumped(Path dump) {
    FactoryRDF stored =
        new FactoryRDFStd() {
          @Override
          public Node createBlankNode(String written) {
            return NodeFactory.createBlankNode(BlankNodeLabels.decode(written).orElseThrow());
          }
        };
    return RDFParser.source(dump).factory(stored).checking(false).toDatasetGraph().stream()
        .toList();
  }

  private static void assertAnswersOfTheFullIndex(Twins twins) {
    assertThat(twins.cluster.snapshot().prefixes()).containsEntry("geo", "http://e/geo#");
    twins.union = true;
    twins.inference = Inference.NONE;
    assertThat(twins.assertSameRows("SELECT * { ?s ?p ?o }")).isGreaterThan(700);
    twins.inference = Inference.FULL;
    String places = "PREFIX : <http://e/> SELECT * { ?town a :Place ; :in :Earth }";
    assertThat(twins.assertSameRows(places)).isEqualTo(78);
    assertThat(twins.assertSameResults(Search.of("ruin OR onward"), Facet.concepts())).isEqualTo(2);
  }

  @Test
  void oneDamagedShardLeavesAllInTheirFormat(@TempDir Path folder) throws IOException {
    Path index = copyOfFormat1(folder);
    ClusterManifest before = manifest(index);
    Path file = index.resolve(before.shards().get(2).inherited().get("_0.cfs") + "/_0.cfs");
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length / 2] ^= 1;
    Files.write(file, bytes);
    assertThatThrownBy(Cluster.open(spark, index.toString())::upgrade)
        .isInstanceOfSatisfying(
            CairnException.class, e -> assertThat(e.kind()).isEqualTo(CairnException.Kind.CORRUPT))
        .hasMessageContaining("_0.cfs is damaged");
    assertThat(manifest(index)).isEqualTo(before);
  }
}
