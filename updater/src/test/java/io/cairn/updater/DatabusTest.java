package io.cairn.updater;

import static io.cairn.updater.Fixtures.about;
import static io.cairn.updater.Fixtures.dump;
import static io.cairn.updater.Fixtures.eager;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.io.MoreFiles;
import io.cairn.Changes;
import io.cairn.updater.Loopback.Fault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DatabusTest {
  private static final String LABELS = "labels_lang=en.ttl.bz2";

  @TempDir Path temp;
  private Path index;
  private Path site;
  private Loopback server;
  private Databus bus;
  private Releases labels;

  @BeforeEach
  void start() throws IOException {
    index = temp.resolve("index");
    site = temp.resolve("site");
    server = new Loopback(site);
    bus = new Databus(site, server);
    bus.publish("labels", "2022.03.01", Map.of(LABELS, about("a", "b")));
    labels = Releases.onDatabus(List.of(bus.artifact("labels")));
  }

  @AfterEach
  void stop() {
    server.close();
  }

  private List<String> downloads() {
    return server.requests.stream().filter(request -> request.contains(".bz2")).toList();
  }

  @Test
  void followsTheNewestVersionOfEachArtifactAndFetchesOnlyWhatChanged() throws IOException {
    bus.publish("types", "2021.12.01", Map.of("types_lang=en.ttl.bz2", about("b", "t")));
    Sync sync = eager(Releases.onDatabus(List.of(bus.artifact("labels"), bus.artifact("types"))));
    sync.run(index);
    bus.publish("labels", "2022.09.01", Map.of(LABELS, about("a", "c")));
    bus.publish("labels", "2022.06.01", Map.of(LABELS, about("x")));
    server.requests.clear();
    assertThat(sync.run(index).after()).contains("2022.09.01");
    assertThat(sync.run(index).commits()).isZero();
    assertThat(dump(index)).isEqualTo(about("a", "b", "c", "t"));
    assertThat(downloads()).containsExactly("dbpedia/generic/labels/2022.09.01/" + LABELS);
    assertThat(server.requests).doesNotContain("context");
    assertThat(MoreFiles.listFiles(index.resolve("sync/releases/downloads"))).hasSize(2);
  }

  @Test
  void choosesByLanguageAndVariantAndTakesOneSyntax() throws IOException {
    bus.publish(
        "types",
        "2022.03.01",
        Map.of(
            "types_lang=en.ttl.bz2", about("plain"),
            "types_lang=en_specific.ttl.bz2", about("specific"),
            "types_lang=en_specific.tql.bz2", about("twice"),
            "types_lang=en_transitive.ttl.bz2", about("transitive"),
            "types_lang=de_specific.ttl.bz2", about("german"),
            "types_lang=en_specific.csv", about("table")));
    Files.writeString(
        site.resolve("dbpedia/generic/index"),
        "{\"databus:hasArtifact\": [{\"@id\": \"%s\"}, {\"@id\": \"%s\"}]}"
            .formatted(bus.artifact("labels"), bus.artifact("types")));
    Releases english =
        Releases.onDatabus(List.of(server.url("dbpedia/generic"))).languages(List.of("EN"));
    eager(english.variants(List.of("specific"))).run(index);
    assertThat(dump(index)).isEqualTo(about("a", "b", "specific"));
    eager(english.variants(List.of("none")).force(true)).run(index);
    assertThat(dump(index)).isEqualTo(about("a", "b", "plain"));
    assertThatThrownBy(() -> eager(english.languages(List.of("fr"))).run(index))
        .hasMessageContaining("no file in the language fr");
    assertThatThrownBy(() -> eager(english.variants(List.of("typo"))).run(index))
        .hasMessageContaining("no file of the variant typo");
  }

  @Test
  void aCollectionIsAQueryWhoseFilesAreCheckedAgainstTheirVersion() throws IOException {
    Fixtures.write(
        site.resolve("dbpedia/collections/core"), List.of("SELECT ?file { ?x ?y ?file } # a+b&c"));
    Files.writeString(
        site.resolve("sparql"),
        "{\"results\": {\"bindings\": [{\"file\": {\"value\": \"%s/2022.03.01/%s\"}}]}}"
            .formatted(bus.artifact("labels"), LABELS));
    Sync sync = eager(Releases.onDatabus(List.of(server.url("dbpedia/collections/core"))));
    server.fail(LABELS, Fault.GARBLE, Fault.GARBLE, Fault.GARBLE);
    assertThatThrownBy(() -> sync.run(index))
        .hasMessageContainingAll(LABELS, "checksum", "3 times");
    assertThat(dump(index)).isEmpty();
    server.fail("sparql", Fault.SHORT);
    assertThat(sync.run(index).after()).contains("2022.03.01");
    assertThat(server.posted).isEqualTo("query=SELECT ?file { ?x ?y ?file } # a+b&c\n");
    assertThat(dump(index)).isEqualTo(about("a", "b"));
  }

  @Test
  void readsOlderMetadataAndFetchesAgainWhatNoChecksumVouchesFor() throws IOException {
    Files.writeString(
        bus.folder("labels", "2022.03.01").resolve("index"),
        "@prefix dcat: <http://www.w3.org/ns/dcat#> . <#f> dcat:downloadURL <2022.03.01/"
            + LABELS
            + "> .");
    server.fail(LABELS, Fault.SHORT);
    assertThat(eager(labels).run(index).warnings())
        .singleElement()
        .asString()
        .contains("no published checksum");
    assertThat(dump(index)).isEqualTo(about("a", "b"));
  }

  @ParameterizedTest
  @CsvSource({"DROP", "SILENCE", "STALL", "CUT", "SHORT", "GARBLE", "BUSY", "ERROR"})
  void triesAgainAfter(Fault fault) throws IOException {
    Set<String> seen = ConcurrentHashMap.newKeySet();
    server.faults =
        path ->
            (fault != Fault.GARBLE || path.endsWith(LABELS)) && seen.add(path) ? fault : Fault.NONE;
    assertThat(eager(labels).retries(6).timeout(Duration.ofMillis(150)).dryRun(index).changes())
        .isEqualTo(new Changes(2, 0));
  }

  @Test
  void resumesThroughARedirectAndInALaterRun() throws IOException {
    Path file = bus.folder("labels", "2022.03.01").resolve(LABELS);
    long size = Files.size(Files.move(file, site.resolve("mirror.bz2")));
    server.redirects.put(site.relativize(file).toString().replace('\\', '/'), "mirror.bz2");
    server.fail("mirror.bz2", Fault.STALL, Fault.FORBIDDEN);
    assertThatThrownBy(() -> eager(labels).timeout(Duration.ofMillis(500)).run(index))
        .hasMessageContaining("403");
    server.requests.clear();
    eager(labels).run(index);
    assertThat(server.requests).endsWith("mirror.bz2 bytes=" + size / 2 + "-");
    assertThat(dump(index)).isEqualTo(about("a", "b"));
  }

  @Test
  void startsOverIfTheServerIgnoresTheRange() throws IOException {
    server.fail(LABELS, Fault.CUT, Fault.NO_RANGE);
    eager(labels).run(index);
    assertThat(downloads()).hasSize(2);
    assertThat(dump(index)).isEqualTo(about("a", "b"));
  }

  @Test
  void doesNotComeBackBeforeTheServerAsks() {
    server.retryAfter = "86400";
    server.fail(LABELS, Fault.BUSY);
    assertThatThrownBy(() -> eager(labels).run(index)).hasMessageContainingAll("429", "86400 s");
    assertThat(downloads()).hasSize(1);
  }

  @Test
  void aServerCannotChooseALocalFile() throws IOException {
    Path metadata = bus.folder("labels", "2022.03.01").resolve("index");
    Fixtures.write(site.resolve("real.nt"), about("a"));
    server.redirects.put("../../../../../out.nt", "real.nt");
    Files.writeString(
        metadata, "{\"file\": \"%s\"}".formatted(server.url("..%2F..%2F..%2F..%2F..%2Fout.nt")));
    eager(labels).run(index);
    assertThat(Fixtures.tree(temp).keySet())
        .filteredOn(file -> file.toString().endsWith("out.nt"))
        .singleElement()
        .matches(file -> file.startsWith(index.resolve("sync/releases/downloads")));
    Files.writeString(metadata, "{\"file\": \"%s\"}".formatted(site.resolve("real.nt").toUri()));
    assertThatThrownBy(() -> eager(labels).run(index)).hasMessageContaining("not an HTTP");
  }
}
