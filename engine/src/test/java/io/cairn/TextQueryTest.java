package io.cairn;

import static io.cairn.RandomRdf.iri;
import static org.apache.jena.graph.NodeFactory.createLiteralLang;
import static org.apache.jena.graph.NodeFactory.createLiteralString;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.apache.jena.query.text.EntityDefinition;
import org.apache.jena.query.text.TextDatasetFactory;
import org.apache.jena.query.text.TextIndexConfig;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.RowSet;
import org.apache.jena.system.Txn;
import org.apache.jena.vocabulary.RDF;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the same text:query on Cairn and on jena-text. */
class TextQueryTest {
  private static final List<String> WORDS =
      List.of(
          "red", "Reds", "read", "fox", "foxes", "Miró", "miro", "Ryan's", "ryan", "a.b", "AC/DC",
          "東京", "3.5");
  private static final List<String> QUERIES =
      List.of(
          "red",
          "red fox",
          "red AND fox",
          "+red fox",
          "red -fox",
          "-fox",
          "miró",
          "miro",
          "ryan",
          "ryan's",
          "\"red fox\"",
          "\"red fox\"~1",
          "\"red fox\"~3",
          "\"red red fox\"~2",
          "re*",
          "*ox*",
          "r?d",
          "ry*s",
          "red~1",
          "foxs~",
          "mir~1",
          "(red OR read) AND NOT fox*",
          "red^3 fox",
          "AC\\/DC",
          "a.b",
          "東京",
          "3.5",
          "/re[a-z]+/",
          "[fox TO miro]",
          "*");
  private static final String PREFIXES =
      "PREFIX text: <http://jena.apache.org/text#> PREFIX : <http://example.org/> ";

  private static Cairn cairn;
  private static DatasetGraph jena;

  @BeforeAll
  static void load(@TempDir Path folder) {
    EntityDefinition fields = new EntityDefinition("uri", "label", "graph", iri("label"));
    fields.set("note", iri("note"));
    fields.setLangField("lang");
    TextIndexConfig config = new TextIndexConfig(fields);
    config.setValueStored(true);
    jena =
        TextDatasetFactory.createLucene(
            DatasetGraphFactory.createTxnMem(), new ByteBuffersDirectory(), config);
    Random random = new Random(5);
    Set<Quad> quads = new LinkedHashSet<>();
    while (quads.size() < 300) {
      String text =
          random
              .ints(random.nextInt(15) == 0 ? 70 : 1 + random.nextInt(5), 0, WORDS.size())
              .mapToObj(WORDS::get)
              .collect(Collectors.joining(" "));
      Node subject = iri("i" + random.nextInt(60));
      quads.add(
          Quad.create(
              random.nextInt(3) == 0
                  ? iri("g" + random.nextInt(2))
                  : Quad.defaultGraphNodeGenerated,
              subject,
              iri(random.nextBoolean() ? "label" : "note"),
              createLiteralLang(text, List.of("", "en", "fr").get(random.nextInt(3)))));
      if (random.nextInt(8) == 0) {
        quads.add(Quad.create(Quad.defaultGraphNodeGenerated, subject, RDF.Nodes.type, iri("C")));
      }
    }
    Txn.executeWrite(jena, () -> quads.forEach(jena::add));
    cairn = Cairn.open(folder);
    try (Transaction transaction = cairn.begin()) {
      quads.forEach(transaction::add);
      transaction.commit();
    }
  }

  @AfterAll
  static void close() {
    cairn.close();
    jena.close();
  }

  private static List<String> rows(QueryExec execution) {
    try (execution) {
      List<String> rows = new ArrayList<>();
      RowSet result = execution.select();
      result.forEachRemaining(
          row -> rows.add(result.getResultVars().stream().map(row::get).toList().toString()));
      return rows.stream().sorted().toList();
    }
  }

  private static List<String> rows(String sparql) {
    try (Snapshot snapshot = cairn.snapshot()) {
      return rows(snapshot.query(PREFIXES + sparql));
    }
  }

  /** Compares a query, with each Lucene query in the place of {@code %s}. */
  private static void agrees(String template, List<String> queries) {
    int found = 0;
    for (String query : queries) {
      String sparql = template.formatted(NodeFmtLib.strNT(createLiteralString(query)));
      List<String> expected =
          Txn.calculateRead(
              jena, () -> rows(QueryExec.dataset(jena).query(PREFIXES + sparql).build()));
      assertEquals(expected, rows(sparql), sparql);
      found += expected.size();
    }
    assertTrue(found > 0, template);
  }

  @Test
  void syntax() {
    agrees("SELECT ?s ?l { (?s ?score ?l) text:query (:label %s) }", QUERIES);
  }

  @Test
  void propertiesLanguagesAndGraphs() {
    List<String> some = List.of("red", "fox miro", "re* AND fox");
    agrees("SELECT ?s { ?s text:query (:note %s) }", some);
    agrees("SELECT ?s ?l ?g ?p { (?s ?score ?l ?g ?p) text:query (:label :note %s) }", some);
    agrees("SELECT ?s ?l { (?s ?score ?l) text:query (:label %s 'lang:en') }", some);
    agrees("SELECT ?s ?l { (?s ?score ?l) text:query (:label %s 'lang:none') }", some);
    agrees("SELECT ?s ?l { (?s ?score ?l) text:query (:label %s@fr) }", some);
    agrees("SELECT ?s ?l ?g ?h { GRAPH ?h { (?s ?score ?l ?g) text:query (:label %s) } }", some);
    agrees("SELECT ?s { ?s text:query %s }", List.of("note:red", "label:fox AND lang:en"));
  }

  @Test
  void boundSubjectsAndLimits() {
    List<String> some = List.of("red", "fox miro");
    agrees("SELECT ?s ?l { ?s a :C . (?s ?score ?l) text:query (:label %s) }", some);
    agrees("SELECT ?s ?l { ?s a :C OPTIONAL { (?s ?score ?l) text:query (:label %s) } }", some);
    agrees("SELECT ?s { ?s a :C . ?s text:query (:label %s 1) }", some);
    agrees("SELECT ?s { VALUES ?q { %s } ?s text:query (:label ?q) }", some);
    agrees("SELECT (COUNT(*) AS ?n) { ?s text:query (:label %s 7) }", some);
    agrees("SELECT DISTINCT (DATATYPE(?score) AS ?t) { (?s ?score) text:query (:label %s) }", some);
  }

  @Test
  void highlights() {
    List<String> some = List.of("red", "red fox", "\"red fox\"", "mir*", "東京");
    for (String options :
        List.of("", "s:<b> | e:</b> | jh:n", "z:30 | m:2 | f:...", "z:20 | jf:n")) {
      agrees(
          "SELECT ?s ?l { (?s ?score ?l) text:query (:label %s 'highlight:" + options + "') }",
          some);
    }
  }

  @Test
  void aLimitKeepsTheBest() {
    String scores =
        "SELECT ?score { (?s ?score) text:query (:label 'red fox' %s) } ORDER BY DESC(?score) LIMIT 5";
    assertEquals(rows(scores.formatted("")), rows(scores.formatted("5")));
  }

  @Test
  void thereIsNoCap(@TempDir Path folder) {
    try (Cairn large = Cairn.open(folder)) {
      try (Transaction transaction = large.begin()) {
        IntStream.range(0, 10_050)
            .forEach(i -> transaction.add(iri("i" + i), iri("label"), createLiteralString("red")));
        transaction.commit();
      }
      try (Snapshot snapshot = large.snapshot()) {
        assertEquals(10_050, rows(snapshot.query("SELECT ?s { ?s text:query 'red' }")).size());
      }
    }
  }

  @Test
  void mistakesAreNamed() {
    for (String call :
        List.of(
            "'\"red'",
            "(:label)",
            "('red' 'fast')",
            "'nowhere:red'",
            "('red' 'highlight:m:0')",
            "?unbound")) {
      CairnException error =
          assertThrows(CairnException.class, () -> rows("SELECT * { ?s text:query " + call + " }"));
      assertTrue(error.getMessage().contains("text:query"), error.getMessage());
    }
  }
}
