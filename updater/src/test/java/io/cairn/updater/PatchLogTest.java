package io.cairn.updater;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cairn.Cairn;
import io.cairn.Changes;
import io.cairn.Snapshot;
import io.cairn.updater.Loopback.Fault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.UUID;
import java.util.stream.Collectors;
import org.apache.jena.sparql.exec.QueryExec;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** An RDF Delta server, as files: the patches, and one reply that answers both of its calls. */
class PatchLogTest {
  private static final String COLOURS =
      "SELECT ?thing ?colour { ?thing <urn:x:colour> ?colour } ORDER BY ?thing ?colour";

  @TempDir Path root;
  private Loopback server;
  private Path index;

  @BeforeEach
  void start() throws IOException {
    Files.createDirectories(root.resolve("site/stock"));
    Files.createDirectories(root.resolve("site/$"));
    server = new Loopback(root.resolve("site"));
    index = root.resolve("index");
    publish(
        1,
        0,
        "A <urn:x:kettle> <urn:x:colour> \"red\" .",
        "A <urn:x:lamp> <urn:x:colour> \"white\" .");
  }

  @AfterEach
  void stop() {
    server.close();
  }

  private static UUID id(int version) {
    return new UUID(7, version);
  }

  private void publish(int version, int previous, String... rows) throws IOException {
    String headers =
        "H id <uuid:%s> .\n".formatted(id(version))
            + (previous == 0 ? "" : "H prev <uuid:%s> .\n".formatted(id(previous)));
    Files.writeString(
        root.resolve("site/stock/" + version),
        headers + "TX .\n" + String.join("\n", rows) + "\nTC .\n");
    Files.writeString(
        root.resolve("site/$/rpc"),
        "{\"id\": \"id:log\", \"min_version\": 1, \"max_version\": %d, \"latest\": \"id:%s\"}"
            .formatted(version, id(version)));
  }

  private Sync sync() {
    return Sync.of(PatchLog.at(server.url("stock"))).retries(2, Duration.ZERO);
  }

  private String colours() {
    try (Cairn cairn = Cairn.openReadOnly(index);
        Snapshot snapshot = cairn.snapshot();
        QueryExec query = snapshot.query(COLOURS)) {
      return query.select().stream()
          .map(
              row ->
                  row.get("thing").getURI().substring(6)
                      + ","
                      + row.get("colour").getLiteralLexicalForm())
          .collect(Collectors.joining(" "));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"CUT", "SHORT", "ERROR"})
  void patchesAreAppliedInOrderAndWholeAndTheNextRunGoesOn(Fault fault) throws IOException {
    publish(
        2,
        1,
        "D <urn:x:kettle> <urn:x:colour> \"red\" .",
        "A <urn:x:kettle> <urn:x:colour> \"blue\" .",
        "A <urn:x:stool> <urn:x:colour> \"green\" .",
        "A <urn:x:vase> <urn:x:colour> \"grey\" .");
    publish(3, 2, "D <urn:x:vase> <urn:x:colour> \"grey\" .");
    assertThat(sync().dryRun(index).changes()).isEqualTo(new Changes(3, 0));
    server.fail("stock/2", fault);
    assertThat(sync().run(index).changes()).isEqualTo(new Changes(3, 0));
    assertThat(colours()).isEqualTo("kettle,blue lamp,white stool,green");

    Files.delete(root.resolve("site/stock/1"));
    Files.delete(root.resolve("site/stock/2"));
    publish(
        6,
        3,
        "D <urn:x:lamp> <urn:x:colour> \"white\" .",
        "A <urn:x:rug> <urn:x:colour> \"brown\" .");
    assertThat(sync().run(index).after()).hasValue("6");
    assertThat(colours()).isEqualTo("kettle,blue rug,brown stool,green");
    assertThat(sync().run(index).commits()).isZero();
  }

  @Test
  void aLostPatchStopsTheRunAfterThoseBeforeIt() throws IOException {
    publish(3, 2, "A <urn:x:vase> <urn:x:colour> \"grey\" .");
    assertThatThrownBy(() -> sync().run(index))
        .hasMessageContaining("does not go on from version 1");
    assertThat(colours()).isEqualTo("kettle,red lamp,white");
  }

  @Test
  void anotherLogAndABrokenPatchChangeNothing() throws IOException {
    publish(2, 1, "A <urn:x:vase> <urn:x:colour> \"grey\" .");
    sync().run(index);
    publish(1, 0, "A <urn:x:rug> <urn:x:colour> \"brown\" .");
    assertThatThrownBy(() -> sync().run(index))
        .hasMessageContaining("is not the log that the index has followed");
    publish(3, 2, "D <urn:x:vase> <urn:x:colour> \"grey\" .", "A <urn:x:rug> .");
    assertThatThrownBy(() -> sync().run(index)).hasMessageContaining("stock/3:5");
    Files.writeString(root.resolve("site/stock/3"), "H id <uuid:%s> .\n".formatted(id(3)));
    assertThatThrownBy(() -> sync().run(index)).hasMessageContaining("cut short");
    Files.writeString(root.resolve("site/$/rpc"), "{}");
    assertThatThrownBy(() -> sync().run(index)).hasMessageContaining("no log named stock");
    assertThat(colours()).isEqualTo("kettle,red lamp,white vase,grey");
  }
}
