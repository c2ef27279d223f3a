package io.cairn.bench.internal.engines;

import io.cairn.bench.internal.oracle.Answer;
import java.util.List;
import java.util.function.Consumer;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.RowSet;

/** Reads a result through Jena's interface, which Cairn shares. */
final class JenaRows {
  private JenaRows() {}

  static void read(QueryExec query, Consumer<String[]> rows) {
    try (query) {
      RowSet result = query.select();
      List<Var> columns = result.getResultVars();
      String[] cells = new String[columns.size()];
      while (result.hasNext()) {
        Binding row = result.next();
        for (int i = 0; i < cells.length; i++) {
          cells[i] = Answer.cell(row.get(columns.get(i)));
        }
        rows.accept(cells);
      }
    }
  }
}
