package io.cairn.internal.jena;

import static java.util.Objects.requireNonNull;

import io.cairn.internal.facts.Quads;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.write.OpenTransaction;
import io.cairn.internal.query.sparql.IndexDataset;
import io.cairn.internal.query.sparql.QuerySettings;
import io.cairn.internal.query.update.PatternRemoval;
import io.cairn.internal.search.rank.TextScorer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.GraphEvents;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.ReadWrite;
import org.apache.jena.query.TxnType;
import org.apache.jena.riot.system.PrefixMap;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.GraphView;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.modify.UpdateEngineRegistry;
import org.jspecify.annotations.Nullable;

/**
 * An index as a Jena dataset that can be written. Reading sees what the ontology entails; writing,
 * whether of a statement or of a whole graph, concerns asserted statements only.
 */
public final class TransactionalDataset extends IndexDataset {
  static {
    UpdateEngineRegistry.addFactory(new DatasetUpdates());
  }

  private final ThreadTransactions transactions;
  private final QuerySettings querySettings;

  /**
   * Makes a dataset.
   *
   * @param latest gives a view of the latest commit
   * @param writer begins a transaction
   */
  public static DatasetGraph of(
      Supplier<IndexView> latest, Supplier<WriteTransaction> writer, QuerySettings querySettings) {
    return new TransactionalDataset(new ThreadTransactions(latest, writer), querySettings);
  }

  private TransactionalDataset(ThreadTransactions transactions, QuerySettings querySettings) {
    super(transactions::view, querySettings, TextScorer::of);
    this.transactions = transactions;
    this.querySettings = querySettings;
  }

  ThreadTransactions transactions() {
    return transactions;
  }

  QuerySettings querySettings() {
    return querySettings;
  }

  @Override
  public boolean contains(Node g, Node s, Node p, Node o) {
    WriteTransaction writeTransaction = transactions.writeTransaction();
    boolean single =
        Stream.of(g, s, p, o).allMatch(term -> term != null && term.isConcrete())
            && !Quad.isUnionGraph(g);
    Boolean known =
        (writeTransaction != null && single)
            ? writeTransaction.contains(Quad.create(g, s, p, o), querySettings)
            : null;
    return known != null ? known : super.contains(g, s, p, o);
  }

  @Override
  public void add(Quad statement) {
    transactions.write(writeTransaction -> writeTransaction.set(placed(statement), true));
  }

  @Override
  public void delete(Quad statement) {
    transactions.write(writeTransaction -> writeTransaction.set(placed(statement), false));
  }

  private static Quad placed(Quad statement) {
    return statement.isTriple()
        ? Quad.create(Quad.defaultGraphIRI, statement.asTriple())
        : statement;
  }

  @Override
  public void deleteAny(Node g, Node s, Node p, Node o) {
    change(open -> PatternRemoval.run(open, orAny(g), orAny(s), orAny(p), orAny(o)));
  }

  private static Node orAny(@Nullable Node term) {
    return term == null ? Node.ANY : term;
  }

  @Override
  public void removeGraph(Node name) {
    deleteAny(requireNonNull(name), Node.ANY, Node.ANY, Node.ANY);
  }

  /** Adds a graph's statements: of one of this dataset's own graphs, the asserted ones. */
  @Override
  public void addGraph(Node name, Graph graph) {
    if (graph instanceof StoredGraph own && own.getDataset() == this) {
      change(
          open -> {
            try (IndexView view = open.view()) {
              Quads.matching(view, own.name, Node.ANY, Node.ANY, Node.ANY)
                  .decoded()
                  .forEachRemaining(quad -> open.pending().add(Quad.create(name, quad.asTriple())));
            }
          });
    } else {
      transactions.write(
          writeTransaction ->
              graph
                  .find()
                  .forEach(triple -> writeTransaction.set(Quad.create(name, triple), true)));
    }
  }

  private void change(Consumer<OpenTransaction> change) {
    transactions.write(writeTransaction -> writeTransaction.change(change));
  }

  @Override
  public Graph getDefaultGraph() {
    return new StoredGraph(this, Quad.defaultGraphIRI);
  }

  @Override
  public Graph getGraph(Node name) {
    return new StoredGraph(this, name);
  }

  @Override
  public Graph getUnionGraph() {
    return getGraph(Quad.unionGraph);
  }

  @Override
  public long size() {
    return Iter.count(listGraphNodes());
  }

  @Override
  public PrefixMap prefixes() {
    return new StoredPrefixes(transactions);
  }

  @Override
  public boolean supportsTransactions() {
    return true;
  }

  @Override
  public boolean supportsTransactionAbort() {
    return true;
  }

  @Override
  public void begin(TxnType type) {
    transactions.begin(type);
  }

  @Override
  public void begin(ReadWrite mode) {
    transactions.begin(mode);
  }

  @Override
  public void begin() {
    transactions.begin();
  }

  @Override
  public boolean promote() {
    return transactions.promote();
  }

  @Override
  public boolean promote(Promote mode) {
    return transactions.promote(mode);
  }

  @Override
  public void commit() {
    transactions.commit();
  }

  @Override
  public void abort() {
    transactions.abort();
  }

  @Override
  public void end() {
    transactions.end();
  }

  @Override
  public @Nullable ReadWrite transactionMode() {
    return transactions.transactionMode();
  }

  @Override
  public @Nullable TxnType transactionType() {
    return transactions.transactionType();
  }

  @Override
  public boolean isInTransaction() {
    return transactions.isInTransaction();
  }

  private static final class StoredGraph extends GraphView {
    private final Node name;

    StoredGraph(DatasetGraph dataset, Node name) {
      super(dataset, name);
      this.name = name;
    }

    @Override
    protected boolean graphBaseContains(Triple triple) {
      return getDataset().contains(Quad.create(name, triple));
    }

    /** Jena's own takes the default graph for all graphs. */
    @Override
    public void remove(Node s, Node p, Node o) {
      getDataset().deleteAny(name, s, p, o);
      getEventManager().notifyEvent(this, GraphEvents.remove(s, p, o));
    }
  }
}
