package io.cairn;

import io.cairn.internal.search.judge.QrelsFile.Judgement;
import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.out.NodeFmtLib;

/** The rankings for some queries, held against their {@link Judgements}. Immutable. */
public final class Evaluation {
  private final Map<String, List<Node>> rankings;
  private final Map<String, Map<Node, Judgement>> judged;
  private final Map<String, Measures> byQuery = new LinkedHashMap<>();

  Evaluation(Map<String, List<Node>> rankings, Map<String, Map<Node, Judgement>> judged) {
    this.rankings = rankings;
    this.judged = judged;
    rankings.forEach(
        (id, ranking) -> {
          Map<Node, Judgement> known = judged.get(id);
          if (known != null) {
            byQuery.put(
                id,
                Measures.of(
                    ranking.stream().map(known::get).map(j -> j == null ? 0 : j.grade()).toList(),
                    known.values().stream().map(Judgement::grade).toList()));
          }
        });
  }

  /** Returns the measures of each judged query, by its id and in the order of the file. */
  public Map<String, Measures> byQuery() {
    return Collections.unmodifiableMap(byQuery);
  }

  /** Returns their means. A query with no result counts as 0, as with {@code trec_eval -c}. */
  public Measures mean() {
    return Measures.mean(byQuery.values());
  }

  /**
   * Writes the rankings as a TREC run: {@code id Q0 document rank score cairn}.
   *
   * <p>trec_eval ignores the rank: it sorts by score, and breaks ties by document. So the score
   * here counts down to 1, and a judged document is spelled as in the judgements.
   */
  public void writeRun(Appendable out) throws IOException {
    for (Map.Entry<String, List<Node>> query : rankings.entrySet()) {
      Map<Node, Judgement> known = judged.getOrDefault(query.getKey(), Map.of());
      List<Node> ranking = query.getValue();
      for (int i = 0; i < ranking.size(); i++) {
        Judgement judgement = known.get(ranking.get(i));
        String document = judgement == null ? spelling(ranking.get(i)) : judgement.spelling();
        out.append(query.getKey() + " Q0 " + document)
            .append(" " + (i + 1) + " " + (ranking.size() - i) + " cairn\n");
      }
    }
  }

  private static String spelling(Node term) {
    return (term.isURI() ? term.getURI() : NodeFmtLib.strNT(term)).replaceAll("\\s", "%20");
  }
}
