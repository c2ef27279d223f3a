package io.cairn.internal.query.sparql;

import com.google.common.collect.Iterators;
import io.cairn.internal.facts.Scope;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.query.eval.QueryContext;
import java.util.Collection;
import java.util.Iterator;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.system.PrefixMap;
import org.apache.jena.riot.system.PrefixMapFactory;
import org.apache.jena.sparql.core.DatasetGraphCollection;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.TransactionalNotSupportedMixin;
import org.roaringbitmap.RoaringBitmap;

/** The RDF dataset of one query: a default graph, and the named graphs that it may ask about. */
final class QueryDataset extends DatasetGraphCollection implements TransactionalNotSupportedMixin {
  private final QueryContext evaluation;
  private final IndexView view;
  private final Dictionary dictionary;
  private final ScopedGraph defaultGraph;
  private final Scope named;

  QueryDataset(QueryContext evaluation, Scope defaultScope, Scope named) {
    this.evaluation = evaluation;
    this.view = evaluation.reading().view();
    this.dictionary = evaluation.reading().dictionary();
    this.defaultGraph = new ScopedGraph(evaluation, defaultScope);
    this.named = named;
  }

  /** Returns the dataset that FROM and FROM NAMED describe. They only ever name stored graphs. */
  QueryDataset describedBy(Collection<Node> from, Collection<Node> fromNamed) {
    return new QueryDataset(evaluation, merge(from), new Scope(false, merge(fromNamed).named()));
  }

  private Scope merge(Collection<Node> graphs) {
    return graphs.stream().map(name -> Scope.of(name, dictionary)).reduce(Scope.NONE, Scope::union);
  }

  Scope named() {
    return named;
  }

  @Override
  public ScopedGraph getDefaultGraph() {
    return defaultGraph;
  }

  @Override
  public ScopedGraph getUnionGraph() {
    return new ScopedGraph(evaluation, named);
  }

  @Override
  public ScopedGraph getGraph(Node name) {
    if (Quad.isDefaultGraph(name)) {
      return defaultGraph;
    }
    if (Quad.isUnionGraph(name)) {
      return getUnionGraph();
    }
    return new ScopedGraph(
        evaluation, containsGraph(name) ? Scope.of(name, dictionary) : Scope.NONE);
  }

  @Override
  public boolean containsGraph(Node name) {
    if (Quad.isDefaultGraph(name) || Quad.isUnionGraph(name)) {
      return true;
    }
    return isVisible(dictionary.number(name));
  }

  private boolean isVisible(int graph) {
    return graph != Keys.ABSENT && named.includes(graph) && view.graph(graph).statements() > 0;
  }

  @Override
  public Iterator<Node> listGraphNodes() {
    RoaringBitmap chosen = named.named();
    RoaringBitmap graphs =
        chosen == null
            ? view.ids(Keys.Kind.GRAPH)
            : evaluation.reading().filter(chosen, this::isVisible);
    return Iterators.transform(graphs.iterator(), dictionary::node);
  }

  @Override
  public void addGraph(Node name, Graph graph) {
    throw new UnsupportedOperationException("a query cannot write");
  }

  @Override
  public void removeGraph(Node name) {
    throw new UnsupportedOperationException("a query cannot write");
  }

  @Override
  public PrefixMap prefixes() {
    return PrefixMapFactory.create(view.manifest().prefixes());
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
