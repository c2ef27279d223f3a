package io.cairn.internal.rdf.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableList;
import io.cairn.CairnException;
import io.cairn.Source;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.datatypes.BaseDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.riot.Lang;
import org.apache.jena.sparql.core.Quad;
import org.junit.jupiter.api.Test;

/** Holds the byte-level parser, and the writer, against Jena's parser on random input. */
class LineFuzzTest {
  private static final ImmutableList<String> IRI_PARTS =
      ImmutableList.of(
          "a",
          "path/",
          "é",
          "ሴ",
          "😀",
          "#",
          "%",
          "%20",
          "\uFFFC",
          "?q=1",
          "\\u00e9",
          "\\U0001F600",
          "\\uD83D\\uDE00",
          "\\u003E",
          "|",
          "\"",
          "../",
          "0123456789");
  private static final ImmutableList<String> TEXT_PARTS =
      ImmutableList.of(
          "a",
          " ",
          "words and more",
          "é",
          "€",
          "😀",
          "\\n",
          "\\r",
          "\\t",
          "\\\"",
          "\\\\",
          "\\'",
          "\\b",
          "\\f",
          "\t",
          "\0",
          "'",
          "^^",
          "@en",
          "<x>",
          " . # ",
          "\\u0000",
          "\\u07FF",
          "\\u0800",
          "\\uFFFF",
          "\\U0010FFFF",
          "long ".repeat(30));
  private static final ImmutableList<String> SUFFIXES =
      ImmutableList.of(
          "",
          "",
          "@en",
          "@EN-gb",
          "@zh-classical",
          "@zh-hant-tw",
          "@de-1996",
          "@ar--rtl",
          "@EN-us--ltr",
          "@x-private",
          " @fr",
          "^^<http://www.w3.org/2001/XMLSchema#string>",
          "^^<http://www.w3.org/2001/XMLSchema#integer>",
          "^^<http://www.w3.org/2001/XMLSchema#anyURI>",
          "^^<http://www.w3.org/2001/XMLSchema#byte>",
          " ^^ <http://e/type>",
          "^^<http://e/" + "t".repeat(200) + ">");
  private static final ImmutableList<String> LABELS =
      ImmutableList.of("a", "ab", "a.b", "0", "_", "é·", "a-", "a..b", "中");
  private static final ImmutableList<String> SPACES = ImmutableList.of(" ", " ", "\t", "  ");
  private static final ImmutableList<String> ENDS =
      ImmutableList.of(
          " .\n", ".\n", " .\r\n", " .\r", " . # note\n", " .\n\n", " .\n# note\n", " .");
  private static final String NOISE = "<>\"\\_:.@^-#() \tuU0aé";

  private final Random random = new Random(20_240_821);

  @Test
  void readsWhatJenaReads() {
    String text = document(20_000);
    assertThat(text.length()).isGreaterThan(3 * LineBlock.SIZE);
    Reading reading = Reading.of("random.nq", text);
    assertThat(reading.report.problems()).isEmpty();
    assertThat(reading.unscoped()).isEqualTo(Reading.byJena(text, Lang.NQUADS));
  }

  @Test
  void agreesWithJenaOnDamagedLines() {
    int accepted = 0;
    for (int i = 0; i < 4000; i++) {
      String line = damage(statement() + " .");
      List<Quad> expected;
      try {
        expected = Reading.byJena(line, Lang.NQUADS);
      } catch (RuntimeException e) {
        expected = null;
      }
      List<Quad> actual;
      try {
        actual = Reading.of(Reading.source("line", line).syntax(Lang.NQUADS)).unscoped();
        accepted++;
      } catch (CairnException e) {
        actual = null;
      }
      // Cairn takes a string's escapes in an IRI too, and keeps <_:x> an IRI.
      boolean lenient = expected == null && line.matches("(?s).*<[^>]*\\\\[tbnrf\"'\\\\].*");
      // Jena lets a label end in a dot if another follows, which the grammar does not.
      boolean jenaErrs = actual == null && line.matches("(?s).*_:[^ \\t]*\\.\\..*");
      if (!lenient && !jenaErrs && !line.contains("<_:")) {
        assertThat(actual).as(line).isEqualTo(expected);
      }
    }
    assertThat(accepted).isBetween(1000, 3000);
  }

  @Test
  void acceptsExactlyTheBytesThatAreUtf8() {
    int[] edges = {
      0x41, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0, 0xC1, 0xC2, 0xDF, 0xE0, 0xED, 0xEF, 0xF0,
      0xF4, 0xF5, 0xF8, 0xFF
    };
    for (int i = 0; i < 50_000; i++) {
      byte[] bytes = new byte[8];
      for (int at = 0; at < 4; at++) {
        bytes[at] = (byte) edges[at == 0 ? 1 + random.nextInt(18) : random.nextInt(8)];
      }
      int first = new String(bytes, UTF_8).codePointAt(0);
      assertThat(ByteScan.codePoint(bytes, 0)).isEqualTo(first == 0xFFFD ? -1 : first);
    }
  }

  @Test
  void readsBackWhatItWrites() throws IOException {
    List<Quad> quads = new ArrayList<>(Reading.byJena(document(3000), Lang.NQUADS));
    String ascii =
        IntStream.range(0, 128).mapToObj(Character::toString).collect(Collectors.joining());
    for (String odd : List.of("", ascii, "http://e/" + ascii, "_:b", "relative", "😀", "a.")) {
      Node iri = NodeFactory.createURI(odd);
      Node blank = NodeFactory.createBlankNode(odd);
      quads.add(Quad.create(iri, blank, iri, NodeFactory.createLiteralString(odd)));
      quads.add(
          Quad.create(blank, iri, iri, NodeFactory.createLiteralDT(odd, new BaseDatatype(odd))));
      quads.add(Quad.create(blank, iri, iri, NodeFactory.createTripleTerm(blank, iri, blank)));
    }
    var bytes = new ByteArrayOutputStream();
    var writer = new NQuadsWriter(bytes);
    for (Quad quad : quads) {
      writer.write(quad);
    }
    writer.flush();

    Source dump = Reading.source("dump.nq", bytes.toByteArray());
    assertThat(Reading.of(dump, ReadPurpose.REMOVE).quads).isEqualTo(quads);
    assertThat(Reading.byJena(bytes.toString(UTF_8), Lang.NQUADS).subList(0, 3000))
        .isEqualTo(
            quads.stream()
                .limit(3000)
                .map(q -> Reading.mapLabels(q, BlankNodeLabels::encode))
                .toList());
  }

  private String document(int statements) {
    var text = new StringBuilder();
    for (int i = 0; i < statements; i++) {
      text.append(statement()).append(i == statements - 1 ? " ." : pick(ENDS));
    }
    return text.toString();
  }

  private String damage(String line) {
    List<String> parts = new ArrayList<>(line.codePoints().mapToObj(Character::toString).toList());
    for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
      int at = random.nextInt(parts.size());
      String noise = String.valueOf(NOISE.charAt(random.nextInt(NOISE.length())));
      parts.set(at, pick(List.of("", noise, noise + parts.get(at))));
    }
    return String.join("", parts);
  }

  private String statement() {
    return triple() + (random.nextInt(3) == 0 ? pick(SPACES) + resource() : "");
  }

  private String triple() {
    return resource() + pick(SPACES) + iri() + pick(SPACES) + object();
  }

  private String object() {
    return switch (random.nextInt(8)) {
      case 0 -> "<<( " + triple() + " )>>";
      case 1, 2, 3 -> resource();
      default -> '"' + join(TEXT_PARTS) + '"' + pick(SUFFIXES);
    };
  }

  private String resource() {
    return random.nextInt(4) == 0 ? "_:" + pick(LABELS) : iri();
  }

  private String iri() {
    return "<http://e/" + join(IRI_PARTS) + ">";
  }

  private String join(List<String> parts) {
    return Stream.generate(() -> pick(parts))
        .limit(random.nextInt(4))
        .collect(Collectors.joining());
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
