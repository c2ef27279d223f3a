package io.cairn.bench.internal.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.bench.internal.workload.Lubm;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataFilesTest {
  @TempDir Path folder;

  @Test
  void officialFilesLoseTheirHeaderAndGetTheNamespaceOfTheQueries() throws IOException {
    Path given =
        Files.writeString(
            folder.resolve("University0_0.ttl"),
            """
            PREFIX owl: <http://www.w3.org/2002/07/owl#>
            PREFIX ub: <http://example.org/onto/univ-bench.owl#>
            <> a owl:Ontology ; owl:imports <http://example.org/onto/univ-bench.owl> .
            <http://www.University0.edu> a ub:University ; ub:name "University0" .
            """);
    Path plain = folder.resolve("plain.nt");
    assertThat(PlainData.lubm(List.of(given), plain)).isOne();
    assertThat(Files.readAllLines(plain)).hasSize(2).allMatch(line -> line.contains(Lubm.NS));
  }

  @Test
  void shufflingChangesOnlyTheOrder() throws IOException {
    GzipData.ordered(1, folder.resolve("ordered"));
    GzipData.shuffled(1, folder.resolve("shuffled"));
    List<String> ordered = lines(folder.resolve("ordered"));
    List<String> shuffled = lines(folder.resolve("shuffled"));
    assertThat(shuffled.subList(0, 10)).isNotEqualTo(ordered.subList(0, 10));
    assertThat(shuffled.stream().sorted().toList()).isEqualTo(ordered.stream().sorted().toList());
  }

  private static List<String> lines(Path file) throws IOException {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      return new String(in.readAllBytes(), UTF_8).lines().toList();
    }
  }
}
