package io.cairn.internal.query.sparql;

import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.query.eval.Plan;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.apache.jena.atlas.json.JsonArray;
import org.apache.jena.atlas.json.JsonObject;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.ARQ;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.query.QueryExecException;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.RowSet;
import org.apache.jena.sparql.util.Context;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link PlainSelect} with none of Jena's preparations, which take longer than a selective
 * query does. A caller who asks for anything but the rows gets Jena's execution after all.
 */
public final class PlainExec implements QueryExec {
  private final PlainSelect query;
  private final Supplier<IndexView> views;
  private final QuerySettings querySettings;
  private final Supplier<QueryExec> maker;
  private final AtomicBoolean cancelled = new AtomicBoolean();

  private @Nullable RowSet rows;
  private @Nullable QueryExec jenas;
  private boolean closed;

  private PlainExec(
      PlainSelect query,
      Supplier<IndexView> views,
      QuerySettings querySettings,
      Supplier<QueryExec> maker) {
    this.query = query;
    this.views = views;
    this.querySettings = querySettings;
    this.maker = maker;
  }

  /** Returns the execution of a text: one of these if it is plain, or else what Jena makes. */
  public static QueryExec orElse(
      String text,
      Map<String, String> loadedPrefixes,
      Supplier<IndexView> views,
      QuerySettings querySettings,
      Supplier<QueryExec> jenas) {
    PlainSelect query = PlainParser.parse(text, loadedPrefixes);
    Context global = ARQ.getContext();
    return query != null && query.standsAlone(global) && !global.isDefined(ARQ.queryTimeout)
        ? new PlainExec(query, views, querySettings, jenas)
        : jenas.get();
  }

  @Override
  public RowSet select() {
    QueryExec general;
    synchronized (this) {
      if (rows != null || jenas == null) {
        return plainRows();
      }
      general = jenas;
    }
    return general.select();
  }

  private RowSet plainRows() {
    if (closed) {
      throw new QueryExecException("the query has been closed");
    }
    if (cancelled.get()) {
      throw new QueryCancelledException();
    }
    if (rows == null) {
      QueryRows solutions =
          new QueryRows(
              views.get(),
              cancelled,
              view ->
                  query.solutions(
                      querySettings.evaluate(
                          view, QueryRows.checkpoint(cancelled), Plan.OFF, Map.of()),
                      querySettings.defaultScope()));
      rows = RowSet.create(solutions, query.variables());
    }
    return rows;
  }

  @Override
  public synchronized void abort() {
    cancelled.set(true);
    if (jenas != null) {
      jenas.abort();
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (rows != null) {
      rows.close();
    }
    if (jenas != null) {
      jenas.close();
    }
  }

  @Override
  public synchronized boolean isClosed() {
    return closed;
  }

  private synchronized QueryExec jenas() {
    if (jenas == null) {
      jenas = maker.get();
      if (cancelled.get()) {
        jenas.abort();
      }
      if (closed) {
        jenas.close();
      }
    }
    return jenas;
  }

  @Override
  public DatasetGraph getDataset() {
    return jenas().getDataset();
  }

  @Override
  public Context getContext() {
    return jenas().getContext();
  }

  @Override
  public Query getQuery() {
    return jenas().getQuery();
  }

  @Override
  public String getQueryString() {
    return jenas().getQueryString();
  }

  @Override
  public Graph construct(Graph graph) {
    return jenas().construct(graph);
  }

  @Override
  public Iterator<Triple> constructTriples() {
    return jenas().constructTriples();
  }

  @Override
  public Iterator<Quad> constructQuads() {
    return jenas().constructQuads();
  }

  @Override
  public DatasetGraph constructDataset(DatasetGraph dataset) {
    return jenas().constructDataset(dataset);
  }

  @Override
  public Graph describe(Graph graph) {
    return jenas().describe(graph);
  }

  @Override
  public Iterator<Triple> describeTriples() {
    return jenas().describeTriples();
  }

  @Override
  public boolean ask() {
    return jenas().ask();
  }

  @Override
  public JsonArray execJson() {
    return jenas().execJson();
  }

  @Override
  public Iterator<JsonObject> execJsonItems() {
    return jenas().execJsonItems();
  }
}
