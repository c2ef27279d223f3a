package io.cairn.app.commands;

import static io.cairn.app.Run.cairn;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.cairn.app.Run;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SearchCommandsTest {
  private static final String DATA =
      """
      @prefix : <http://example.org/> .
      :mail a :Film ; :title "You've Got Mail"@en, "Vous avez un message"@fr ; :year 1998 ;
        :about "A \\"romantic\\" comedy."@en ; :starring :Meg_Ryan ; :director :Nora_Ephron .
      :gun a :Film ; :title "Top Gun"@en ; :year 1986 ; :starring :Meg_Ryan .
      :reviews { :gun :about "Not very romantic."@en }
      """;

  @TempDir static Path index;

  @BeforeAll
  static void load() {
    Run.withInput(DATA, "load", index, "-").succeeds();
  }

  private static JsonObject json(String command, String... arguments) {
    Object[] all =
        Stream.concat(Stream.of(command, index, "--format", "json"), Stream.of(arguments))
            .toArray();
    return JsonParser.parseString(cairn(all).succeeds().out()).getAsJsonObject();
  }

  private static List<String> labels(String... arguments) {
    return json("search", arguments).getAsJsonArray("hits").asList().stream()
        .map(hit -> hit.getAsJsonObject().get("label").getAsString())
        .toList();
  }

  @Test
  void searchWritesTheAgreedJson() {
    JsonObject result = json("search", "romantic", "--limit", "1", "--facets", "--graphs");
    assertThat(result.get("total").getAsInt()).isEqualTo(2);
    assertThat(result.getAsJsonArray("hits").get(0).getAsJsonObject().keySet())
        .contains("iri", "label", "score", "snippet");
    assertThat(result.get("facets").toString())
        .contains(
            "{\"term\":\"http://example.org/Film\",\"label\":\"Film\",\"count\":2}",
            "\"label\":\"reviews\",\"count\":1");
  }

  @Test
  void optionsNarrowASearch() {
    assertThat(labels("romantic", "--graph", ":reviews")).containsExactly("Top Gun");
    assertThat(labels("messages", "--lang", "fr")).containsExactly("Vous avez un message");
    assertThat(labels("gun comedy", "--any", "--property", ":title")).containsExactly("Top Gun");
    assertThat(labels("ephron", "--property", ":director")).containsExactly("You've Got Mail");
    assertThat(labels("gun romantic", "--within", "value")).isEmpty();
    assertThat(labels("--type", "http://example.org/Film", "--between", ":year", "", "1990"))
        .containsExactly("Top Gun");
    assertThat(labels("--object-of", "starring", "gun", "--iri-prefix", ":M"))
        .containsExactly("Meg Ryan");
    assertThat(labels("romantic", "--subject-of", "", "nora")).containsExactly("You've Got Mail");
    assertThat(cairn("search", index, "top gun", "--explain").out())
        .contains("1. Top Gun", "whole name", "1 hit.");
  }

  @Test
  void aSearchRunsAsSparql() {
    String sparql = cairn("search", index, "com*", "--type", ":Film", "--sparql").out();
    assertThat(cairn("query", index, sparql).lines()).endsWith(":mail").hasSize(3);
  }

  @Test
  void connectWritesEachFormat() {
    assertThat(json("connect", "ryan", "ephron").getAsJsonArray("answers").get(0).toString())
        .contains(
            "score",
            "[\"<http://example.org/mail>\",\"<http://example.org/director>\",\"<http://example.org/Nora_Ephron>\"]");
    assertThat(cairn("connect", index, "ryan", "comedy", "--format", "dot").out())
        .startsWith("digraph")
        .contains("[label=\"starring\"]", "A \\\"romantic\\\" comedy.");
    assertThat(cairn("connect", index, "ryan", "nobody").err())
        .contains("nothing matches 'nobody'");
    assertThat(cairn("connect", index, "gun", "ephron", "--depth", 1).err()).contains("--depth");
  }

  @Test
  void suggestionsPathsAndLookups() {
    assertThat(cairn("suggest", index, "dir", "--type", ":Film").out())
        .contains(":director", "outgoing");
    assertThat(cairn("paths", index, "--to", "ryan").lines())
        .contains(":gun  :starring  :Meg_Ryan", "2 paths.", "2      :starring");
    assertThat(
            json("paths", "--crossing", ":gun", ":starring", ":Meg_Ryan").get("total").getAsInt())
        .isEqualTo(5);
    assertThat(cairn("lookup", index, "--predicate", ":about", "--count").lines())
        .containsExactly("2");
    assertThat(cairn("lookup", index, "--object", "\"Top Gun\"@en", "--graph", "default").lines())
        .containsExactly("<http://example.org/gun> <http://example.org/title> \"Top Gun\"@en .");
  }

  @Test
  void wrongCallsAreNamed() {
    cairn("search", index).isWrongCall("WORDS");
    cairn("search", index, "x", "--limit", -1).isWrongCall("--limit");
    cairn("search", index, "x", "--type", "Film").isWrongCall("'Film'");
    cairn("search", index, "--between", ":year", "'a'", "").fails("numbers or dates");
    cairn("connect", index, "x", "--depth", 0).isWrongCall("--depth");
    cairn("paths", index, "--to", "x", "--through", ":gun").isWrongCall("only one");
    cairn("lookup", index, "--object", "\"open").isWrongCall("literal");
  }
}
