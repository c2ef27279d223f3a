package io.cairn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.common.base.Splitter;
import io.cairn.internal.search.SearchPage;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.GZIPOutputStream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Measures rankings. Here the text of a query lists the documents that it finds. */
class EvaluationTest {
  private static final Map<String, String> PREFIXES = Map.of("ex", "urn:");

  @TempDir Path folder;

  private Judgements read(String queries, String qrels) throws IOException {
    return Judgements.read(
        Files.writeString(folder.resolve("queries"), queries),
        Files.writeString(folder.resolve("qrels"), qrels),
        PREFIXES);
  }

  private static List<Node> listed(String text) {
    return Splitter.on(' ')
        .splitToStream(text)
        .filter(name -> !name.equals("nothing"))
        .map(name -> NodeFactory.createURI("urn:" + name))
        .toList();
  }

  private static void assertMeasures(Measures actual, double... expected) {
    assertThat(
            new double[] {
              actual.ndcgAt10(),
              actual.averagePrecision(),
              actual.recall(),
              actual.precisionAt10(),
              actual.reciprocalRank()
            })
        .containsExactly(expected, within(1e-5));
  }

  @Test
  void gainIsTheGradeAndOnlyPositiveGradesAreRelevant() throws IOException {
    Judgements judgements =
        read(
            "1\tspam a unjudged b zero u6 u7 u8 u9 u10 c\n",
            "1 0 urn:a 1\n1 0 urn:b 3\n1 0 urn:c 2\n1 0 urn:d 1\n1 0 urn:spam -2\n1 0 urn:zero 0");
    // DCG is 1/log2(3) + 3/log2(5) = 1.92296; at best 3 + 2/log2(3) + 1/2 + 1/log2(5) = 5.19254.
    assertMeasures(
        judgements.evaluateRankings(EvaluationTest::listed).mean(),
        1.92296 / 5.19254,
        (1 / 2.0 + 2 / 4.0 + 3 / 11.0) / 4,
        0.75,
        0.2,
        0.5);
  }

  @Test
  void theIdealRankingIsCutAtTenToo() throws IOException {
    var qrels = new StringBuilder();
    "abcdefghijkl".chars().forEach(name -> qrels.append("1 0 urn:" + (char) name + " 1\n"));
    Judgements judgements = read("1\ta b c d e f g h i j a", qrels.toString());
    assertMeasures(
        judgements.evaluateRankings(EvaluationTest::listed).mean(), 1, 10 / 12.0, 10 / 12.0, 1, 1);
  }

  @Test
  void theMeanIsOverTheQueriesThatAreAskedAndJudged() throws IOException {
    Judgements judgements =
        read(
            "found\ta\nempty\tnothing\nhopeless\ta\nunjudged\ta\n",
            "found 0 urn:a 1\nempty 0 urn:a 1\nhopeless 0 urn:a 0\nunasked 0 urn:b 1\n");
    Evaluation evaluation = judgements.evaluateRankings(EvaluationTest::listed);
    assertThat(evaluation.byQuery().keySet()).containsExactly("found", "empty", "hopeless");
    assertMeasures(evaluation.mean(), 1 / 3.0, 1 / 3.0, 1 / 3.0, 0.1 / 3, 1 / 3.0);
    assertThat(judgements.unjudged()).containsExactly("unjudged");
    assertThat(judgements.unasked()).containsExactly("unasked");
    assertThat(judgements.documents()).containsExactlyElementsOf(listed("a b"));
  }

  @Test
  void aRunKeepsTheOrderOfHitsAndCloseResultsAndTheSpellingOfTheJudgements() throws IOException {
    var page =
        new SearchPage(
            2,
            List.of(entry("a", 0.2), entry("b", 0.2)),
            List.of(entry("c d", 0.9)),
            null,
            Map.of());
    var run = new StringBuilder();
    read("7\twords", "7 Q0 <ex:b> 1").evaluate(text -> new Results(page)).writeRun(run);
    assertThat(run.toString())
        .isEqualTo("7 Q0 urn:a 1 3 cairn\n7 Q0 <ex:b> 2 2 cairn\n7 Q0 urn:c%20d 3 1 cairn\n");
  }

  private static SearchPage.Entry entry(String name, double score) {
    return new SearchPage.Entry(
        NodeFactory.createURI("urn:" + name), name, score, Optional::empty, "", "");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\uFEFF1\tb a\r\n\r\n|\uFEFF1 0 urn:a 2\r\n\r\n",
        "id\ttext\n 1   b a\t\t|query iteration document grade\n1\t0\t<urn:a>\t2.0\t",
        "# Topics\n1\tb a|query-id\tcorpus-id\tscore\n1\tex:a\t2",
        "\"1\"\t\"b a\"|\"1\"\t\"Q0\"\t\"<ex:a>\"\t\"2\"\n1 0 urn:a 2"
      })
  void readsFilesHoweverTheyWereSaved(String files) throws IOException {
    List<String> both = Splitter.on('|').splitToList(files);
    Judgements judgements = read(both.get(0), both.get(1));
    assertThat(judgements.unjudged()).isEmpty();
    assertMeasures(
        judgements.evaluateRankings(EvaluationTest::listed).mean(), 0.63093, 0.5, 1, 0.1, 0.5);
  }

  @Test
  void knowsThePrefixOfDbpediaEntity() throws IOException {
    assertThat(read("1\ta", "1\tQ0\t<dbpedia:Face/Off>\t2").documents())
        .containsExactly(NodeFactory.createURI("http://dbpedia.org/resource/Face/Off"));
  }

  @Test
  void readsGzipAndKeepsTheQuotesOfAPhrase() throws IOException {
    Path queries = folder.resolve("queries.gz");
    try (var out = new GZIPOutputStream(Files.newOutputStream(queries))) {
      out.write("1\t\"a b\"\n2\t\"\"\"a b\"\"\"".getBytes(StandardCharsets.UTF_8));
    }
    Path qrels = Files.writeString(folder.resolve("qrels"), "1 0 urn:a 1");
    var asked = new StringBuilder();
    Judgements.read(queries, qrels, PREFIXES)
        .evaluateRankings(text -> listed(asked.append(text).toString()));
    assertThat(asked.toString()).isEqualTo("\"a b\"\"a b\"");
  }

  @ParameterizedTest
  @CsvSource({
    "1 a;;2, 1 0 urn:a 1, queries:3: expected an id",
    "1\ta\tnote, 1 0 urn:a 1, queries:1: expected an id and the text",
    "1 a;1 b, 1 0 urn:a 1, queries:2: an earlier query",
    "'', 1 0 urn:a 1, queries: the file has no queries",
    "1 a, '', qrels: the file has no judgements",
    "1 a, 1 0 urn:a 1;1 0 1, qrels:2: expected 4 fields",
    "1 a, 1 Q0 urn:a 1 9.5 run, qrels:1: expected 4 fields",
    "1 a, 1 0 urn:a high, qrels:1: the grade 'high'",
    "1 a, 1 0 urn:a 0.5, qrels:1: the grade '0.5'",
    "1 a, 1 0 urn:a 1;1 0 ex:a 2, qrels:2: ex:a already has the grade 1",
    "1 a, 001 0 urn:a 1, no query is judged"
  })
  void namesTheFileAndTheLineOfAFault(String queries, String qrels, String message) {
    assertThatThrownBy(() -> read(queries.replace(';', '\n'), qrels.replace(';', '\n')))
        .isInstanceOf(CairnException.class)
        .hasMessageContaining(message);
  }
}
