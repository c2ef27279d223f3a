package io.cairn.internal.rdf.input;

import static io.cairn.internal.rdf.input.Reading.assertRefused;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import com.google.common.base.CharMatcher;
import com.google.common.collect.ImmutableMap;
import com.google.common.primitives.Bytes;
import com.sun.net.httpserver.HttpServer;
import io.cairn.Source;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Handler;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.riot.Lang;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.vocabulary.RDF;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

/** The same statements in every syntax, however the file was saved. */
class SyntaxesTest {
  private static final String NTRIPLES =
      """
      <http://e/s> <http://e/p> "café"@en-GB .
      <http://e/s> <http://e/p> "400.000"^^<http://www.w3.org/2001/XMLSchema#integer> .
      <http://e/s> <http://e/p> "plain" .
      <http://e/s> <http://e/p> <http://e/a/../b#c#100%> .
      """;
  private static final String RDF_XML_START =
      "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:e='http://e/'>\n";
  private static final ImmutableMap<String, String> SAMPLES =
      ImmutableMap.of(
          "nt",
          NTRIPLES.replace("\"plain\"", "\"plain\"^^<" + RDF.uri + "langString>"),
          "ttl",
          """
          # A comment comes first.
          @prefix e: <http://e/> .
          e:s e:p "café"@EN-gb, "400.000"^^<http://www.w3.org/2001/XMLSchema#integer>,
            "plain"^^<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>,
            <http://e/a/../b#c#100%> .
          """,
          "rdf",
          "<?xml version='1.0'?>\n<!DOCTYPE rdf:RDF [<!ENTITY e 'http://e/'>]>\n"
              + RDF_XML_START
              + """
              <rdf:Description rdf:about="&e;s">
                <e:p xml:lang="EN-gb">café</e:p>
                <e:p rdf:datatype="http://www.w3.org/2001/XMLSchema#integer">400.000</e:p>
                <e:p rdf:datatype="http://www.w3.org/1999/02/22-rdf-syntax-ns#langString">plain</e:p>
                <e:p rdf:resource="&e;a/../b#c#100%"/>
              </rdf:Description></rdf:RDF>
              """,
          "jsonld",
          """
          {"@context": {"e": "http://e/"}, "@id": "e:s", "@ignored": 1, "e:p": [
            {"@value": "café", "@language": "EN-gb"},
            {"@value": "400.000", "@type": "http://www.w3.org/2001/XMLSchema#integer"},
            {"@value": "plain", "@type": "http://www.w3.org/1999/02/22-rdf-syntax-ns#langString"},
            {"@id": "http://e/a/../b#c#100%"}]}
          """);
  private static final List<Quad> EXPECTED = Reading.byJena(NTRIPLES, Lang.NQUADS);

  @TempDir Path folder;

  static Set<String> extensions() {
    return SAMPLES.keySet();
  }

  @ParameterizedTest
  @MethodSource("extensions")
  void readsUnderAnyName(String extension) throws IOException {
    for (String name :
        List.of("a.nt", "a.NQ", "a.TTL", "a.trig", "a.rdf", "a.jsonld", "a.gz", "a b")) {
      Reading reading =
          Reading.of(Source.of(Files.writeString(folder.resolve(name), SAMPLES.get(extension))));
      assertThat(reading.quads).as(name).isEqualTo(EXPECTED);
      assertThat(reading.prefixes.get("e")).isEqualTo(extension.equals("nt") ? null : "http://e/");
    }
  }

  @ParameterizedTest
  @MethodSource("extensions")
  void readsAnyUnicodeAndLineEnds(String extension) {
    String text = SAMPLES.get(extension);
    for (String saved :
        List.of(text.strip(), ("\n" + text).replace("\n", "\r\n\r\n"), text.replace('\n', '\r'))) {
      for (Charset encoding : List.of(UTF_8, UTF_16LE, UTF_16BE)) {
        for (String mark : List.of("", "\uFEFF")) {
          assertThat(Reading.of(Reading.source("-", (mark + saved).getBytes(encoding))).quads)
              .isEqualTo(EXPECTED);
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("extensions")
  void asksForALegacyEncoding(String extension) {
    String text = SAMPLES.get(extension);
    long line = text.substring(0, text.indexOf('é')).lines().count();
    byte[] bytes = text.getBytes(ISO_8859_1);
    assertRefused(Reading.source("a", bytes))
        .hasMessageContainingAll("a:" + line + ": the text is not valid UTF-8", "--encoding");
    assertThat(Reading.of(Reading.source("a", bytes).encoding(ISO_8859_1)).quads)
        .isEqualTo(EXPECTED);
  }

  @Test
  void followsTheEncodingThatXmlDeclares() {
    String text = SAMPLES.get("rdf").replace("'1.0'", "'1.0' encoding='ISO-8859-1'");
    assertThat(Reading.of(Reading.source("a", text.getBytes(ISO_8859_1))).quads)
        .isEqualTo(EXPECTED);
  }

  @ParameterizedTest
  @MethodSource("extensions")
  void readsEveryMemberAndRefusesEveryTruncation(String extension) throws IOException {
    String text = SAMPLES.get(extension);
    for (String format : List.of("gz", "bz2", "xz")) {
      byte[] first = compress(format, text.substring(0, 100));
      byte[] both = Bytes.concat(first, compress(format, text.substring(100)));
      assertThat(Reading.of(Reading.source("-", both)).quads).isEqualTo(EXPECTED);
      String name = "a." + extension + "." + format;
      for (int length :
          new int[] {
            0, 1, 12, first.length - 1, first.length + 1, first.length + 30, both.length - 1
          }) {
        assertRefused(Reading.source(name, Arrays.copyOf(both, length)))
            .as("%s cut to %s bytes", name, length)
            .hasMessageStartingWith(name)
            .hasMessageContaining("truncated");
      }
    }
  }

  @Test
  void refusesDamageFarIntoAFile() throws IOException {
    for (String start : List.of("", "<http://e/s> a <http://e/C> .\n")) {
      byte[] bytes = compress("gz", start + Reading.lines(40_000));
      byte[] cut = Arrays.copyOf(bytes, bytes.length - 1000);
      var intact = new ByteArrayOutputStream();
      assertThatThrownBy(
              () -> new GZIPInputStream(new ByteArrayInputStream(cut)).transferTo(intact))
          .isInstanceOf(IOException.class);
      int line = 1 + CharMatcher.is('\n').countIn(intact.toString(UTF_8));
      Path file = Files.write(folder.resolve("a.ttl.gz"), cut);
      String message =
          assertRefused(Source.of(file))
              .hasMessageEndingWith("its gzip data breaks off after " + cut.length + " bytes")
              .actual()
              .getMessage();
      assertThat(Integer.parseInt(message.replaceFirst(".*gz:(\\d+):.*", "$1")))
          .isBetween(line - 256, line);
      bytes[bytes.length - 6] ^= 1;
      assertRefused(Source.of(Files.write(file, bytes)))
          .hasMessageContaining("gzip data is damaged");
    }
  }

  @ParameterizedTest
  @MethodSource("extensions")
  void putsTheDefaultGraphWhereItIsAsked(String extension) {
    Node graph = NodeFactory.createURI("http://e/g");
    assertThat(Reading.of(Reading.source("-", SAMPLES.get(extension)).graph(graph)).quads)
        .isEqualTo(EXPECTED.stream().map(quad -> Quad.create(graph, quad.asTriple())).toList());
  }

  @Test
  void keepsNamedGraphsAndKnowsJenasNamesForTheDefault() {
    Node target = NodeFactory.createURI("http://e/target");
    for (String form :
        List.of(
            "<e:s> <e:p> <e:o> <G> .",
            "<G> { <e:s> <e:p> <e:o> }",
            "{\"@id\": \"G\", \"@graph\": {\"@id\": \"e:s\", \"e:p\": 1}}")) {
      for (String name :
          List.of("http://e/g", "urn:x-arq:DefaultGraph", "urn:x-arq:DefaultGraphNode")) {
        Source source = Reading.source("-", form.replace("G", name)).graph(target);
        assertThat(Reading.of(source).quads.get(0).getGraph().getURI())
            .isEqualTo(name.startsWith("urn") ? target.getURI() : name);
      }
    }
  }

  @Test
  void readsDirectionsTripleTermsAndXmlLiterals() {
    String turtle = "PREFIX : <http://e/> :s :p <<( :a :b 'x'@ar--rtl )>> .";
    assertThat(Reading.of("a.ttl", turtle).quads).isEqualTo(Reading.byJena(turtle, Lang.TURTLE));
    String json =
        "{\"@id\": \"e:s\", \"e:p\": {\"@value\": \"x\", \"@language\": \"ar\", \"@direction\": \"rtl\"}}";
    assertThat(Reading.of("-", json).quads)
        .isEqualTo(Reading.byJena("<e:s> <e:p> \"x\"@ar--rtl .", Lang.NQUADS));
    String xml =
        RDF_XML_START
            + "<e:C rdf:about='#s' xml:base='http://e/doc'><e:p rdf:parseType='Literal'>"
            + "<e:b rdf:about='http://e/x'>bold</e:b></e:p></e:C></rdf:RDF>";
    assertThat(Reading.of("a.rdf", xml).quads).isEqualTo(Reading.byJena(xml, Lang.RDFXML));
  }

  @Test
  void namesThePlaceOfASyntaxError() {
    Map<String, String> broken =
        Map.ofEntries(
            entry("@prefix : <e:> .\n:s :p :o .\nx:s :p :o .", "a:3: Undefined prefix: x"),
            entry("@prefix : <e:> .\n:s :p \"open .\n:s :p :o .", "a:2: "),
            entry("@prefix : <e:> .\n:s :p :cutShor", "a:2: "),
            entry("@prefix : <e:> .\n'literal' :p :o .", "a:2: a subject"),
            entry("\n\n" + RDF_XML_START + "<e:C>\n</e:D>", "a:5: "),
            entry(
                RDF_XML_START + "<e:C>\n<e:p xml:lang='en_US'>x</e:p></e:C></rdf:RDF>",
                "a:3: the language tag"),
            entry("{\"@id\": \"e:s\",\n\"e:p\": oops}", "a:2: "),
            entry("{\"@id\": \"e:s\", \"e:p\": 1}\n{\"@id\": \"e:t\", \"e:p\": 1}", "a:2: "),
            entry("{\"e:p\": 1,\n\"@id\": \"two words\"}", "a:2: the relative IRI <two words>"),
            entry("{\"e:p\": {\"@value\": \"x\", \"@language\": \"en_US\"}}", "a: Language tag"),
            entry("{\"name\": \"plain JSON\"}", "a: this is JSON without"),
            entry("<!DOCTYPE html>\n<html><body>Not found</body></html>", "a: this is XML or HTML"),
            entry("PK\3\4", "a: the file is truncated: its zip data"),
            entry("\0".repeat(257) + "ustar", "a: this is a tar archive"));
    broken.forEach(
        (text, start) -> assertRefused(Reading.source("a", text)).hasMessageStartingWith(start));
  }

  @Test
  void takesAnEmptyFileOnlyWhereItsSyntaxDoes() {
    assertThat(Reading.of("a.ttl", "\n").quads).isEmpty();
    assertRefused(Reading.source("a.rdf", "")).hasMessageStartingWith("a.rdf: the file is empty");
    assertRefused(Reading.source("a.jsonld", "\n")).hasMessageContaining("empty");
  }

  @Test
  void fetchesNothingUnlessAsked() throws IOException {
    var requests = new AtomicInteger();
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          requests.incrementAndGet();
          exchange.getResponseHeaders().add("Content-Type", "application/ld+json");
          exchange.sendResponseHeaders(200, 0);
          exchange
              .getResponseBody()
              .write("{\"@context\": {\"p\": \"http://e/p\"}}".getBytes(UTF_8));
          exchange.close();
        });
    server.start();
    try {
      String url = "http://localhost:" + server.getAddress().getPort() + "/x";
      String body = RDF_XML_START + "<rdf:Description><e:p>TEXT</e:p></rdf:Description></rdf:RDF>";
      String dtd = "<!DOCTYPE rdf:RDF SYSTEM '" + url + "'>";
      assertThat(Reading.of("a", dtd + body).quads).hasSize(1);
      for (String prolog : List.of(dtd, "<!DOCTYPE rdf:RDF [<!ENTITY x SYSTEM '" + url + "'>]>")) {
        assertRefused(Reading.source("a", prolog + body.replace("TEXT", "&x;")))
            .hasMessageContaining("the entity x is defined outside the file");
      }
      String json = "{\"@context\": \"" + url + "\", \"p\": 1}";
      for (String text :
          List.of(json, "{\"@context\": {\"@import\": \"" + url + "\"}, \"p\": 1}")) {
        assertRefused(Reading.source("a", text))
            .hasMessageContaining("<" + url + "> is not fetched");
      }
      assertThat(requests).hasValue(0);

      assertThat(Reading.of(Reading.source("a", json).remoteContexts(true)).quads).hasSize(1);
      assertThat(requests).hasValue(1);
    } finally {
      server.stop(0);
    }
  }

  @Test
  void expandsMoreEntitiesThanTheJdkWould() {
    String many =
        "<!DOCTYPE rdf:RDF [<!ENTITY x 'y'>]>"
            + RDF_XML_START
            + "<rdf:Description><e:p>"
            + "&x;".repeat(70_000)
            + "</e:p></rdf:Description></rdf:RDF>";
    assertThat(Reading.of("a", many).quads.get(0).getObject().getLiteralLexicalForm())
        .hasSize(70_000);
  }

  @Test
  void keepsTitaniumsWarningsOutOfTheLog() {
    var log = new ByteArrayOutputStream();
    Handler handler = new StreamHandler(log, new SimpleFormatter());
    Logger.getLogger("").addHandler(handler);
    try {
      assertThat(Reading.of("a", SAMPLES.get("jsonld")).quads).isEqualTo(EXPECTED);
    } finally {
      Logger.getLogger("").removeHandler(handler);
      handler.close();
    }
    assertThat(log.toString(UTF_8)).isEmpty();
  }

  @Test
  void readsQueryFilesAlike() throws IOException {
    String query = "SELECT * {\n?s ?p 'café' }";
    Path file = folder.resolve("q.rq");
    for (byte[] saved :
        List.of(
            query.getBytes(UTF_16), ("\uFEFF" + query).getBytes(UTF_8), compress("gz", query))) {
      assertThat(TextFiles.read(Files.write(file, saved), null)).isEqualTo(query);
    }
    Files.writeString(file, query, ISO_8859_1);
    assertThatThrownBy(() -> TextFiles.read(file, null))
        .hasMessageContainingAll("q.rq:2: ", "--encoding");
    try (Reader reader = TextFiles.open(file, ISO_8859_1)) {
      var text = new StringWriter();
      reader.transferTo(text);
      assertThat(text).hasToString(query);
    }
    assertThatThrownBy(() -> TextFiles.read(folder.resolve("absent"), null))
        .hasMessageContaining("absent: no such file");
  }

  private static byte[] compress(String format, String text) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (OutputStream out =
        switch (format) {
          case "gz" -> new GZIPOutputStream(bytes);
          case "bz2" -> new BZip2CompressorOutputStream(bytes, 1);
          default -> new XZOutputStream(bytes, new LZMA2Options(0));
        }) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }
}
