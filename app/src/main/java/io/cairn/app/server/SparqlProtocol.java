package io.cairn.app.server;

import io.cairn.Cairn;
import io.cairn.Snapshot;
import io.cairn.internal.query.sparql.SparqlText;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.List;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.ARQ;
import org.apache.jena.query.Query;
import org.apache.jena.riot.Lang;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.UpdateExec;
import org.apache.jena.sparql.modify.request.UpdateLoad;
import org.apache.jena.sparql.modify.request.UpdateModify;
import org.apache.jena.sparql.resultset.ResultsWriter;
import org.apache.jena.update.Update;
import org.apache.jena.update.UpdateRequest;

/** Queries and updates, as the SPARQL 1.1 Protocol has them. */
record SparqlProtocol(Cairn cairn) {
  private static final long MOST_QUERY_BYTES = 4 << 20;

  void query(Exchange exchange) throws IOException {
    String text = exchange.operation("query", MOST_QUERY_BYTES);
    try (Snapshot latest = cairn.snapshot()) {
      Snapshot snapshot =
          latest
              .withInference(exchange.inference())
              .withUnion(exchange.flag("union", exchange.settings().union()));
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
      if (exchange.flag("explain", false)) {
        exchange.reply(200, "text/plain", snapshot.explain(query.serialize()));
        return;
      }
      try (QueryExec execution = snapshot.query(query)) {
        execution.getContext().set(ARQ.httpServiceAllowed, exchange.settings().access().service());
        answer(query, execution, exchange);
      }
    }
  }

  private static void answer(Query query, QueryExec execution, Exchange exchange)
      throws IOException {
    if (query.isSelectType() || query.isAskType()) {
      Lang syntax = ContentNegotiation.choose(exchange, ContentNegotiation.ROWS);
      OutputStream out = exchange.reply(200, syntax.getHeaderString());
      ResultsWriter writer = ResultsWriter.create().lang(syntax).build();
      if (query.isAskType()) {
        writer.write(out, execution.ask());
      } else {
        writer.write(out, execution.select());
      }
    } else if (query.isConstructType() || query.isDescribeType()) {
      boolean quads = query.isConstructType() && query.getConstructTemplate().containsRealQuad();
      Lang syntax =
          ContentNegotiation.choose(
              exchange, quads ? ContentNegotiation.QUADS : ContentNegotiation.TRIPLES);
      Iterator<Quad> statements =
          query.isConstructType()
              ? Iter.distinct(execution.constructQuads())
              : Iter.map(
                  execution.describeTriples(), triple -> Quad.create(Quad.defaultGraphIRI, triple));
      ContentNegotiation.write(
          statements, query.getPrefixMapping().getNsPrefixMap(), syntax, exchange);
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
    UpdateRequest request = new UpdateRequest();
    for (Update operation : parsed) {
      if (!(operation instanceof UpdateLoad load) || exchange.settings().access().load()) {
        request.add(scoped(operation, exchange));
      } else if (!load.isSilent()) {
        throw new HttpError(
            403, "LOAD is not enabled; send the data to /data, or see --allow-load");
      }
    }
    DatasetGraph dataset = cairn.asDataset(exchange.inference(), false);
    dataset.getContext().set(ARQ.httpServiceAllowed, exchange.settings().access().service());
    UpdateExec.dataset(dataset).update(request).execute();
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
