package io.cairn;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.RowSet;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How values compare, sort and compute, where Jena's answers are not the specification's. */
class ValuesTest {
  @TempDir static Path folder;
  private static Cairn cairn;

  @BeforeAll
  static void open() {
    cairn = Cairn.open(folder.resolve("index"));
  }

  @AfterAll
  static void close() {
    cairn.close();
  }

  private void given(String turtle) throws IOException {
    cairn.update("CLEAR ALL");
    Path file = Files.writeString(folder.resolve("data.ttl"), AwkwardTerms.PREFIXES + turtle);
    try (Transaction transaction = cairn.begin()) {
      transaction.add(Source.of(List.of(file)));
      transaction.commit();
    }
  }

  /** Returns rows with spaces between them, and commas between their cells. */
  private String rows(String select) {
    try (Snapshot snapshot = cairn.snapshot();
        QueryExec query = snapshot.query(AwkwardTerms.PREFIXES + select)) {
      RowSet rows = query.select();
      return rows.stream()
          .map(
              row ->
                  rows.getResultVars().stream()
                      .map(row::get)
                      .map(ValuesTest::cell)
                      .collect(Collectors.joining(",")))
          .collect(Collectors.joining(" "));
    }
  }

  private static String cell(Node term) {
    return term == null
        ? ""
        : term.isURI() ? term.getURI().replace("urn:x:", "") : term.getLiteralLexicalForm();
  }

  private String where(String property, String filter) {
    return rows("SELECT ?s { ?s " + property + " ?v FILTER (" + filter + ") } ORDER BY ?s");
  }

  private String between(String property, String low, String high) {
    List<Node> terms = AwkwardTerms.nodes(List.of(property, low, high));
    try (Snapshot snapshot = cairn.snapshot()) {
      return snapshot
          .search(Search.of(Concept.between(terms.get(0), terms.get(1), terms.get(2))))
          .hits()
          .stream()
          .map(hit -> cell(hit.term()))
          .sorted()
          .collect(Collectors.joining(" "));
    }
  }

  @Test
  void aStampIsADateTime() throws IOException {
    given(
"""
:newStamp :sent "2024-03-01T10:00:00Z"^^xsd:dateTimeStamp .
:newTime :sent "2024-05-01T10:00:00Z"^^xsd:dateTime .
:oldStamp :sent "2022-03-01T10:00:00+02:00"^^xsd:dateTimeStamp .
:oldTime :sent "2023-05-01T10:00:00Z"^^xsd:dateTime .
""");
    assertThat(where(":sent", "?v > '2024-01-01T00:00:00Z'^^xsd:dateTime"))
        .isEqualTo("newStamp newTime");
    assertThat(where(":sent", "?v <= '2024-01-01T00:00:00Z'^^xsd:dateTime"))
        .isEqualTo("oldStamp oldTime");
    assertThat(where(":sent", "?v >= '2024-01-01T00:00:00Z'^^xsd:dateTimeStamp"))
        .isEqualTo("newStamp newTime");
    assertThat(
            between(
                ":sent",
                "'2023-01-01T00:00:00'^^xsd:dateTime",
                "'2024-03-01T10:00:00'^^xsd:dateTime"))
        .isEqualTo("newStamp oldTime");
  }

  @Test
  void aYearMayHaveManyDigits() throws IOException {
    given(
"""
:universe :year "-13800000000"^^xsd:gYear ; :time "-13800000000-01-01T00:00:00Z"^^xsd:dateTime .
:earth :year "-4540000000"^^xsd:gYear ; :time "-4540000000-01-01T00:00:00Z"^^xsd:dateTime .
:crater :year "-66000000"^^xsd:gYear ; :time "-66000000-01-01T00:00:00Z"^^xsd:dateTime .
:telescope :year "2021"^^xsd:gYear ; :time "2021-01-01T00:00:00Z"^^xsd:dateTime .
:redGiant :year "5000000000"^^xsd:gYear ; :time "5000000000-01-01T00:00:00Z"^^xsd:dateTime .
""");
    assertThat(where(":time", "?v < '1000-01-01T00:00:00Z'^^xsd:dateTime"))
        .isEqualTo("crater earth universe");
    assertThat(where(":year", "?v > '1000'^^xsd:gYear")).isEqualTo("redGiant telescope");
    assertThat(where(":time", "YEAR(?v) = -4540000000")).isEqualTo("earth");
    assertThat(between(":year", "'-4540000000'^^xsd:gYear", "'0001'^^xsd:gYear"))
        .isEqualTo("crater earth");
    for (String property : List.of(":time", ":year")) {
      assertThat(rows("SELECT ?s { ?s " + property + " ?v } ORDER BY ?v"))
          .isEqualTo("universe earth crater telescope redGiant");
    }
  }

  @Test
  void aFloatThatOverflowsIsInfinite() throws IOException {
    given(
"""
:high :level "1e50"^^xsd:float .
:infinite :level "INF"^^xsd:float .
:low :level "-1e50"^^xsd:float .
:plain :level "5"^^xsd:float .
""");
    assertThat(where(":level", "?v + 0 > 1e60")).isEqualTo("high infinite");
    assertThat(where(":level", "?v > 1e60")).isEqualTo("high infinite");
    assertThat(where(":level", "?v < -1e60")).isEqualTo("low");
    assertThat(where(":level", "?v = '1e40'^^xsd:float")).isEqualTo("high infinite");
    assertThat(where(":level", "?v = 1" + "0".repeat(40))).isEqualTo("high infinite");
    assertThat(between(":level", "1e60", "'INF'^^xsd:double")).isEqualTo("high infinite");
  }

  @Test
  void aFractionMayHaveManyDigits() throws IOException {
    String time = "2024-03-01T10:00:00.12345678901234567890Z";
    String literal = "'" + time + "'^^xsd:dateTime";
    given(
        ":a :name 'meeting'; :at "
            + literal
            + " . :b :lasts 'PT1.12345678901234567890S'^^xsd:duration .");
    assertThat(rows("SELECT ?v { ?s :at|:lasts ?v } ORDER BY ?v"))
        .isEqualTo(time + " PT1.12345678901234567890S");
    assertThat(rows("SELECT (SECONDS(?v) AS ?n) { ?s cairn:matches 'meeting'; :at ?v }"))
        .isEqualTo("0.1234567890123456789");
    assertThat(where(":at", "?v = " + literal + " && ?v = xsd:dateTime(STR(?v))")).isEqualTo("a");
    assertThat(where(":at", "?v > '2024-03-01T10:00:00.12345678901234567889Z'^^xsd:dateTime"))
        .isEqualTo("a");
    cairn.update(AwkwardTerms.PREFIXES + "INSERT DATA { :c :at " + literal + " }");
    assertThat(rows("SELECT ?s { ?s :at " + literal + " } ORDER BY ?s")).isEqualTo("a c");
    assertThat(rows("SELECT ?s { VALUES ?v { " + literal + " } ?s :at ?v } ORDER BY ?s"))
        .isEqualTo("a c");
    try (Snapshot snapshot = cairn.snapshot();
        QueryExec copy =
            snapshot.query(
                AwkwardTerms.PREFIXES
                    + "CONSTRUCT { ?s :at ?v } { ?s :at ?v FILTER (?v IN ("
                    + literal
                    + ")) }")) {
      assertThat(copy.construct().size()).isEqualTo(2);
    }
    cairn.update("DELETE WHERE { ?s ?p ?o }");
    assertThat(rows("SELECT (COUNT(*) AS ?n) { ?s ?p ?o }")).isEqualTo("0");
  }

  @Test
  void datesOfAllTypesSortTogether() throws IOException {
    given(
"""
:mill :opened "1850"^^xsd:gYear .
:canal :opened "1900-05-01"^^xsd:date .
:tunnel :opened "1950-05-01T10:00:00Z"^^xsd:dateTime .
:dam :opened "1975"^^xsd:gYear .
:pier :opened "1988-06"^^xsd:gYearMonth .
:bridge :opened "2000-05-01"^^xsd:date .
:airport :opened "2020-05-01T10:00:00Z"^^xsd:dateTime .
""");
    assertThat(rows("SELECT ?s { ?s :opened ?v } ORDER BY ?v"))
        .isEqualTo("mill canal tunnel dam pier bridge airport");
    assertThat(rows("SELECT ?s { ?s :opened ?v } ORDER BY DESC(?v) LIMIT 2"))
        .isEqualTo("airport bridge");
  }

  @Test
  void numbersCompareAsInIeee754() throws IOException {
    given(
"""
:cold :reading -1.5e0 .
:faulty :reading "NaN"^^xsd:double .
:minusZero :reading "-0.0"^^xsd:double .
:warm :reading 1.5e0 .
:zero :reading "0.0"^^xsd:double .
""");
    assertThat(where(":reading", "?v > 1")).isEqualTo("warm");
    assertThat(where(":reading", "?v < 0")).isEqualTo("cold");
    assertThat(where(":reading", "?v = 0")).isEqualTo("minusZero zero");
    assertThat(where(":reading", "?v >= 0")).isEqualTo("minusZero warm zero");
    assertThat(where(":reading", "?v != ?v")).isEqualTo("faulty");
    assertThat(between(":reading", "0", "'INF'^^xsd:double")).isEqualTo("minusZero warm zero");
  }

  @Test
  void durationsSortByLength() throws IOException {
    given(
"""
:cheese :keeps "P2M"^^xsd:duration .
:eggs :keeps "P10D"^^xsd:duration .
:milk :keeps "P3D"^^xsd:duration .
:rice :keeps "P1Y"^^xsd:duration .
:roll :keeps "P1D"^^xsd:duration .
:salad :keeps "PT2H"^^xsd:duration .
:sorbet :keeps "PT90M"^^xsd:duration .
""");
    assertThat(rows("SELECT ?s { ?s :keeps ?v } ORDER BY ?v"))
        .isEqualTo("sorbet salad roll milk eggs cheese rice");
    assertThat(rows("SELECT (MIN(?v) AS ?min) (MAX(?v) AS ?max) { ?s :keeps ?v }"))
        .isEqualTo("PT90M,P1Y");
  }

  @Test
  void aLargeNumberRoundsToItself() throws IOException {
    given(
"""
:debt :amount -1e30 .
:earth :amount 5.97e24 .
:grains :amount "3e9"^^xsd:float .
:pebble :amount 2.4e0 .
:sack :amount 25e0 .
""");
    assertThat(where(":amount", "ROUND(?v) = ?v")).isEqualTo("debt earth grains sack");
  }

  @Test
  void aTimeWithoutAZoneIsInUtc() throws IOException {
    given(
"""
:a :zoned "2024-02-20T10:00:00Z"^^xsd:dateTime ; :local "2024-02-20T10:00:00"^^xsd:dateTime .
:b :zoned "2024-03-01T08:00:00Z"^^xsd:dateTime ; :local "2024-03-01T08:00:00"^^xsd:dateTime .
:c :zoned "2024-03-01T16:00:00Z"^^xsd:dateTime ; :local "2024-03-01T16:00:00"^^xsd:dateTime .
:d :zoned "2024-03-09T10:00:00Z"^^xsd:dateTime ; :local "2024-03-09T10:00:00"^^xsd:dateTime .
""");
    assertThat(where(":zoned", "?v < '2024-03-01T12:00:00'^^xsd:dateTime")).isEqualTo("a b");
    assertThat(where(":zoned", "?v >= '2024-03-01T12:00:00'^^xsd:dateTime")).isEqualTo("c d");
    assertThat(where(":local", "?v < '2024-03-01T12:00:00Z'^^xsd:dateTime")).isEqualTo("a b");
    assertThat(where(":local", "?v >= '2024-03-01T12:00:00Z'^^xsd:dateTime")).isEqualTo("c d");
  }

  @Test
  void theFieldsOfADateArePlainIntegers() throws IOException {
    given(
"""
:eclipse :at "0044-03-05T04:07:00Z"^^xsd:dateTime .
:march :number 3 .
""");
    assertThat(
            rows(
                "SELECT (YEAR(?v) AS ?y) (MONTH(?v) AS ?m) (DAY(?v) AS ?d) (HOURS(?v) AS ?h) (MINUTES(?v) AS ?i) { :eclipse :at ?v }"))
        .isEqualTo("44,3,5,4,7");
    assertThat(rows("SELECT ?month { :eclipse :at ?v BIND (MONTH(?v) AS ?n) ?month :number ?n }"))
        .isEqualTo("march");
  }

  @Test
  void aDayWithoutAZoneIsWithinItsRangeButNotEqual() throws IOException {
    given(":local :on '2024-03-01'^^xsd:date . :zoned :on '2024-03-01Z'^^xsd:date .");
    assertThat(where(":on", "?v >= '2024-03-01'^^xsd:date && ?v <= '2024-03-01'^^xsd:date"))
        .isEqualTo("local zoned");
    assertThat(where(":on", "?v = '2024-03-01'^^xsd:date")).isEqualTo("local");
    assertThat(where(":on", "?v NOT IN ('2024-03-01'^^xsd:date)")).isEmpty();
  }

  @Test
  void aTokenEqualsTheStringWithItsText() throws IOException {
    given(":plain :code 'a' . :token :code 'a'^^xsd:token . :other :code 'b'^^xsd:token .");
    assertThat(where(":code", "?v = 'a'")).isEqualTo("plain token");
    assertThat(where(":code", "?v != 'a'")).isEqualTo("other");
  }

  /** The intended differences from Jena. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      'NaN'^^xsd:double > 1 | false
      -0.0e0 = 0e0 | true
      '2024-03-01T10:00:00'^^xsd:dateTime = '2024-03-01T10:00:00Z'^^xsd:dateTime | true
      '2024-03-01T10:00:00'^^xsd:dateTime - '2024-03-01T09:00:00Z'^^xsd:dateTime = 'PT1H'^^xsd:duration | true
      '2024-03-01T10:00:00Z'^^xsd:dateTimeStamp < '2025-03-01T10:00:00Z'^^xsd:dateTime | true
      '2024'^^xsd:gYear = '2024-03-01T10:00:00Z'^^xsd:dateTime | false
      '5000000000'^^xsd:gYear > '2024'^^xsd:gYear | true
      'P1D'^^xsd:duration < 'P1Y'^^xsd:duration | true
      '\\uFFFD' < '𝄞' | true
      ROUND(5.97e24) | 5.97E24
      ROUND(-0.2e0) | -0.0e0
      ROUND(03) | 3
      MONTH('2024-03-01'^^xsd:date) | 3
      SECONDS('2024-03-01T10:00:01.50Z'^^xsd:dateTime) | 1.5
      YEAR('2023-12-31T24:00:00Z'^^xsd:dateTime) | 2024
      TIMEZONE('2024-03-01T10:00:00-00:00'^^xsd:dateTime) | PT0S
      STRLEN('a'@en--rtl) | 1
      ?unbound IN () | false
      SUM(01) | 1
      """)
  void followsTheSpecificationWhereJenaDoesNot(String expression, String expected) {
    String select = "SELECT ((" + expression + ") AS ?v) {}";
    assertThat(rows(select)).isEqualTo(expected);
    Binding jena =
        QueryExec.dataset(DatasetGraphFactory.empty())
            .query(AwkwardTerms.PREFIXES + select)
            .select()
            .next();
    assertThat(cell(jena.get("v"))).isNotEqualTo(expected);
  }
}
