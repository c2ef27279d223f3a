package io.cairn.bench.internal.workload;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TemplateTest {
  @Test
  void respellsOnlyWhatEnginesReadDifferently() {
    String grouped = "{ Select ?c ?p (avg(%s(?x)) As ?a) { ?p <u:p> %s } Group By ?c ?p }";
    assertThat(Template.standard(grouped.formatted("xsd:string", "?cost")))
        .isEqualToIgnoringWhitespace(
            "{ Select ?p (avg(STR(?x)) As ?a) { ?p <u:p> ?cost } Group By ?p }");
    assertThat(Template.standard(grouped.formatted("abs", "?c")))
        .isEqualTo(grouped.formatted("abs", "?c"));
  }
}
