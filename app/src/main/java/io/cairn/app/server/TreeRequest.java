package io.cairn.app.server;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import io.cairn.Concept;
import io.cairn.Snapshot;
import io.cairn.Text;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.jena.graph.Node;

/**
 * The tree query of a request. Each parameter {@code step} is a JSON array that narrows the result
 * so far, or moves it along a relation; the page adds one with each click.
 *
 * @param labels names for the terms of the steps
 */
record TreeRequest(Concept concept, Map<String, String> labels) {
  private static final int MOST_STEPS = 64;

  /** Reads the steps, and then narrows them by the words, type and graph that are given. */
  static TreeRequest of(Snapshot snapshot, Exchange exchange, String words) {
    List<String> steps = exchange.parameters("step");
    if (steps.size() > MOST_STEPS) {
      throw new HttpError(400, "a query has at most " + MOST_STEPS + " steps");
    }
    Concept concept = Concept.anything();
    Map<String, String> labels = new LinkedHashMap<>();
    for (String json : steps) {
      List<String> step = parse(json);
      concept = apply(concept, step);
      for (String term : step.subList(step.get(0).equals("words") ? 2 : 1, step.size())) {
        labels.put(term, JsonTerms.labelled(snapshot, JsonTerms.parse(term)).label());
      }
    }
    if (!words.isBlank()) {
      concept = and(concept, Concept.matching(text(words, exchange)));
    }
    for (String type : exchange.parameters("type")) {
      concept = and(concept, Concept.type(JsonTerms.parse(type)));
    }
    String graph = exchange.parameter("graph");
    return new TreeRequest(
        graph == null ? concept : concept.inGraph(JsonTerms.parse(graph)), labels);
  }

  private static Text text(String words, Exchange exchange) {
    Text text = exchange.flag("any", false) ? Text.parseAny(words) : Text.parse(words);
    String property = exchange.parameter("property");
    String language = exchange.parameter("lang");
    text = property == null ? text : text.inProperty(JsonTerms.parse(property));
    return language == null ? text : text.inLanguage(language);
  }

  private static List<String> parse(String json) {
    try {
      String[] parts = new Gson().fromJson(json, String[].class);
      if (parts != null && parts.length >= 2 && Arrays.stream(parts).allMatch(Objects::nonNull)) {
        return List.of(parts);
      }
    } catch (JsonParseException e) {
      throw malformed(json);
    }
    throw malformed(json);
  }

  private static Concept apply(Concept before, List<String> step) {
    if (step.get(0).equals("words") && step.size() == 2) {
      return and(before, Concept.matching(Text.parse(step.get(1))));
    }
    Node first = JsonTerms.parse(step.get(1));
    Node last = JsonTerms.parse(step.get(step.size() - 1));
    return switch (step.get(0) + "/" + (step.size() - 1)) {
      case "is/1" -> and(before, Concept.oneOf(first));
      case "type/1" -> and(before, Concept.type(first));
      case "graph/1" -> before.inGraph(first);
      case "out/1" -> and(before, Concept.subjectOf(first, Concept.anything()));
      case "in/1" -> and(before, Concept.objectOf(first, Concept.anything()));
      case "out/2" -> and(before, Concept.having(first, last));
      case "in/2" -> and(before, Concept.objectOf(first, Concept.oneOf(last)));
      case "objects/1" -> Concept.objectOf(first, before);
      case "subjects/1" -> Concept.subjectOf(first, before);
      default -> throw malformed(step.toString());
    };
  }

  private static Concept and(Concept before, Concept more) {
    return before.equals(Concept.anything()) ? more : before.and(more);
  }

  private static HttpError malformed(String step) {
    return new HttpError(400, "a step is a JSON array such as [\"type\", \"IRI\"], not " + step);
  }
}
