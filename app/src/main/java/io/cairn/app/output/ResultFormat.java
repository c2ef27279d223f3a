package io.cairn.app.output;

import io.cairn.Snapshot;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.apache.jena.graph.Node;
import org.apache.jena.query.Query;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.RowSet;
import org.apache.jena.sparql.resultset.ResultsWriter;
import org.jspecify.annotations.Nullable;

/** The ways to write the result of a query. Each writes rows as they come. */
public enum ResultFormat {
  TABLE,
  CSV,
  TSV,
  JSON,
  XML,
  TTL,
  NT;

  public static ResultFormat defaultFor(Query query) {
    return givesGraph(query) ? TTL : TABLE;
  }

  private static boolean givesGraph(Query query) {
    return query.isConstructType() || query.isDescribeType();
  }

  public boolean fits(Query query) {
    return givesGraph(query) == (this == TTL || this == NT);
  }

  /**
   * Runs a query that this format {@linkplain #fits fits}. A table abbreviates with prefixes.
   *
   * @param snapshot what the query runs on, unless that is a cluster
   * @return whether the answer has a row or a statement, or is true
   */
  public boolean write(
      QueryExec execution,
      @Nullable Snapshot snapshot,
      Map<String, String> prefixes,
      Console console)
      throws IOException {
    Query query = execution.getQuery();
    if (givesGraph(query)) {
      return writeGraph(StatementWriter.of(execution, snapshot), query, console);
    }
    if (query.isAskType()) {
      boolean holds = execution.ask();
      if (this == TABLE) {
        console.println(Boolean.toString(holds));
      } else {
        ResultsWriter.create().lang(lang()).write(console.out(), holds);
      }
      return holds;
    }
    RowSet rows = execution.select();
    // Waiting for the first row, a query that fails at once writes nothing.
    boolean any = rows.hasNext();
    if (this == TABLE) {
      writeTable(rows, TextTable.spelling(prefixes), console);
    } else {
      RowWriter.write(rows, lang(), console.out());
    }
    return any;
  }

  private Lang lang() {
    return switch (this) {
      case CSV -> ResultSetLang.RS_CSV;
      case TSV -> ResultSetLang.RS_TSV;
      case JSON -> ResultSetLang.RS_JSON;
      case XML -> ResultSetLang.RS_XML;
      case TTL -> Lang.TURTLE;
      case NT -> Lang.NTRIPLES;
      case TABLE -> throw new IllegalStateException("a table has no syntax");
    };
  }

  private static void writeTable(RowSet rows, Function<Node, String> spelling, Console console) {
    List<Var> variables = rows.getResultVars();
    var table = new TextTable(console, variables.stream().map(Var::getVarName).toList());
    while (rows.hasNext()) {
      Binding row = rows.next();
      table.add(
          variables.stream().map(v -> row.contains(v) ? spelling.apply(row.get(v)) : "").toList());
    }
    table.finish();
  }

  private boolean writeGraph(StatementWriter.Statements statements, Query query, Console console)
      throws IOException {
    boolean[] any = {false};
    StatementWriter.write(
        sink -> statements.sendTo(sink.andThen(quad -> any[0] = true)),
        query.getPrefixMapping().getNsPrefixMap(),
        lang(),
        console.out());
    return any[0];
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
