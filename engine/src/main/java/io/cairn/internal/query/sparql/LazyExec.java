package io.cairn.internal.query.sparql;

import java.util.Iterator;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.jena.atlas.json.JsonArray;
import org.apache.jena.atlas.json.JsonObject;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Triple;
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
 * An execution that makes Jena's own only for a caller who asks for more than the rows of a SELECT.
 * Either way the same plan runs, but Jena's preparations take longer than a selective query does.
 */
final class LazyExec implements QueryExec {
  private final Function<AtomicBoolean, RowSet> direct;
  private final Supplier<QueryExec> maker;
  private final AtomicBoolean cancelled = new AtomicBoolean();

  private @Nullable RowSet rows;
  private @Nullable QueryExec jenas;
  private boolean closed;

  /** Makes an execution. {@code direct} starts the query, which a flag then cancels. */
  LazyExec(Function<AtomicBoolean, RowSet> direct, Supplier<QueryExec> maker) {
    this.direct = direct;
    this.maker = maker;
  }

  @Override
  public RowSet select() {
    QueryExec general;
    synchronized (this) {
      if (rows != null || jenas == null) {
        return ownRows();
      }
      general = jenas;
    }
    return general.select();
  }

  private RowSet ownRows() {
    if (closed) {
      throw new QueryExecException("the query has been closed");
    }
    if (cancelled.get()) {
      throw new QueryCancelledException();
    }
    if (rows == null) {
      rows = direct.apply(cancelled);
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
