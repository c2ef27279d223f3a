package io.cairn.app.server;

import io.cairn.Cairn;
import io.cairn.Snapshot;
import io.cairn.app.output.QueryHints;
import io.cairn.app.output.RowWriter;
import io.cairn.app.output.StatementWriter;
import io.cairn.app.output.UnknownNames;
import io.cairn.internal.query.sparql.SparqlText;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.ARQ;
import org.apache.jena.query.Query;
import org.apache.jena.riot.Lang;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.UpdateExec;
import org.apache.jena.sparql.modify.request.UpdateLoad;
import org.apache.jena.sparql.modify.request.UpdateModify;
import org.apache.jena.sparql.resultset.ResultsWriter;
import org.apache.jena.update.Update;
import org.apache.jena.update.UpdateRequest;

/** Queries and updates, as the SPARQL 1.1 Protocol has them. */
record SparqlProtocol(Cairn cairn, SharedCommits shared) {
  static final long MOST_QUERY_BYTES = 4 << 20;

  void query(Exchange exchange) throws IOException {
    String text = exchange.operation("query", MOST_QUERY_BYTES);
    try (Snapshot latest = cairn.snapshot()) {
      boolean union = exchange.flag("union", exchange.settings().union());
      Snapshot snapshot = latest.withInference(exchange.inference()).withUnion(union);
      Query query = SparqlText.query(text, snapshot.prefixes(), exchange.url());
      List<String> graphs =
          exchange.parameters("default-graph-uri").stream().filter(iri -> !iri.isEmpty()).toList();
      List<String> named = exchange.parameters("named-graph-uri");
      if (!graphs.isEmpty() || !named.isEmpty()) {
        query.getGraphURIs().clear();
        query.getNamedGraphURIs().clear();
        graphs.forEach(query::addGraphURI);
        named.stream().distinct().forEach(query::addNamedGraphURI);
      }
      exchange.warn(new QueryHints(query, snapshot, union, "union=true").beforehand());
      if (exchange.flag("explain", false)) {
        exchange.reply(200, "text/plain", snapshot.explain(query.serialize()));
        return;
      }
      try (QueryExec execution = snapshot.query(query)) {
        if (exchange.settings().access().service()) {
          execution.getContext().set(ARQ.httpServiceAllowed, true);
        }
        answer(execution, snapshot, exchange);
      }
    }
  }

  private static void answer(QueryExec execution, Snapshot snapshot, Exchange exchange)
      throws IOException {
    Query query = execution.getQuery();
    if (query.isSelectType() || query.isAskType()) {
      Lang syntax = ContentNegotiation.choose(exchange, ContentNegotiation.ROWS);
      OutputStream out = exchange.reply(200, syntax.getHeaderString());
      if (query.isAskType()) {
        ResultsWriter.create().lang(syntax).write(out, execution.ask());
      } else {
        RowWriter.write(execution.select(), syntax, out);
      }
    } else if (query.isConstructType() || query.isDescribeType()) {
      boolean quads = query.isConstructType() && query.getConstructTemplate().containsRealQuad();
      Lang syntax =
          ContentNegotiation.choose(
              exchange, quads ? ContentNegotiation.QUADS : ContentNegotiation.TRIPLES);
      StatementWriter.write(
          StatementWriter.of(execution, snapshot),
          query.getPrefixMapping().getNsPrefixMap(),
          syntax,
          exchange.reply(200, syntax.getHeaderString()));
    } else {
      throw new HttpError(400, "bad query: use SELECT, ASK, CONSTRUCT or DESCRIBE");
    }
  }

  void update(Exchange exchange) throws IOException {
    String text = exchange.operation("update", Integer.MAX_VALUE - 16);
    UpdateRequest parsed;
    try (Snapshot snapshot = cairn.snapshot()) {
      parsed = SparqlText.update(text, snapshot.prefixes(), exchange.url());
    }
    exchange.warn(UnknownNames.in(parsed));
    UpdateRequest request = new UpdateRequest();
    for (Update operation : parsed) {
      if (!(operation instanceof UpdateLoad load) || exchange.settings().access().load()) {
        request.add(scoped(operation, exchange));
      } else if (!load.isSilent()) {
        throw new HttpError(
            403, "LOAD is not enabled; send the data to /data, or see --allow-load");
      }
    }
    if (!shared.tryCommit(request)) {
      DatasetGraph dataset = cairn.asDataset(exchange.inference(), false);
      dataset.getContext().set(ARQ.httpServiceAllowed, exchange.settings().access().service());
      UpdateExec.dataset(dataset).update(request).execute();
    }
    exchange.replyEmpty(204);
  }

  private static Update scoped(Update operation, Exchange exchange) {
    List<String> graphs = exchange.parameters("using-graph-uri");
    List<String> named = exchange.parameters("using-named-graph-uri");
    if (operation instanceof UpdateModify modify && !(graphs.isEmpty() && named.isEmpty())) {
      if (modify.getWithIRI() != null
          || !modify.getUsing().isEmpty()
          || !modify.getUsingNamed().isEmpty()) {
        throw new HttpError(400, "an update with USING or WITH takes no using-graph-uri");
      }
      graphs.forEach(iri -> modify.addUsing(NodeFactory.createURI(iri)));
      named.forEach(iri -> modify.addUsingNamed(NodeFactory.createURI(iri)));
    }
    return operation;
  }
}
