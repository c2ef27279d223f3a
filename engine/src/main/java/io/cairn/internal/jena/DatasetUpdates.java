package io.cairn.internal.jena;

import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.query.sparql.IndexDataset;
import io.cairn.internal.query.update.SparqlUpdate;
import io.cairn.internal.search.rank.TextScorer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.jena.atlas.lib.SinkToCollection;
import org.apache.jena.query.Query;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.engine.Timeouts;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.modify.UpdateEngine;
import org.apache.jena.sparql.modify.UpdateEngineFactory;
import org.apache.jena.sparql.modify.UpdateSink;
import org.apache.jena.sparql.modify.request.QuadDataAcc;
import org.apache.jena.sparql.modify.request.QuadDataAccSink;
import org.apache.jena.sparql.modify.request.UpdateDataDelete;
import org.apache.jena.sparql.modify.request.UpdateDataInsert;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.update.Update;
import org.apache.jena.update.UpdateRequest;
import org.jspecify.annotations.Nullable;

/**
 * The update engine that Jena picks for a {@link TransactionalDataset}. Its own would store
 * entailments when it copies a graph, and outside a transaction commit each statement by itself.
 */
final class DatasetUpdates implements UpdateEngineFactory {
  @Override
  public boolean accept(DatasetGraph dataset, Context context) {
    return dataset instanceof TransactionalDataset;
  }

  @Override
  public UpdateEngine create(DatasetGraph dataset, @Nullable Binding initial, Context context) {
    if (initial != null && !initial.isEmpty()) {
      throw new UnsupportedOperationException("give an update its values by substitution()");
    }
    return new Request((TransactionalDataset) dataset, context);
  }

  /** Gathers a request, and runs it when Jena closes the sink, which it does on success only. */
  private static final class Request implements UpdateEngine, UpdateSink {
    private final TransactionalDataset dataset;
    private final Context context;
    private final UpdateRequest request = new UpdateRequest();

    Request(TransactionalDataset dataset, Context context) {
      this.dataset = dataset;
      this.context = context;
    }

    @Override
    public void send(Update operation) {
      request.add(operation);
    }

    @Override
    public QuadDataAccSink createInsertDataSink() {
      return gathering(UpdateDataInsert::new);
    }

    @Override
    public QuadDataAccSink createDeleteDataSink() {
      return gathering(UpdateDataDelete::new);
    }

    private QuadDataAccSink gathering(Function<QuadDataAcc, Update> operation) {
      List<Quad> statements = new ArrayList<>();
      send(operation.apply(new QuadDataAcc(statements)));
      return new QuadDataAccSink(new SinkToCollection<>(statements));
    }

    @Override
    public void close() {
      dataset
          .transactions()
          .write(
              writing ->
                  writing.change(
                      open ->
                          SparqlUpdate.run(
                              request, open, Quad.defaultGraphIRI, true, this::where)));
    }

    private QueryExec where(IndexView view, Query query) {
      IndexDataset index = new IndexDataset(view::retain, dataset.querySettings(), TextScorer::of);
      index.getContext().putAll(context);
      Timeouts.setQueryTimeout(index.getContext(), Timeouts.extractUpdateTimeout(context));
      return QueryExec.dataset(index).query(query).build();
    }

    @Override
    public UpdateSink getUpdateSink() {
      return this;
    }

    @Override
    public void startRequest() {}

    @Override
    public void finishRequest() {}

    @Override
    public void flush() {}
  }
}
