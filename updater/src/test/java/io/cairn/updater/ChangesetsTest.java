package io.cairn.updater;

import static io.cairn.updater.Fixtures.about;
import static io.cairn.updater.Fixtures.dump;
import static io.cairn.updater.Fixtures.eager;
import static io.cairn.updater.Fixtures.status;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Sets;
import io.cairn.Cairn;
import io.cairn.Changes;
import io.cairn.testing.PublicData;
import io.cairn.updater.Loopback.Fault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.apache.jena.graph.NodeFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChangesetsTest {
  private static final String HOUR = "2019-12-31-22-";
  private static final String FIRST = HOUR + "000000";
  private static final String SECOND = HOUR + "000001";
  private static final String THIRD = HOUR + "000002";

  @TempDir Path temp;
  private Path index;
  private LiveFeed feed;
  private Loopback server;
  private Changesets folder;
  private Changesets web;

  @BeforeEach
  void start() throws IOException {
    index = temp.resolve("index");
    feed = new LiveFeed(temp.resolve("feed"));
    server = new Loopback(feed.root);
    folder = Changesets.in(feed.root);
    web = Changesets.at(server.url("")).from(FIRST);
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void foldedIsTheSameAsOneByOne(int seed) throws IOException {
    var random = new Random(seed);
    Sync sync = eager(folder).batch(seed == 1 ? 100 : 1_000_000);
    Set<String> before = Set.of();
    for (int round = 0; round < 8; round++) {
      feed.publishRandom(random, round % 3 == 1 ? 1 : 8);
      var net =
          new Changes(
              Sets.difference(feed.expected, before).size(),
              Sets.difference(before, feed.expected).size());
      assertThat(sync.dryRun(index).changes()).isEqualTo(net);
      SyncReport report = sync.run(index);
      assertThat(report.commits()).isBetween(seed == 1 && round == 0 ? 2 : 1, seed == 1 ? 4 : 1);
      before = dump(index);
      assertThat(before).isEqualTo(feed.expected);
    }
    assertThat(sync.run(index).commits()).isZero();
  }

  @Test
  void aServerThatFailsAtRandomChangesNothing() throws IOException {
    feed.publishRandom(new Random(4), 16);
    var random = new Random(4);
    List<Fault> ways =
        List.of(Fault.DROP, Fault.CUT, Fault.SHORT, Fault.BUSY, Fault.ERROR, Fault.GARBLE);
    server.faults =
        path ->
            path.endsWith(".gz") && random.nextInt(4) == 0
                ? ways.get(random.nextInt(ways.size()))
                : Fault.NONE;
    eager(web).retries(20).run(index);
    assertThat(dump(index)).isEqualTo(feed.expected);
  }

  @Test
  void aListingBridgesAnyGapAndSparesTheRequestsOfIdleHours() throws IOException {
    server.listsFolders = true;
    feed.publish(FIRST, "added", about("a"));
    feed.publish(HOUR + "000050", "added", about("b"));
    feed.publish("2020-01-02-05-000000", "removed", about("a"));
    assertThat(eager(web).run(index).warnings())
        .singleElement()
        .asString()
        .contains(SECOND, "empty");
    assertThat(dump(index)).isEqualTo(about("b"));
    // The first changeset of an hour is always tried, in case the listing is stale.
    assertThat(server.requests)
        .filteredOn(path -> path.startsWith("2020/01/01/") && path.endsWith(".gz"))
        .isNotEmpty()
        .allMatch(path -> path.contains("/000000."));
  }

  @Test
  void aListingThatIsCutShortHidesNothing() throws IOException {
    feed.publish(FIRST, "added", about("a"));
    feed.publish(HOUR + "000005", "added", about("b"));
    feed.publish("2019-12-31-23-000000", "added", about("c"));
    Files.writeString(
        feed.file(FIRST, "added").resolveSibling("index"), "<a href=\"000000.added.nt.gz\"><a hr");
    eager(web).run(index);
    assertThat(dump(index)).isEqualTo(about("a", "b", "c"));
  }

  @Test
  void warnsIfTheSourceLacksTheStartOrHasDroppedTheCursor() throws IOException {
    feed.publish("2019-12-31-23-000000", "added", about("a"));
    assertThat(eager(folder.from(FIRST)).run(index).warnings())
        .singleElement()
        .asString()
        .contains("does not have " + FIRST);
    Files.delete(feed.file("2019-12-31-23-000000", "added"));
    feed.publish("2020-01-01-05-000000", "added", about("b"));
    assertThat(eager(folder).run(index).warnings())
        .singleElement()
        .asString()
        .contains("no longer has 2019-12-31-23-000000");
  }

  @Test
  void theWarningsOfARunThatCommitsAndThenFailsComeWithTheNextSuccess() throws IOException {
    feed.publish(FIRST, "added", Sets.union(about("abcdefghijk".split("")), Set.of("bad")));
    feed.publish(THIRD, "added", about("l"));
    Fixtures.truncate(feed.file(THIRD, "added"));
    assertThatThrownBy(() -> eager(folder).run(index)).hasMessageContaining("truncated");
    assertThat(status(index).cursor()).contains(FIRST);
    feed.publish(THIRD, "added", about("l"));
    assertThat(eager(folder).run(index).warnings())
        .doesNotHaveDuplicates()
        .anyMatch(warning -> warning.contains("skipped 1 bad line"))
        .anyMatch(warning -> warning.contains("000000.added.nt.gz:12"));
    assertThat(eager(folder).run(index).warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"nt", "nt.bz2", "nt.zip", "zip"})
  void aPartInAFolderMayBePackedInAnotherWay(String extension) throws IOException {
    feed.publish(FIRST, "added", about("a", "b"));
    Fixtures.write(
        feed.file(FIRST, "added").resolveSibling("000001.removed." + extension), about("a"));
    feed.point(SECOND);
    eager(folder).run(index);
    assertThat(dump(index)).isEqualTo(about("b"));
  }

  @Test
  void needsNoListings() throws IOException {
    server.faults = path -> path.endsWith("/") ? Fault.ERROR : Fault.NONE;
    feed.publish(FIRST, "added", about("a"));
    feed.publish(HOUR + "000032", "added", about("b"));
    feed.publish("2020-01-01-00-000000", "removed", about("a"));
    eager(web).run(index);
    assertThat(dump(index)).isEqualTo(about("b"));
  }

  @Test
  void waitsForAPointerThatRunsAheadAndForALatePart() throws IOException {
    feed.publish(FIRST, "added", about("a", "b"));
    feed.point(THIRD + "\r\n");
    SyncReport report = eager(web).run(index);
    assertThat(report.after()).contains(FIRST);
    assertThat(report.waitingFor()).contains(THIRD);
    feed.publish(SECOND, "added", about("a", "c"));
    eager(web).run(index);
    Fixtures.write(feed.file(SECOND, "removed"), about("a", "b"));
    feed.publish(THIRD, "added", about("d"));
    eager(web).run(index);
    assertThat(dump(index)).isEqualTo(about("a", "c", "d"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whatIsPublishedDuringTheScanIsNotTakenForAbsent(boolean withOldTimes) throws IOException {
    server.datesFiles = withOldTimes;
    feed.publish(FIRST, "added", about("a", "b"));
    feed.publish(SECOND, "added", about("c"));
    feed.publish(FIRST, "removed", about("old"));
    feed.publish(THIRD, "added", about("d"));
    Fixtures.add(index, about("old"));
    List<Path> late = List.of(feed.file(FIRST, "removed"), feed.file(SECOND, "added"));
    late.forEach(
        file ->
            assertThat(
                    file.toFile().renameTo(file.resolveSibling(file.getFileName() + "~").toFile()))
                .isTrue());
    server.faults =
        path -> {
          if (path.contains("000002.")) {
            late.forEach(
                file ->
                    file.resolveSibling(file.getFileName() + "~").toFile().renameTo(file.toFile()));
          }
          return Fault.NONE;
        };
    eager(web).run(index);
    assertThat(dump(index)).isEqualTo(about("a", "b", "c", "d"));
  }

  @Test
  void aChangesetIsNotRepeated() throws IOException {
    feed.publish(FIRST, "added", about("a"));
    eager(web).run(index);
    try (Cairn cairn = Cairn.open(index)) {
      cairn.update("CLEAR ALL");
    }
    feed.publish(SECOND, "added", about("b"));
    eager(web).run(index);
    assertThat(dump(index)).isEqualTo(about("b"));
  }

  @ParameterizedTest
  @CsvSource({"ERROR, 502", "FORBIDDEN, 403", "SHORT, truncated", "CUT, truncated"})
  void aPartThatKeepsFailingStopsTheFeedBeforeItsChangeset(Fault fault, String cause)
      throws IOException {
    feed.publish(FIRST, "added", about("a"));
    feed.publish(SECOND, "removed", about("a"));
    feed.publish(SECOND, "added", about("b"));
    feed.publish(THIRD, "added", about("c"));
    server.faults = path -> path.contains("000001.added") ? fault : Fault.NONE;
    assertThatThrownBy(() -> eager(web).run(index))
        .hasMessageContainingAll("000001.added.nt.gz", cause);
    assertThat(dump(index)).isEqualTo(about("a"));
    assertThat(status(index).cursor()).contains(FIRST);
    assertThat(status(index).newest()).contains(THIRD);
    server.faults = path -> Fault.NONE;
    eager(web).run(index);
    assertThat(dump(index)).isEqualTo(about("b", "c"));
  }

  @Test
  void aChangesetThatIsDamagedForGoodCanBeSkipped() throws IOException {
    feed.publish(FIRST, "added", about("a"));
    feed.publish(SECOND, "added", about("b"));
    Files.write(feed.file(FIRST, "removed"), new byte[0]);
    assertThatThrownBy(() -> eager(folder).run(index))
        .hasMessageContainingAll("000000.removed.nt.gz", "truncated");
    assertThat(dump(index)).isEmpty();
    eager(folder.skip(List.of(FIRST))).run(index);
    assertThat(dump(index)).isEqualTo(about("b"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"Poznań", "Pozna%C5%84"})
  void followsTheSpellingOfTheIndex(String held) throws IOException {
    String form = "<http://dbpedia.org/resource/%s> <urn:p> %s .";
    String link = "<http://example.org/resource/%C5%84>";
    Fixtures.add(
        index,
        List.of(form.formatted(held, "\"gone\""), form.formatted(held + "_2", "\"cleared\"")));
    feed.publish(
        FIRST, "clear", List.of(LiveFeed.clear("<http://dbpedia.org/resource/Pozna%C5%84_2>")));
    feed.publish(FIRST, "removed", List.of(form.formatted("Pozna%c5%84", "\"gone\"")));
    feed.publish(FIRST, "added", List.of(form.formatted("Pozna%C5%84%3F%FF", link)));
    eager(folder).run(index);
    assertThat(dump(index)).containsExactly(form.formatted(held + "%3F%FF", link));
  }

  @Test
  void clearsOnlyItsOwnGraph() throws IOException {
    Fixtures.add(index, List.of("<urn:s> <urn:p> \"mine\" .", "<urn:s> <urn:p> \"old\" <urn:g> ."));
    feed.publish(FIRST, "clear", List.of(LiveFeed.clear("<urn:s>")));
    feed.publish(FIRST, "reinserted", List.of("<urn:s> <urn:p> \"new\" ."));
    eager(folder).graph(NodeFactory.createURI("urn:g")).run(index);
    assertThat(dump(index))
        .containsExactly("<urn:s> <urn:p> \"mine\" .", "<urn:s> <urn:p> \"new\" <urn:g> .");
  }

  @Test
  void startsWhereItIsToldUnlessThereIsACursor() throws IOException {
    feed.publish(FIRST, "added", about("a"));
    feed.publish(SECOND, "added", about("b"));
    assertThatThrownBy(() -> eager(Changesets.at(server.url(""))).run(index))
        .hasMessageContaining("--from");
    Files.delete(feed.root.resolve("lastPublishedFile.txt"));
    eager(folder.from(SECOND)).run(index);
    Fixtures.write(feed.file(THIRD, "added").resolveSibling("000002.ADDED.NT"), about("c"));
    eager(folder.from(FIRST)).run(index);
    assertThat(dump(index)).isEqualTo(about("b", "c"));
  }

  @Test
  void theRealTruncatedChangesetIsRefusedByName() throws IOException {
    Path real = PublicData.file("dbpedia/live");
    feed.publish(FIRST, "added", about("a"));
    for (String part : List.of("added", "removed")) {
      Files.copy(real.resolve("000011." + part + ".nt.gz"), feed.file(SECOND, part));
    }
    feed.point(SECOND);
    assertThatThrownBy(() -> eager(folder).run(index))
        .hasMessageContainingAll("000001.removed.nt.gz", "truncated");
    assertThat(dump(index)).isEqualTo(about("a"));
  }
}
