package io.cairn.internal.query.sparql;

import com.google.common.collect.Iterators;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.index.store.ViewIterator;
import io.cairn.internal.query.eval.Plan;
import io.cairn.internal.query.functions.Ranker;
import java.util.Iterator;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.query.ARQ;
import org.apache.jena.riot.system.PrefixMap;
import org.apache.jena.riot.system.PrefixMapFactory;
import org.apache.jena.sparql.core.DatasetGraphBaseFind;
import org.apache.jena.sparql.core.GraphView;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.TransactionalNotSupportedMixin;
import org.apache.jena.sparql.pfunction.PropertyFunctionRegistry;

/**
 * An index as a read-only Jena dataset. Queries on it run on the {@link IndexEngine}. Each query,
 * and each call of {@code find}, takes a view of its own and holds it to its end.
 */
public class IndexDataset extends DatasetGraphBaseFind implements TransactionalNotSupportedMixin {
  static {
    IndexEngine.register();
    Describer.register();
  }

  final IndexAccess index;

  /** Makes a dataset. It closes each view that it gets from {@code views}. */
  public IndexDataset(Supplier<IndexView> views, QuerySettings querySettings, Ranker ranker) {
    this(new IndexAccess(views, querySettings, ranker));
  }

  public IndexDataset(IndexAccess index) {
    this.index = index;
    getContext().set(ARQ.httpServiceAllowed, false);
    // What an application registers in this context is then for this dataset alone.
    PropertyFunctionRegistry.set(
        getContext(), PropertyFunctionRegistry.createFrom(PropertyFunctionRegistry.get()));
  }

  IndexView acquire() {
    return index.views().get();
  }

  private QueryDataset forReading(IndexView view) {
    return index.forQuery(
        view, StorageErrors::checkInterrupt, Plan.OFF, Map.of(), this::getContext);
  }

  private <T> ViewIterator<T> read(Function<QueryDataset, Iterator<T>> source) {
    return ViewIterator.of(
        acquire(),
        view -> {
          QueryDataset dataset = forReading(view);
          return dataset.closingAfter(source.apply(dataset));
        });
  }

  @Override
  protected Iterator<Quad> findInDftGraph(Node s, Node p, Node o) {
    return findInSpecificNamedGraph(Quad.defaultGraphIRI, s, p, o);
  }

  @Override
  protected Iterator<Quad> findInSpecificNamedGraph(Node g, Node s, Node p, Node o) {
    return read(
        dataset ->
            Iterators.transform(
                dataset.getGraph(g).find(s, p, o), triple -> Quad.create(g, triple)));
  }

  /** Jena's own reads the default graph and the named ones at different moments. */
  @Override
  protected Iterator<Quad> findAny(Node s, Node p, Node o) {
    return read(
        dataset ->
            Iterators.concat(
                dataset
                    .getDefaultGraph()
                    .find(s, p, o)
                    .mapWith(triple -> Quad.create(Quad.defaultGraphIRI, triple)),
                dataset.getDefaultGraph().findInEach(s, p, o)));
  }

  @Override
  public Iterator<Quad> findQuadsInUnionGraph(Node s, Node p, Node o) {
    return findInSpecificNamedGraph(Quad.unionGraph, s, p, o);
  }

  @Override
  protected Iterator<Quad> findInAnyNamedGraphs(Node s, Node p, Node o) {
    return read(dataset -> dataset.getDefaultGraph().findInEach(s, p, o));
  }

  @Override
  public Iterator<Node> listGraphNodes() {
    return read(QueryDataset::listGraphNodes);
  }

  @Override
  public boolean containsGraph(Node name) {
    try (IndexView view = acquire()) {
      return forReading(view).containsGraph(name);
    }
  }

  @Override
  public Graph getDefaultGraph() {
    return GraphView.createDefaultGraph(this);
  }

  @Override
  public Graph getGraph(Node name) {
    return GraphView.createNamedGraph(this, name);
  }

  @Override
  public void addGraph(Node name, Graph graph) {
    throw new UnsupportedOperationException("this dataset is read-only");
  }

  @Override
  public void removeGraph(Node name) {
    throw new UnsupportedOperationException("this dataset is read-only");
  }

  @Override
  public PrefixMap prefixes() {
    try (IndexView view = acquire()) {
      return PrefixMapFactory.create(view.manifest().prefixes());
    }
  }

  @Override
  public boolean supportsTransactions() {
    return false;
  }

  @Override
  public boolean supportsTransactionAbort() {
    return false;
  }
}
