package io.cairn.app.commands;

import static io.cairn.app.Run.cairn;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.cairn.app.Folder;
import io.cairn.app.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands that look after an index: ontology, dump, stats, check and backup. */
class MaintenanceTest {
  private static final List<String> DATA =
      List.of("<urn:a> <urn:p> <urn:b> .", "<urn:b> <urn:p> \"x\\ny\"@en <urn:g> .");
  private static final String ONTOLOGY =
      """
      PREFIX owl: <http://www.w3.org/2002/07/owl#>
      PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
      <urn:Film> a owl:Class ; rdfs:subClassOf <urn:Work> ; owl:disjointWith <urn:Person> .
      """;

  private Folder folder;
  private Path index;

  @BeforeEach
  void start(@TempDir Path root) {
    folder = new Folder(root);
    index = folder.path("index");
    Run.withInput(String.join("\n", DATA), "load", index, "-", "--block-size", 5).succeeds();
  }

  @Test
  void setsShowsAndRemovesAnOntology() throws IOException {
    Path file = folder.write("o.ttl", ONTOLOGY);

    Run set = cairn("ontology", index, file, "--unused", "--merge-individuals").succeeds();
    assertThat(set.out()).contains("3 concepts", "merges", "disjoint classes\tDisjointClasses(");
    assertThat(set.err()).contains("disjoint classes (1)");
    assertThat(cairn("ontology", index).out()).contains("3 concepts", "disjoint classes (1)");
    assertThat(cairn("dump", index).lines()).containsExactlyInAnyOrderElementsOf(DATA);

    cairn("ontology", index, file, "--remove").isWrongCall("--remove");
    cairn("ontology", index, "--remove").succeeds();
    assertThat(cairn("ontology", index).out()).contains("no ontology");

    cairn("load", index, "-", "--ontology", file).succeeds();
    assertThat(cairn("ontology", index).out()).contains("3 concepts").doesNotContain("merges");
  }

  @Test
  void countsInJsonAndInATable() {
    JsonObject stats =
        JsonParser.parseString(cairn("stats", index, "--format", "json").out()).getAsJsonObject();
    assertThat(stats.keySet()).contains("individuals", "blocks", "splits", "bytes");
    assertThat(stats.get("statements").getAsLong()).isEqualTo(2);
    assertThat(cairn("stats", index).out()).containsPattern("\nblock size +5\n");
  }

  @Test
  void backsUpAndFindsDamageInTheCopy() throws IOException {
    var copy = new Folder(folder.path("copy"));
    cairn("backup", index, copy.root()).succeeds();
    assertThat(cairn("dump", copy.root()).lines()).containsExactlyInAnyOrderElementsOf(DATA);
    assertThat(cairn("check", copy.root()).succeeds().out()).contains("sound");
    cairn("backup", index, copy.root()).fails("copy");

    Path largest =
        copy.contents().keySet().stream()
            .filter(file -> file.getFileName().toString().startsWith("_"))
            .max(Comparator.comparingLong(file -> file.toFile().length()))
            .orElseThrow();
    byte[] bytes = Files.readAllBytes(largest);
    bytes[bytes.length / 2] ^= 1;
    Files.write(largest, bytes);

    Run check = cairn("check", copy.root());
    assertThat(check.status()).isEqualTo(1);
    assertThat(check.err()).contains(largest.getFileName().toString()).hasLineCount(1);
  }

  @Test
  void onlyLoadMakesAnIndex() throws IOException {
    Path file = folder.write("o.ttl", ONTOLOGY);
    Path empty = Files.createDirectory(folder.path("empty"));
    var before = folder.contents();
    for (Path target : List.of(folder.path("absent"), empty, folder.root(), file)) {
      cairn("query", target, "ASK {}").fails("not an index");
      cairn("update", target, "--add", file).fails("not an index");
      cairn("ontology", target, file).fails("not an index");
      cairn("backup", target, folder.path("copy")).fails("not an index");
      List.of("dump", "stats", "check").forEach(name -> cairn(name, target).fails("not an index"));
    }
    assertThat(folder.contents()).isEqualTo(before);
  }
}
