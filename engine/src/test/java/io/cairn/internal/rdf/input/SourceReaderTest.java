package io.cairn.internal.rdf.input;

import static io.cairn.internal.rdf.input.Reading.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.Source;
import io.cairn.internal.rdf.term.StatementChunk;
import io.cairn.internal.rdf.term.StatementSink;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.riot.RiotException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Folders, blank node scopes, and how a read treats its caller. */
class SourceReaderTest {
  @TempDir Path folder;

  @Test
  void readsAFolderInOrderAndListsWhatItPassesOver() throws IOException {
    write("b/2.nt", "<e:3> <e:p> <e:o> .");
    write("b/1", "<e:2> <e:p> <e:o> .");
    write("a.TTL", "<e:1> a <e:C> .");
    write("c.json", "{\"@id\": \"e:4\", \"e:p\": 1}");
    write("empty.nt", "");
    List<Path> others =
        List.of(
            write(".git/x.nt", "<e:x> <e:p> <e:o> .").getParent(),
            write(".hidden.nt", "<e:x> <e:p> <e:o> ."),
            write("README", "# Data\nSee <http://e/> for more.\n"),
            write("a.TTL.bak", "<e:x> a <e:C> ."),
            write("a.TTL.sha256", "0123abcd  a.TTL\n"),
            Files.createSymbolicLink(folder.resolve("b/up"), folder),
            write("package.json", "{\"name\": \"data\"}"),
            write("pom.xml", "<?xml version='1.0'?><project/>"),
            write("q.rq", "PREFIX e: <e:> ASK {}"),
            write("skipped.nt", "bad\n"));

    Reading reading = Reading.of(Source.of(folder).rejects(folder.resolve("skipped.nt")));

    assertThat(reading.quads)
        .map(quad -> quad.getSubject().getURI())
        .containsExactly("e:1", "e:2", "e:3", "e:4");
    assertThat(reading.report.passedOver()).isEqualTo(others);
  }

  @Test
  void refusesWrongPathsBeforeReadingAny() throws IOException {
    Path good = write("good/a.nt", Reading.lines(1));
    Path empty = Files.createDirectory(folder.resolve("empty"));
    Source.of(good, good.getParent()).validate();
    Map<Source, String> wrong =
        Map.of(
            Source.of(good, folder.resolve("absent.nt")), "absent.nt: no such file or folder",
            Source.of(good, empty), "empty: the folder holds no RDF file",
            Source.of(good).rejects(good), "cannot also be the rejects file");
    wrong.forEach(
        (source, message) -> {
          assertThatThrownBy(source::validate)
              .isInstanceOf(CairnException.class)
              .hasMessageEndingWith(message);
          var sink = new Reading();
          assertThatThrownBy(() -> SourceReader.read(source, ReadPurpose.ADD, sink))
              .hasMessageEndingWith(message);
          assertThat(sink.quads).isEmpty();
        });
    write("empty/README", "No data.");
    assertRefused(Source.of(empty)).hasMessageEndingWith("the folder holds no RDF file");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "_:a <e:p> _:b .\n_:a <e:q> _:c .",
        "PREFIX e: <e:> _:0 e:p [] ; e:q [] .",
        "{\"@id\": \"_:a\", \"e:p\": {}, \"e:q\": {}}",
        "<r:Description xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='e:' r:nodeID='a'>"
            + "<p r:parseType='Resource'/><q r:nodeID='b'/></r:Description>"
      })
  void scopesBlankNodesToTheirFile(String text) throws IOException {
    Path file = write("one", text);
    Set<Node> nodes = blankNodes(Source.of(file), ReadPurpose.ADD);
    assertThat(nodes).hasSize(3);
    Path link = Files.createSymbolicLink(folder.resolve("link"), file);
    assertThat(blankNodes(Source.of(link), ReadPurpose.REMOVE)).isEqualTo(nodes);

    Set<Node> all = new HashSet<>(nodes);
    all.addAll(blankNodes(Source.of(write("two", text)), ReadPurpose.ADD));
    all.addAll(blankNodes(Source.of(write("one", text + "\n")), ReadPurpose.ADD));
    all.addAll(blankNodes(Reading.source("-", text), ReadPurpose.ADD));
    all.addAll(blankNodes(Reading.source("-", text), ReadPurpose.ADD));
    assertThat(all).hasSize(15);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "PREFIX e: <e:> "})
  void takesADumpedLabelForTheStoredNodeOnlyWhenRemoving(String start) {
    Node stored = NodeFactory.createBlankNode("any label/é");
    String text = start + NQuadsWriter.format(stored) + " <e:p> <e:o> .";
    assertThat(blankNodes(Reading.source("-", text), ReadPurpose.REMOVE)).containsExactly(stored);
    assertThat(blankNodes(Reading.source("-", text), ReadPurpose.ADD))
        .hasSize(1)
        .doesNotContain(stored);
  }

  @Test
  void decodesOnlyTheLabelsThatItWrites() {
    String written = BlankNodeLabels.encode("a_b");
    assertThat(BlankNodeLabels.decode(written)).contains("a_b");
    for (String other :
        List.of("b0", "cairn-a-00000000", "cairn-_z-00000000", written.replace("5f", "5F"))) {
      assertThat(BlankNodeLabels.decode(other)).isEmpty();
    }
  }

  @Test
  void reportsProgressUpToTheTotal() throws IOException {
    long total =
        Files.size(write("a.nt", Reading.lines(40_000))) + Files.size(write("notes", "Hello"));
    List<Long> seen = new ArrayList<>();
    Set<Long> totals = new HashSet<>();
    Source.Progress listener =
        (read, all) -> {
          seen.add(read);
          totals.add(all);
        };
    Reading.of(Source.of(folder).progress(listener));
    assertThat(seen).isSorted().hasSizeGreaterThan(4).endsWith(total);
    Reading.of(Reading.source("-", Reading.lines(1)).progress(listener));
    assertThat(totals).containsExactlyInAnyOrder(total, -1L);
    assertThat(ownThreads()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "PREFIX e: <e:>\n", "<e:s> a <e:C> .\n"})
  void stopsAtAnInterruptOrAtAFailureOfTheSink(String start) throws IOException {
    Source source = Source.of(write("a", start + Reading.lines(100_000)));
    var failure = new RiotException("the sink's own");
    assertThatThrownBy(
            () ->
                readUntilChunk(
                    6,
                    source,
                    () -> {
                      throw failure;
                    }))
        .isSameAs(failure);
    assertThat(ownThreads()).isEmpty();

    Throwable thrown =
        catchThrowable(() -> readUntilChunk(6, source, Thread.currentThread()::interrupt));
    assertThat(Thread.interrupted()).isTrue();
    assertThat(thrown)
        .isInstanceOfSatisfying(
            CairnException.class, e -> assertThat(e.kind()).isEqualTo(Kind.CANCELLED));
    assertThat(ownThreads()).isEmpty();
  }

  @Test
  void readsASmallFileWithoutThreads() throws IOException {
    Source source = Source.of(write("a.nt", Reading.lines(1000)));
    List<List<Thread>> seen = new ArrayList<>();
    readUntilChunk(1, source, () -> seen.add(ownThreads()));
    assertThat(seen).containsExactly(List.of());
  }

  private static void readUntilChunk(int chunks, Source source, Runnable action) {
    var count = new AtomicInteger();
    SourceReader.read(
        source,
        ReadPurpose.ADD,
        new StatementSink() {
          @Override
          public void statements(StatementChunk chunk) {
            if (count.incrementAndGet() == chunks) {
              action.run();
            }
          }

          @Override
          public void prefix(String prefix, String iri) {}
        });
  }

  private static List<Thread> ownThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("cairn-input"))
        .toList();
  }

  private static Set<Node> blankNodes(Source source, ReadPurpose purpose) {
    return Reading.of(source, purpose).quads.stream()
        .flatMap(quad -> Stream.of(quad.getSubject(), quad.getObject()))
        .filter(Node::isBlank)
        .collect(Collectors.toSet());
  }

  private Path write(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }
}
