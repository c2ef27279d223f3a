package io.cairn.app.server;

import static io.cairn.app.server.Served.expect;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ObjectArrays;
import com.google.common.util.concurrent.Uninterruptibles;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.cairn.Cairn;
import io.cairn.Ontology;
import io.cairn.Ranking;
import io.cairn.Snapshot;
import io.cairn.Transaction;
import io.cairn.app.Run;
import io.cairn.reasoner.OntologyCompiler;
import io.cairn.updater.SyncStatus;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.jena.graph.NodeFactory;
import org.apache.lucene.util.IOUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Standing queries, the log of commits, and replicas, over HTTP. */
class LiveTest {
  private static final String SPACE = "SELECT ?film { ?film a ex:Film ; cairn:matches 'space' }";
  private static final String GRAVITY = "ex:Gravity a ex:Film ; ex:about 'Lost in space'";

  @TempDir Path folder;
  private Served served;
  private Path replica;
  private String lastId;

  @BeforeEach
  void serve() {
    served = new Served(folder.resolve("primary"), Served.WRITABLE, Served.ROOMY);
    replica = folder.resolve("replica");
  }

  @AfterEach
  void stop() {
    served.close();
  }

  private BufferedReader watch(String... header) throws IOException {
    URLConnection connection =
        URI.create(served.url("watch", "query", SPACE)).toURL().openConnection();
    if (header.length > 0) {
      connection.setRequestProperty("Last-Event-ID", header[0]);
    }
    assertThat(connection.getContentType()).startsWith("text/event-stream");
    return new BufferedReader(new InputStreamReader(connection.getInputStream(), UTF_8));
  }

  private JsonObject event(BufferedReader events) {
    List<String> lines =
        events.lines().filter(line -> !line.isEmpty() && !line.startsWith(":")).limit(2).toList();
    JsonObject data =
        JsonParser.parseString(lines.get(1).substring("data: ".length())).getAsJsonObject();
    lastId = lines.get(0).substring("id: ".length());
    return data;
  }

  @Test
  void aWatchSendsEachChangeAndGoesOnFromTheLastEvent() throws IOException {
    String row = "[{\"film\":{\"type\":\"uri\",\"value\":\"http://example.org/Gravity\"}}]";
    try (BufferedReader events = watch()) {
      assertThat(event(events).getAsJsonArray("added")).hasSize(2);
      expect(204, served.update("INSERT DATA { ex:Titanic ex:year 1997 }"));
      expect(204, served.update("INSERT DATA { " + GRAVITY + " }"));
      assertThat(event(events)).hasToString("{\"commit\":3,\"added\":" + row + ",\"removed\":[]}");
    }
    expect(204, served.update("DELETE DATA { " + GRAVITY + " }"));
    try (BufferedReader resumed = watch(lastId);
        BufferedReader lost = watch(new UUID(1, 3).toString())) {
      assertThat(event(resumed)).hasToString("{\"commit\":4,\"added\":[],\"removed\":" + row + "}");
      assertThat(event(lost).keySet()).containsExactly("commit", "reset", "added", "removed");
    }
    assertThat(expect(400, served.get("watch", "query", "ASK {}"))).contains("only a SELECT");
    assertThat(expect(400, served.get("watch", "query", SPACE, "since", "x")))
        .contains("number of a commit");
  }

  @Test
  void watchesTakeNoTurnFromQueries() throws IOException {
    List<BufferedReader> open = new ArrayList<>();
    for (int i = 0; i < Served.ROOMY.running() + 4; i++) {
      open.add(watch());
    }
    served.awaitMetric("cairn_streams " + (double) open.size());
    served.awaitMetric("cairn_requests_running 0.0");
    assertThat(served.rows(SPACE)).hasSize(2);
    IOUtils.close(open);
  }

  @Test
  void theLogIsAnRdfPatchOfWhatReallyChanged() {
    expect(
        204,
        served.update(
            "DELETE DATA { ex:Alien ex:year 1979, 1 } ; INSERT DATA { ex:Alien a ex:Film . GRAPH ex:g { ex:Alien ex:says 'a\\nb' } }"));
    String first = expect(200, served.get("changes/1"));
    String second = expect(200, served.get("changes/2"));
    assertThat(second.lines().skip(1))
        .containsExactlyInAnyOrder(
            first.lines().findFirst().orElseThrow().replace("H id", "H prev"),
            "H cairn-graphs \"true\" .",
            "TX .",
            "D <http://example.org/Alien> <http://example.org/year> \"1979\"^^<http://www.w3.org/2001/XMLSchema#integer> .",
            "A <http://example.org/Alien> <http://example.org/says> \"a\\nb\" <http://example.org/g> .",
            "TC .");
    assertThat(expect(200, served.get("changes"))).isEqualTo(first + second);
    assertThat(expect(200, served.get("changes", "after", "1"))).isEqualTo(second);
    assertThat(expect(200, served.get("changes", "after", "2"))).isEmpty();
    expect(404, served.get("changes/3"));
    expect(410, served.get("changes", "after", "3"));
    expect(400, served.send("POST", served.url("$/rpc"), "[]"));
  }

  private Run sync(Object... more) {
    return Run.cairn(
        ObjectArrays.concat(
            new Object[] {"sync", replica, "--patch-log", served.url("changes"), "--once"},
            more,
            Object.class));
  }

  private void assertReplicated() {
    try (Cairn copy = Cairn.openReadOnly(replica);
        Snapshot theirs = copy.snapshot();
        Snapshot ours = served.cairn.snapshot()) {
      assertThat(theirs.statements().toList())
          .containsExactlyInAnyOrderElementsOf(ours.statements().toList());
      assertThat(theirs.ranking()).isEqualTo(ours.ranking());
      assertThat(theirs.prefixes()).isEqualTo(ours.prefixes());
      assertThat(theirs.ontology().map(Ontology::conceptCount))
          .isEqualTo(ours.ontology().map(Ontology::conceptCount));
      assertThat(SyncStatus.of(copy).get(0).commitsBehind()).hasValue(0);
    }
  }

  @Test
  void aReplicaStartsFromASnapshotFollowsAndStartsOverWhenItMust() throws IOException {
    expect(
        204,
        served.update(
            "INSERT DATA { _:crew ex:of ex:Alien . GRAPH ex:g { ex:Alien ex:says <<( ex:a ex:b 'c'@en--ltr )>>, '2024-03-01T10:00:00.12345678901234567890Z'^^xsd:dateTime } }"));
    assertThat(sync("--dry-run").succeeds().out()).contains("2: 20 added, 0 removed");
    sync().succeeds();
    assertReplicated();
    Path axioms =
        Files.writeString(
            folder.resolve("o.ttl"),
            "<urn:A> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:B> .");
    try (Transaction transaction = served.cairn.begin()) {
      transaction.setOntology(new OntologyCompiler().compile(axioms));
      transaction.setRanking(
          Ranking.standard()
              .withWeight(NodeFactory.createURI("urn:p"), 2)
              .withName(NodeFactory.createURI(Served.EX + "about"), true));
      transaction.commit();
    }
    expect(204, served.update("DELETE WHERE { ?crew ex:of ?film }"));
    assertThat(sync().succeeds())
        .matches(run -> run.err().isEmpty() && run.out().contains("2 -> 4: 0 added, 1 removed"));
    assertReplicated();
    try (Transaction transaction = served.cairn.begin()) {
      transaction.update("DROP GRAPH ex:g");
      transaction.setOntology(null);
      transaction.setMetadata("too large for the log", "-".repeat(2 << 20));
      transaction.commit();
    }
    assertThat(sync().succeeds().err()).contains("started over from a snapshot");
    assertReplicated();
  }

  @Test
  void aBackupGoesOnFromItsCommitAndOtherStatementsAreNotReplacedUnasked() throws IOException {
    served.cairn.backup(replica);
    expect(204, served.update("INSERT DATA { " + GRAVITY + " }"));
    assertThat(sync().succeeds().out()).contains("2 added, 0 removed");
    assertReplicated();
    replica = folder.resolve("changed");
    served.cairn.backup(replica);
    Run.cairn("update", replica, "--sparql", "INSERT DATA { <urn:mine> <urn:p> 1 }").succeeds();
    sync().fails("would replace them", "--force");
    replica = folder.resolve("other");
    try (Cairn other = Cairn.open(replica)) {
      other.update("INSERT DATA { <urn:mine> <urn:p> 1 }");
    }
    sync().fails("would replace them", "--force");
    assertThat(sync("--force").succeeds().out()).contains("1 removed");
    assertReplicated();
  }

  /** How many writes a second that gives is for the benchmarks. */
  @Test
  void writesThatWaitShareACommitAndOneThatFailsTakesNoOther() {
    assertThat(statusesOfWaitingWrites(0, "<urn:x:meter>")).containsOnly(204);
    try (Snapshot snapshot = served.cairn.snapshot()) {
      assertThat(snapshot.commit()).isLessThanOrEqualTo(4);
    }
    assertThat(
            statusesOfWaitingWrites(
                100, "<urn:x:meter> GRAPH <urn:x-arq:UnionGraph> { <urn:a> <urn:b> <urn:c> }"))
        .containsOnly(400, 204)
        .containsOnlyOnce(400);
    assertThat(served.rows("SELECT (COUNT(*) AS ?n) { ?reading <urn:x:of> ?meter }"))
        .containsExactly("23");
  }

  /** Sends twelve writes while the writer is busy. The first has an ending of its own. */
  private List<Integer> statusesOfWaitingWrites(int first, String ending) {
    List<CompletableFuture<Integer>> replies;
    try (Transaction unused = served.cairn.begin()) {
      replies =
          IntStream.range(first, first + 12)
              .mapToObj(
                  i ->
                      "INSERT DATA { <urn:x:reading%d> <urn:x:of> %s }"
                          .formatted(i, i == first ? ending : "<urn:x:meter>"))
              .map(
                  update ->
                      CompletableFuture.supplyAsync(
                          () -> served.update(update).statusCode(),
                          work -> new Thread(work).start()))
              .toList();
      served.awaitMetric("cairn_requests_running 12.0");
      Uninterruptibles.sleepUninterruptibly(
          Duration.ofMillis(500)); // for the last of them to be parsed
    }
    return replies.stream().map(CompletableFuture::join).toList();
  }
}
