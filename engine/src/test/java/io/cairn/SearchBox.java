package io.cairn;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Iterables;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;

/**
 * An index of a few statements in Turtle, whose results are given by their names after {@code
 * urn:x:}.
 */
final class SearchBox implements AutoCloseable {
  private static final String PREFIXES =
      """
    @prefix : <urn:x:> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix skosxl: <http://www.w3.org/2008/05/skos-xl#> .
    """;

  final Cairn cairn;

  SearchBox(Path folder, String turtle) {
    cairn = Cairn.open(folder);
    change(
        transaction ->
            transaction.add(
                Source.of(
                    new ByteArrayInputStream((PREFIXES + turtle).getBytes(UTF_8)), "data.ttl")));
  }

  static Node x(String name) {
    return NodeFactory.createURI("urn:x:" + name);
  }

  static List<String> names(List<Hit> hits) {
    return hits.stream().map(hit -> hit.term().toString().replace("urn:x:", "")).toList();
  }

  void change(Consumer<Transaction> change) {
    try (Transaction transaction = cairn.begin()) {
      change.accept(transaction);
      transaction.commit();
    }
  }

  Results search(Search search) {
    try (Snapshot snapshot = cairn.snapshot()) {
      return snapshot.search(search);
    }
  }

  Results search(String typed) {
    return search(Search.of(typed));
  }

  List<String> hits(String typed) {
    return names(search(typed).hits());
  }

  /** Returns the hits, and then the close results. */
  List<String> all(String typed) {
    Results results = search(typed);
    return Stream.of(results.hits(), results.close())
        .flatMap(some -> names(some).stream())
        .toList();
  }

  String first(String typed) {
    return Iterables.getFirst(all(typed), "nothing");
  }

  @Override
  public void close() {
    cairn.close();
  }
}
