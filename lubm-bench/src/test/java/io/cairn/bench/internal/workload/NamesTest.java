package io.cairn.bench.internal.workload;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.jena.graph.NodeFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NamesTest {
  @ParameterizedTest
  @CsvSource({
    "http://dbpedia.org/resource/Face/Off_(1997_film), Face/Off",
    "http://dbpedia.org/resource/Romeo_+_Juliet%3F, Romeo + Juliet?",
    "http://example.org/films#100%_Wolf, 100% Wolf"
  })
  void takesANameFromAnIri(String iri, String name) {
    assertThat(Names.typed(NodeFactory.createURI(iri))).isEqualTo(name);
  }

  @Test
  void aTypoIsOneEditOfAnyKindInAnyPlace() {
    var random = new Random(1);
    List<String> typos = Stream.generate(() -> Names.withTypo("Ab", random)).limit(5000).toList();
    assertThat(typos)
        .allMatch(typo -> typo.matches("A|b|bA|[b-z]b|A[ac-z]|[a-z]Ab|A[a-z]b|Ab[a-z]"))
        .contains("A", "b", "bA", "xb", "Ax", "xAb", "Axb", "Abx");
  }
}
