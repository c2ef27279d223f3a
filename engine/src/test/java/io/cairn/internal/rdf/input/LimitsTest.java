package io.cairn.internal.rdf.input;

import static io.cairn.internal.rdf.input.Reading.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.Source;
import io.cairn.internal.rdf.term.TermCodec;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.jena.sparql.core.Quad;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Large input is read up to each limit, and refused beyond it. */
class LimitsTest {
  private static final String XML =
      "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:e='e:'>";

  @TempDir Path folder;

  @Test
  void readsTheLargestTermsAmongOtherLines() throws IOException {
    String largest = "x".repeat(TermCodec.MAX_BYTES - 1);
    String large = "<e:s> <e:p> \"" + "y".repeat(LineBlock.SIZE) + "\" .\n";
    String text =
        Reading.lines(20_000)
            + large.repeat(3)
            + "<e:s> <e:p> \""
            + largest
            + "\" .\n"
            + Reading.lines(20_000);
    List<Quad> quads = Reading.of(Source.of(Files.writeString(folder.resolve("a.nt"), text))).quads;
    assertThat(quads).hasSize(40_004);
    assertThat(quads.get(20_003).getObject().getLiteralLexicalForm()).isEqualTo(largest);
  }

  @ParameterizedTest
  @ValueSource(strings = {"# lines\n<e:s> <e:p> \"*\" .", "PREFIX e: <e:>\ne:s e:p '*' ."})
  void refusesALargerTerm(String form) {
    assertRefused(Reading.source("a", form.replace("*", "x".repeat(TermCodec.MAX_BYTES))))
        .hasMessageContainingAll("a:2: ", "limit of 16 MiB");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<e:s> <e:p> \"",
        "PREFIX e: <e:> e:s e:p '''",
        XML + "<e:C><e:p>",
        "{\"@id\": \""
      })
  void refusesAnEndlessTerm(String start) {
    InputStream endless =
        new BulkStream() {
          @Override
          public int read(byte[] into, int from, int length) {
            Arrays.fill(into, from, from + length, (byte) 'x');
            return length;
          }
        };
    var in = new SequenceInputStream(new ByteArrayInputStream(start.getBytes(UTF_8)), endless);
    assertRefused(Source.of(in, "a")).hasMessageContainingAll("a:1: ", "limit of");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "<e:s> <e:p> | <<( <e:s> <e:p> | <e:o> | )>> | .",
        "<e:s> <e:p> | [ <e:p> | <e:o> | ] | .",
        "PREFIX e: <e:> e:s e:p | ( | 1 | ) | .",
        "PREFIX e: <e:> e:s e:p | << e:s e:p | '1' | >> | .",
        "{\"e:p\": | {\"e:p\": | 1 | } | }",
        XML + "<e:C> | <e:p rdf:parseType='Resource'> | <e:p/> | </e:p> | </e:C></rdf:RDF>"
      })
  void boundsNesting(String start, String open, String middle, String close, String end) {
    int allowed = InputLimits.NESTING - 3;
    assertThat(
            Reading.of("a", start + open.repeat(allowed) + middle + close.repeat(allowed) + end)
                .quads)
        .isNotEmpty();
    assertRefused(
            Reading.source("a", start + open.repeat(50_000) + middle + close.repeat(50_000) + end))
        .hasMessage("a:1: nesting exceeds the limit of 256 levels");
  }

  @Test
  void refusesJsonLdThatWouldNotFitTheHeap() {
    int values = Math.toIntExact(Runtime.getRuntime().maxMemory() >> 10);
    assertRefused(Reading.source("a", "[" + "{},".repeat(values) + "{}]"))
        .hasMessageContaining("raise -Xmx");
  }

  @Test
  void refusesEntitiesThatMultiply() {
    var dtd = new StringBuilder("<!DOCTYPE rdf:RDF [<!ENTITY e0 '" + "x".repeat(1000) + "'>");
    for (int i = 1; i < 10; i++) {
      dtd.append("<!ENTITY e" + i + " '" + ("&e" + (i - 1) + ";").repeat(10) + "'>");
    }
    assertRefused(Reading.source("a", dtd + "]>" + XML + "<e:C><e:p>&e9;</e:p></e:C></rdf:RDF>"))
        .hasMessageContainingAll("entities", "limit");
  }
}
