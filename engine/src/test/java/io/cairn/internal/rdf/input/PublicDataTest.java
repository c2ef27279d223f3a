package io.cairn.internal.rdf.input;

import static io.cairn.internal.rdf.input.Reading.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.cairn.ReadReport;
import io.cairn.Source;
import io.cairn.internal.rdf.term.StatementChunk;
import io.cairn.internal.rdf.term.StatementSink;
import io.cairn.testing.PublicData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.rdf.model.Resource;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.vocabulary.RDF;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reads the W3C syntax suites and real DBpedia files. */
class PublicDataTest {
  private static final String MANIFEST =
      "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#";

  @TestFactory
  List<DynamicTest> w3cSuites() throws IOException {
    Map<String, byte[]> files = new HashMap<>();
    try (var tar =
        new TarArchiveInputStream(
            new GZIPInputStream(Files.newInputStream(PublicData.file("w3c/rdf-tests.tar.gz"))))) {
      for (TarArchiveEntry file; (file = tar.getNextEntry()) != null; ) {
        if (file.getName().contains("/rdf-n-")) {
          files.put(
              "http://suite/" + file.getName().replaceFirst(".*/rdf-n-", ""), tar.readAllBytes());
        }
      }
    }
    List<DynamicTest> tests = new ArrayList<>();
    for (String manifest :
        List.of("http://suite/triples/manifest.ttl", "http://suite/quads/manifest.ttl")) {
      String turtle = new String(files.get(manifest), UTF_8);
      Model model = RDFParser.fromString(turtle, Lang.TURTLE).base(manifest).toModel();
      for (var action :
          model
              .listStatements(null, model.createProperty(MANIFEST, "action"), (Resource) null)
              .toList()) {
        String name = action.getResource().getURI();
        String type = action.getSubject().getPropertyResourceValue(RDF.type).getURI();
        tests.add(dynamicTest(name, () -> check(name, files.get(name), type.contains("Positive"))));
      }
    }
    assertThat(tests).hasSizeGreaterThan(150);
    return tests;
  }

  private static void check(String name, byte[] bytes, boolean valid) {
    Source source = Reading.source(name, bytes).strict(true);
    if (valid) {
      assertThat(Reading.of(source).unscoped())
          .isEqualTo(Reading.byJena(new String(bytes, UTF_8), Lang.NQUADS));
    } else {
      assertRefused(source).hasMessageMatching(Pattern.quote(name) + ":\\d+: .*");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "dataid.ttl, 118, 0",
    "dirty/instance-types_lang=cs.ttl.bz2, 152779, 255",
    "dirty/untagged-langstring.nt, 831, 0",
    "films, 37882, 0",
    "links, 401245, 0",
    "live/000011.added.nt.gz, 3997, 0",
    "ontology.owl, 34680, 0",
    "releases/2024.08.21, 148783, 0"
  })
  void readsDbpedia(String name, long statements, long skipped) {
    ReadReport report =
        SourceReader.read(
            Source.of(PublicData.file("dbpedia/" + name)),
            ReadPurpose.ADD,
            new StatementSink() {
              @Override
              public void statements(StatementChunk chunk) {}

              @Override
              public void prefix(String prefix, String iri) {}
            });
    assertThat(report.statements()).isEqualTo(statements);
    assertThat(report.skippedLines()).isEqualTo(skipped);
  }

  @Test
  void readsJoinedDbpediaFilesAsJenaDoes() {
    Path file = PublicData.file("dbpedia/films-multilingual.nt.gz");
    assertThat(Reading.of(Source.of(file)).quads)
        .isEqualTo(Reading.byJena(TextFiles.read(file, null), Lang.NQUADS));
  }

  @Test
  void refusesTheTruncatedChangeset() {
    assertRefused(Source.of(PublicData.file("dbpedia/live")))
        .hasMessageMatching(
            ".*000011.removed.nt.gz:\\d+: the file is truncated: .* after 44100 bytes");
  }
}
