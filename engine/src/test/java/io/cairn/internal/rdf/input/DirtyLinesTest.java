package io.cairn.internal.rdf.input;

import static io.cairn.internal.rdf.input.Reading.assertRefused;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cairn.ReadReport;
import io.cairn.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.jena.riot.Lang;
import org.apache.jena.sparql.core.Quad;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What becomes of lines that are not quite N-Triples: kept, skipped, or read as Turtle. */
class DirtyLinesTest {
  /** Enough lines for the threads to start. */
  private static final int MANY = 30_000;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"data.nt", "data.ttl", "-"})
  void skipsCountsAndSavesBadLines(String name) throws IOException {
    List<String> bad =
        List.of(
            "<http://e/s> <http://e/p> \"open .\n",
            "<http://e/s> <http://e/p> <http://e/no-dot>\r\n",
            "<http://e/s> <http://e/p> <http://e/a b> .\n",
            "<http://e/s> <http://e/p> \"café\" .\n",
            "<http://e/s> <http://e/p> \"say \"hi\"\" .\n",
            "<http://e/s> <http://e/p> \"\\uD800\" .\n",
            "<http://e/s> <http://e/p> <http://e/o> . <http://e/s> <http://e/p>\n",
            "Error: not RDF\n");
    String good = Reading.lines(MANY / bad.size());
    String text = good + String.join(good, bad) + "<http://e/cut";
    Path file = Files.writeString(folder.resolve(name), text, ISO_8859_1);
    Path rejects = folder.resolve("new/rejects.nt");

    ReadReport report = Reading.of(Source.of(file).rejects(rejects)).report;

    assertThat(report.statements()).isEqualTo(MANY);
    assertThat(report.skippedLines()).isEqualTo(9);
    for (int i = 0; i < bad.size(); i++) {
      assertThat(report.problems().get(i)).startsWith(file + ":" + (i + 1) * 3751 + ": ");
    }
    assertThat(report.problems().get(3)).contains("not valid UTF-8", "--encoding");
    assertThat(report.rejects()).contains(rejects);
    assertThat(Files.readString(rejects, ISO_8859_1))
        .isEqualTo(String.join("", bad) + "<http://e/cut\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r"})
  void countsLinesWhereverABlockEnds(String end) {
    String lines = Reading.lines(9000).replace("\n", end);
    int firstEnd = lines.lastIndexOf(end, LineBlock.SIZE - 10);
    for (int shift = -2; shift <= 1; shift++) {
      String padding = " ".repeat(LineBlock.SIZE - firstEnd + shift);
      assertThat(Reading.of("a.nt", padding + lines + "bad").report.problems())
          .singleElement()
          .asString()
          .startsWith("a.nt:9001: ");
    }
  }

  @Test
  void skipsAtMostATenthAndLeavesNoFileOtherwise() {
    Path rejects = folder.resolve("rejects.nt");
    String comments = "# neither good nor bad\n\n".repeat(50);
    assertThat(Reading.of("a.nt", Reading.lines(9) + "bad\n").report.skippedLines()).isOne();
    assertRefused(Reading.source("a.nt", Reading.lines(8) + "bad\n" + comments).rejects(rejects))
        .hasMessageContainingAll("a.nt:9: expected an IRI", "1 of 9 lines", "over a tenth");
    assertRefused(Reading.source("a.nt", Reading.lines(99) + "bad\n").strict(true).rejects(rejects))
        .hasMessageStartingWith("a.nt:100: expected an IRI");
    assertRefused(Reading.source("a.nt", "a,b\n".repeat(500_000)).rejects(rejects))
        .hasMessageStartingWith("a.nt:1: ");
    assertThat(
            Reading.of(Reading.source("a.nt", Reading.lines(1)).rejects(rejects)).report.rejects())
        .isEmpty();
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void keepsOddIrisUnlessStrict() {
    Map<String, String> written =
        Map.of(
            "",
            "",
            "../a",
            "../a",
            "http://e/\\nb",
            "http://e/\nb",
            "http://e/{|}",
            "http://e/{|}");
    written.forEach(
        (text, iri) -> {
          String line = "<" + text + "> <http://e/p> <http://e/o> .";
          assertThat(Reading.of("a.nt", line).quads.get(0).getSubject().getURI()).isEqualTo(iri);
          assertRefused(Reading.source("a.nt", line).strict(true))
              .hasMessageStartingWith("a.nt:1: ");
        });
  }

  @Test
  void resolvesRelativeIrisGivenABaseOrATurtleName() throws IOException {
    String line = "<#me> <http://e/p> <http://e/o> .";
    Path turtle = Files.writeString(folder.resolve("a b.ttl"), line);
    assertThat(Reading.of(Source.of(turtle)).quads.get(0).getSubject().getURI())
        .isEqualTo(turtle.toUri() + "#me");
    assertThat(
            Reading.of(Reading.source("a.nt", line).base("http://e/doc"))
                .quads
                .get(0)
                .getSubject()
                .getURI())
        .isEqualTo("http://e/doc#me");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@prefix e: <http://e/> .\ne:s e:p e:o .\n",
        "PREFIX e: <http://e/>\ne:s e:p e:o .\n",
        "<http://e/s> <http://e/p> \"a\" ;\n  <http://e/q> \"b\" .\n",
        "<http://e/s>\n# why not\n<http://e/p>\n<http://e/o> .\n",
        "<http://e/s> <http://e/p> \"\"\"a .\n<http://e/x> <http://e/y> <http://e/z> .\n\"\"\" .\n",
        "<http://e/g> {\n<http://e/s> <http://e/p> <http://e/o> .\n}\n",
        "<http://e/s> a <http://e/C> .\n",
        "<http://e/s> <http://e/p> 1, 'b', true .\n"
      })
  void readsTurtleThatBeginsAsNTriples(String turtle) throws IOException {
    // 8191 lines leave room for only the start of the Turtle in the first block.
    for (int before : new int[] {0, 8191, 17_000}) {
      String text = Reading.lines(before) + turtle + Reading.lines(30);
      List<Quad> expected = Reading.byJena(text, Lang.TRIG);
      boolean unmistakable = turtle.lines().count() > 1;
      for (String name : List.of("a.ttl", unmistakable ? "a.nt" : "a")) {
        Reading reading = Reading.of(Source.of(Files.writeString(folder.resolve(name), text)));
        assertThat(reading.report.problems()).isEmpty();
        assertThat(reading.quads).isEqualTo(expected);
      }
    }
  }

  @Test
  void keepsBlankNodesAndLineNumbersAcrossTheChangeToTurtle() {
    String text = "_:b <http://e/p> \"1\" .\n" + Reading.lines(MANY) + "_:b a <http://e/C> .\n";
    List<Quad> quads = Reading.of("a.ttl", text + Reading.lines(MANY)).quads;
    assertThat(quads).hasSize(2 * MANY + 2);
    assertThat(quads.get(MANY + 1).getSubject()).isEqualTo(quads.get(0).getSubject());
    assertRefused(Reading.source("a.ttl", text + "oops\n")).hasMessageStartingWith("a.ttl:30003: ");
  }

  @Test
  void neverSkipsALineOfTurtle() {
    String turtle = "<http://e/s> a <http://e/C> .\n";
    for (String between : List.of(Reading.lines(20), Reading.lines(9000))) {
      assertRefused(Reading.source("a.ttl", Reading.lines(1) + "oops\n" + between + turtle))
          .hasMessageStartingWith("a.ttl:2: ");
    }
    assertRefused(
            Reading.source("a.ttl", Reading.lines(99) + "<http://e/s> a <http://e/C> ;\n oops .\n"))
        .hasMessageStartingWith("a.ttl:101: ");
    assertRefused(Reading.source("-", "<> <http://e/p> \"1\" .\n" + Reading.lines(9000) + turtle))
        .hasMessageContainingAll("-:9002: this is Turtle", "relative IRIs");
  }

  @Test
  void holdsToAStatedSyntax() {
    String quad = "<http://e/s> <http://e/p> <http://e/o> <http://e/g> .";
    assertRefused(Reading.source("a", quad).syntax(Lang.NTRIPLES)).hasMessageContaining("the dot");
    assertRefused(Reading.source("a", "{ }").syntax(Lang.TURTLE)).hasMessageStartingWith("a:1: ");
    String mixed = Reading.lines(20) + "@prefix e: <http://e/> .\n";
    assertThat(Reading.of(Reading.source("a.ttl", mixed).syntax(Lang.NT)).report.skippedLines())
        .isOne();
    assertThatThrownBy(() -> Source.of(folder).syntax(Lang.TRIX))
        .hasMessageContaining("TriX is not supported");
  }
}
