package io.cairn;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import io.cairn.internal.search.judge.QrelsFile;
import io.cairn.internal.search.judge.QueriesFile;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;

/**
 * Queries, and how relevant some individuals are to each. Immutable.
 *
 * <pre>{@code
 * Judgements judgements = Judgements.read(queries, qrels, snapshot.prefixes());
 * Evaluation evaluation =
 *     judgements.evaluate(text -> snapshot.search(Search.of(text).withLimit(1000)));
 * double ndcg = evaluation.mean().ndcgAt10();
 * }</pre>
 */
public final class Judgements {
  private final Map<String, String> queries;
  private final Map<String, Map<Node, QrelsFile.Judgement>> judged;

  private Judgements(
      Map<String, String> queries, Map<String, Map<Node, QrelsFile.Judgement>> judged) {
    this.queries = ImmutableMap.copyOf(queries);
    this.judged = judged;
  }

  /**
   * Reads queries as {@code id TAB text}, and judgements as TREC's {@code id 0 document grade}. A
   * document is an IRI or a name with one of the prefixes, with or without angle brackets.
   *
   * @throws CairnException if a file cannot be read or has a bad line, or no query is judged
   */
  public static Judgements read(Path queries, Path qrels, Map<String, String> prefixes) {
    var read = new Judgements(QueriesFile.read(queries), QrelsFile.read(qrels, prefixes));
    if (Collections.disjoint(read.queries.keySet(), read.judged.keySet())) {
      throw new CairnException(
          CairnException.Kind.INPUT,
          "no query is judged: the ids in %s are like '%s', and those in %s like '%s'"
              .formatted(
                  queries,
                  read.queries.keySet().iterator().next(),
                  qrels,
                  read.judged.keySet().iterator().next()));
    }
    return read;
  }

  /** Returns the ids of the queries that have no judgement. They are run, but not measured. */
  public Set<String> unjudged() {
    return Sets.difference(queries.keySet(), judged.keySet()).immutableCopy();
  }

  /** Returns the ids that have judgements but no query. They are not measured either. */
  public Set<String> unasked() {
    return Sets.difference(judged.keySet(), queries.keySet()).immutableCopy();
  }

  /** Returns every individual that is judged, relevant or not. */
  public Set<Node> documents() {
    return judged.values().stream()
        .flatMap(documents -> documents.keySet().stream())
        .collect(ImmutableSet.toImmutableSet());
  }

  /** Searches for the text of each query, and measures the hits followed by the close results. */
  public Evaluation evaluate(Function<String, Results> search) {
    return evaluateRankings(
        search.andThen(
            results ->
                Stream.concat(results.hits().stream(), results.close().stream())
                    .map(Hit::term)
                    .toList()));
  }

  /** Measures any engine that turns the text of a query into individuals, the best first. */
  public Evaluation evaluateRankings(Function<String, List<Node>> engine) {
    Map<String, List<Node>> rankings = new LinkedHashMap<>();
    queries.forEach(
        (id, text) -> rankings.put(id, engine.apply(text).stream().distinct().toList()));
    return new Evaluation(rankings, judged);
  }
}
