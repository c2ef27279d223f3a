package io.cairn.app.commands;

import static io.cairn.app.Run.cairn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.cairn.app.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvaluateCommandTest {
  private static final String DATA =
      """
      @prefix ex: <http://example.org/> .
      ex:a a ex:Paper ; ex:says "wing" .
      ex:b a ex:Book ; ex:says "nozzle" .
      """;

  @TempDir Path folder;

  @BeforeEach
  void load() throws IOException {
    Run.withInput(DATA, "load", folder.resolve("index"), "-").succeeds();
    Files.writeString(folder.resolve("queries"), "1\twing\n2\tnozzle\n3\tunjudged\n");
    judge("1 0 <ex:a> 1\n1 0 ex:absent 2\n2 0 http://example.org/b 1\n");
  }

  private void judge(String lines) throws IOException {
    Files.writeString(folder.resolve("qrels"), lines);
  }

  private Run evaluate(Object... options) {
    Stream<Object> start =
        Stream.of(
            "evaluate",
            folder.resolve("index"),
            "--queries",
            folder.resolve("queries"),
            "--qrels",
            folder.resolve("qrels"));
    return cairn(Stream.concat(start, Stream.of(options)).toArray());
  }

  @Test
  void printsTheMeasuresAndWritesARun() {
    Run run = evaluate("--per-query", "--run", folder.resolve("run")).succeeds();
    // The first query gains 1 of 2 + 1/log2(3).
    assertThat(run.out().replaceAll("[ |]+", " "))
        .contains("nDCG@10 MAP recall@1000", "1 0.3801 0.5000 0.5000 0.1000 1.0000")
        .contains("mean of 2 0.6900 0.7500 0.7500 0.1000 1.0000");
    assertThat(run.err()).contains("no judgements", "'3'").doesNotContain("No judged document");
    assertThat(folder.resolve("run"))
        .hasContent("1 Q0 <ex:a> 1 1 cairn\n2 Q0 http://example.org/b 1 1 cairn");
  }

  @Test
  void takesTheOptionsOfSearch() {
    JsonObject json =
        JsonParser.parseString(
                evaluate("--type", "ex:Paper", "--limit", 5, "--format", "json").succeeds().out())
            .getAsJsonObject();
    assertThat(json.get("queries").getAsInt()).isEqualTo(2);
    assertThat(json.get("depth").getAsInt()).isEqualTo(5);
    assertThat(json.get("ndcg@10").getAsDouble()).isCloseTo(0.3801 / 2, within(1e-4));
    assertThat(json.get("map").getAsDouble()).isEqualTo(0.25);
  }

  @Test
  void warnsIfTheJudgementsAreOfOtherData() throws IOException {
    judge("1 0 d184 1\n9 0 d12 1\n");
    assertThat(evaluate().succeeds().err()).contains("No judged document", "d184", "'9'");
  }

  @Test
  void refusesWhatItCannotUse() throws IOException {
    Files.writeString(folder.resolve("queries"), "1\twing\n2\tnozzle\n");
    evaluate("--run", folder.resolve("qrels")).isWrongCall("would overwrite");
    evaluate("--run", folder.resolve("absent/run")).fails("absent");
    evaluate("--limit", 0).isWrongCall("--limit");
    judge("1 0 ex:a 1\n\n2 0 ex:b\n");
    evaluate().fails("qrels:3:");
  }
}
