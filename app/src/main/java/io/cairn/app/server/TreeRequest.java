package io.cairn.app.server;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import io.cairn.Concept;
import io.cairn.Snapshot;
import io.cairn.app.tree.TextCondition;
import io.cairn.app.tree.TreeBuilder;
import io.cairn.app.tree.TreeBuilder.Direction;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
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
    TreeBuilder tree = new TreeBuilder();
    Map<String, String> labels = new LinkedHashMap<>();
    for (String json : steps) {
      List<String> step = parse(json);
      apply(tree, step);
      for (String term : step.subList(step.get(0).equals("words") ? 2 : 1, step.size())) {
        labels.put(term, JsonTerms.labelled(snapshot, JsonTerms.parse(term)).label());
      }
    }
    if (!words.isBlank()) {
      tree.and(text(words, exchange).inOwnText());
    }
    for (String type : exchange.parameters("type")) {
      tree.and(Concept.type(JsonTerms.parse(type)));
    }
    String graph = exchange.parameter("graph");
    return new TreeRequest(
        (graph == null ? tree : tree.inGraph(JsonTerms.parse(graph))).build(), labels);
  }

  private static TextCondition text(String words, Exchange exchange) {
    List<Node> properties =
        Stream.ofNullable(exchange.parameter("property")).map(JsonTerms::parse).toList();
    return new TextCondition(
        words, exchange.flag("any", false), properties, exchange.parameter("lang"), null, null);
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

  private static void apply(TreeBuilder tree, List<String> step) {
    if (step.get(0).equals("words") && step.size() == 2) {
      tree.matching(step.get(1));
      return;
    }
    Node first = JsonTerms.parse(step.get(1));
    Node last = JsonTerms.parse(step.get(step.size() - 1));
    switch (step.get(0) + "/" + (step.size() - 1)) {
      case "is/1" -> tree.and(Concept.oneOf(first));
      case "type/1" -> tree.and(Concept.type(first));
      case "graph/1" -> tree.inGraph(first);
      case "out/1" -> tree.linked(Direction.OUTGOING, first, Concept.anything());
      case "in/1" -> tree.linked(Direction.INCOMING, first, Concept.anything());
      case "out/2" -> tree.and(Concept.having(first, last));
      case "in/2" -> tree.linked(Direction.INCOMING, first, Concept.oneOf(last));
      case "objects/1" -> tree.follow(Direction.OUTGOING, first);
      case "subjects/1" -> tree.follow(Direction.INCOMING, first);
      default -> throw malformed(step.toString());
    }
  }

  private static HttpError malformed(String step) {
    return new HttpError(400, "a step is a JSON array such as [\"type\", \"IRI\"], not " + step);
  }
}
