package io.cairn.app.output;

import io.cairn.internal.rdf.input.NQuadsWriter;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.query.Query;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFFormat;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.apache.jena.riot.system.StreamRDF;
import org.apache.jena.riot.system.StreamRDFWriter;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.RowSet;
import org.apache.jena.sparql.resultset.ResultsWriter;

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

  /** Runs a query that this format {@linkplain #fits fits}. A table abbreviates with prefixes. */
  public void write(QueryExec execution, Map<String, String> prefixes, Console console)
      throws IOException {
    Query query = execution.getQuery();
    if (givesGraph(query)) {
      writeGraph(execution, console);
    } else if (query.isAskType() && this == TABLE) {
      console.println(Boolean.toString(execution.ask()));
    } else if (query.isAskType()) {
      ResultsWriter.create().lang(lang()).write(console.out(), execution.ask());
    } else if (this == TABLE) {
      writeTable(started(execution.select()), TextTable.spelling(prefixes), console);
    } else {
      ResultsWriter.create().lang(lang()).write(console.out(), started(execution.select()));
    }
  }

  /** Waits for the first result, so that a query that fails at once writes nothing. */
  private static <T extends Iterator<?>> T started(T results) {
    var unused = results.hasNext();
    return results;
  }

  private Lang lang() {
    return switch (this) {
      case CSV -> ResultSetLang.RS_CSV;
      case TSV -> ResultSetLang.RS_TSV;
      case JSON -> ResultSetLang.RS_JSON;
      case XML -> ResultSetLang.RS_XML;
      default -> throw new IllegalStateException(this + " is not a format for rows");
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

  private void writeGraph(QueryExec execution, Console console) throws IOException {
    Query query = execution.getQuery();
    try (var distinct = new DistinctQuads()) {
      Iterator<Quad> quads =
          query.isConstructType()
              ? Iter.filter(execution.constructQuads(), distinct::isNew)
              : Iter.map(execution.describeTriples(), t -> Quad.create(Quad.defaultGraphIRI, t));
      if (this == NT) {
        writeLines(quads, console);
      } else {
        writeTurtle(started(quads), query, console);
      }
    }
  }

  /** Writes N-Quads, which is N-Triples as long as no graph is named. */
  public static void writeLines(Iterator<Quad> quads, Console console) throws IOException {
    var writer = new NQuadsWriter(console.out());
    while (quads.hasNext()) {
      writer.write(quads.next());
    }
    writer.flush();
  }

  /** Writes TriG, which is Turtle as long as no graph is named. */
  private static void writeTurtle(Iterator<Quad> quads, Query query, Console console) {
    StreamRDF writer = StreamRDFWriter.getWriterStream(console.out(), RDFFormat.TRIG_BLOCKS);
    writer.start();
    query.getPrefixMapping().getNsPrefixMap().forEach(writer::prefix);
    quads.forEachRemaining(
        quad -> {
          if (quad.isDefaultGraph()) {
            writer.triple(quad.asTriple());
          } else {
            writer.quad(quad);
          }
        });
    writer.finish();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
