package io.cairn;

import com.google.common.collect.ImmutableMap;
import io.cairn.internal.query.sparql.ParsedQuery;
import java.util.Map;
import org.apache.jena.graph.Node;

/**
 * A SPARQL query that has been parsed, with values for some of its variables. It never changes, and
 * any snapshot and any thread may run it. A value is a term and never part of the text, so it needs
 * no escaping.
 *
 * <pre>{@code
 * PreparedQuery films = snapshot.prepare("SELECT ?film { ?film dbo:director $director }");
 * try (QueryExec query = snapshot.query(films.with("director", mann))) {
 *   query.select().forEachRemaining(row -> show(row.get("film")));
 * }
 * }</pre>
 */
public final class PreparedQuery {
  final ParsedQuery parsed;
  final Map<String, Node> parameters;

  PreparedQuery(ParsedQuery parsed, Map<String, Node> parameters) {
    this.parsed = parsed;
    this.parameters = parameters;
  }

  /**
   * Returns this query with a value for a variable, wherever it stands, in sub-selects too.
   *
   * @param variable its name, without the {@code ?} or {@code $}
   * @throws CairnException if the query has no such variable, or the value is not an RDF term
   */
  public PreparedQuery with(String variable, Node value) {
    if (!parsed.hasVariable(variable)) {
      throw new CairnException(
          CairnException.Kind.QUERY, "the query has no variable named " + variable);
    }
    if (!value.isConcrete()) {
      throw new CairnException(
          CairnException.Kind.QUERY,
          "the value of " + variable + " must be an RDF term, not " + value);
    }
    return new PreparedQuery(
        parsed,
        ImmutableMap.<String, Node>builder()
            .putAll(parameters)
            .put(variable, value)
            .buildKeepingLast());
  }

  /** Returns the text of the query. */
  @Override
  public String toString() {
    return parsed.text();
  }
}
