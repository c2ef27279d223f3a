package io.cairn.bench.internal.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BsbmParametersTest {
  @TempDir Path folder;

  @Test
  void drawsWhatBelongsTogetherFromEveryCopy() throws IOException {
    Path shop =
        Files.writeString(
            folder.resolve("shop.ttl"),
            """
            PREFIX b: <http://www4.wiwiss.fu-berlin.de/bizer/bsbm/v01/vocabulary/>
            PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
            PREFIX : <u:/i/>
            :all a b:ProductType .
            :x a b:ProductType ; rdfs:subClassOf :all .
            :y a b:ProductType ; rdfs:subClassOf :all .
            :p a b:Product, :all, :x ; b:productFeature :x1, :x2 .
            :q a b:Product, :all, :y ; b:productFeature :y1, :y2 .
            :r b:reviewDate "2020-01-01T00:00:00", "2020-03-11T00:00:00" .
            """);
    BsbmParameters parameters =
        BsbmParameters.gather(PlainData.copies(List.of(shop), 2, "/i/", folder.resolve("2.nt")));
    var random = new Random(1);
    Set<String> types = new HashSet<>();
    Set<String> belowRoot = new HashSet<>();
    Set<String> anyLevel = new HashSet<>();
    for (int i = 0; i < 100; i++) {
      UnaryOperator<String> draw = parameters.drawer(random);
      String type = draw.apply("ProductTypeURI");
      types.add(type);
      assertThat(List.of(draw.apply("ProductFeatureURI"), draw.apply("ProductFeatureURI")))
          .containsExactlyInAnyOrder(type.replace(">", "1>"), type.replace(">", "2>"));
      LocalDate month = LocalDate.parse(draw.apply("ConsecutiveMonth_0"));
      assertThat(month).isBetween("2020-01-01", "2020-01-11");
      assertThat(draw.apply("ConsecutiveMonth_2")).isEqualTo(month.plusMonths(2).toString());
      belowRoot.add(draw.apply("ProductTypeRangeURI_1_0_lvleq"));
      anyLevel.add(draw.apply("ProductTypeRangeURI_0_0_lvleq"));
    }
    assertThat(types)
        .containsOnly("<u:/i0/x>", "<u:/i0/y>", "<u:/i1/x>", "<u:/i1/y>")
        .isEqualTo(belowRoot);
    assertThat(anyLevel).hasSize(6).contains("<u:/i1/all>");
    assertThatThrownBy(() -> parameters.drawer(random).apply("OfferURI"))
        .hasMessageContaining("no Offer");
    assertThatThrownBy(() -> parameters.drawer(random).apply("Colour"))
        .hasMessageContaining("unknown kind Colour");
    assertThatThrownBy(() -> PlainData.copies(List.of(shop), 2, "/j/", folder.resolve("3.nt")))
        .hasMessageContaining("--rename");
  }
}
