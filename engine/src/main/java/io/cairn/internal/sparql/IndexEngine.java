package io.cairn.internal.sparql;

import static java.util.Objects.requireNonNull;

import io.cairn.internal.eval.Plan;
import io.cairn.internal.store.IndexView;
import io.cairn.internal.store.Lease;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.jena.atlas.io.IndentedWriter;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.sparql.algebra.Algebra;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DynamicDatasets.DynamicDatasetGraph;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.PlanOp;
import org.apache.jena.sparql.engine.QueryEngineFactory;
import org.apache.jena.sparql.engine.QueryEngineRegistry;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.iterator.QueryIteratorBase;
import org.apache.jena.sparql.engine.main.QC;
import org.apache.jena.sparql.serializer.SerializationContext;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.sparql.util.Symbol;
import org.apache.jena.sys.JenaSystem;
import org.jspecify.annotations.Nullable;

/**
 * The query engine that Jena picks for an {@link IndexDataset}. A query sees one view throughout.
 */
public final class IndexEngine implements QueryEngineFactory {
  /** Under this symbol a query's context may hold a {@link Plan} to fill. */
  public static final Symbol PLAN = Symbol.create("urn:cairn:plan");

  private IndexEngine() {}

  static void register() {
    JenaSystem.init();
    QueryEngineRegistry.addFactory(new IndexEngine());
  }

  @Override
  public boolean accept(Query query, DatasetGraph dataset, Context context) {
    return unwrap(dataset) instanceof IndexDataset;
  }

  @Override
  public boolean accept(Op op, DatasetGraph dataset, Context context) {
    return unwrap(dataset) instanceof IndexDataset;
  }

  private static DatasetGraph unwrap(DatasetGraph dataset) {
    return dataset instanceof DynamicDatasetGraph described ? described.getOriginal() : dataset;
  }

  @Override
  public org.apache.jena.sparql.engine.Plan create(
      Query query, DatasetGraph dataset, Binding input, Context context) {
    return start(Algebra.compile(query), query, dataset, input, context);
  }

  @Override
  public org.apache.jena.sparql.engine.Plan create(
      Op op, DatasetGraph dataset, Binding input, Context context) {
    return start(op, null, dataset, input, Context.setupContextForDataset(context, dataset));
  }

  private static PlanOp start(
      Op op, @Nullable Query query, DatasetGraph dataset, Binding input, Context context) {
    IndexDataset index = (IndexDataset) unwrap(dataset);
    AtomicBoolean cancelled = Context.getOrSetCancelSignal(context);
    Runnable checkpoint =
        () -> {
          if (cancelled.get() || Thread.currentThread().isInterrupted()) {
            throw new QueryCancelledException();
          }
        };
    Plan plan = context.get(PLAN, Plan.OFF);
    Lease<Binding> rows =
        Lease.of(
            index.acquire(),
            view -> {
              QueryDataset graphs =
                  index.forQuery(view, checkpoint, plan, prefixes(view, query, plan));
              if (dataset instanceof DynamicDatasetGraph described) {
                graphs =
                    graphs.describedBy(
                        described.getOriginalDefaultGraphs(), described.getOriginalNamedGraphs());
              } else if (query != null && query.hasDatasetDescription()) {
                graphs =
                    graphs.describedBy(
                        nodes(query.getGraphURIs()), nodes(query.getNamedGraphURIs()));
              }
              return execute(op, graphs, input, context);
            });
    return new PlanOp(op, () -> {}, new Results(rows, cancelled));
  }

  /** Returns the solutions of an algebra expression, which outlive the view. */
  static Iterator<Binding> execute(Op op, QueryDataset graphs, Binding input, Context context) {
    if (input.isEmpty()
        && op instanceof OpProject project
        && project.getSubOp() instanceof OpBGP bgp
        && isPlain(bgp, context)) {
      // Most queries: there is nothing for Jena to optimise or to do.
      return graphs.getDefaultGraph().select(bgp.getPattern().getList(), project.getVars());
    }
    QC.setFactory(context, IndexExecutor::new);
    Op rewritten = Rewriting.apply(op, context);
    return Iter.map(
        IndexExecutor.evaluate(rewritten, input, ExecutionContext.create(graphs, context)),
        Bindings::decoded);
  }

  private static boolean isPlain(OpBGP bgp, Context context) {
    return ScopedGraph.canMatch(bgp)
        && Variables.ofKeywords(bgp).isEmpty()
        && bgp.getPattern().getList().stream()
            .noneMatch(triple -> Sandbox.isPropertyFunction(triple.getPredicate(), context));
  }

  private static Map<String, String> prefixes(IndexView view, @Nullable Query query, Plan plan) {
    if (plan == Plan.OFF) {
      return Map.of();
    }
    Map<String, String> prefixes = new HashMap<>(Prefixes.with(view.manifest().prefixes()));
    if (query != null) {
      prefixes.putAll(query.getPrefixMapping().getNsPrefixMap());
    }
    return prefixes;
  }

  private static List<Node> nodes(List<String> iris) {
    return iris.stream().map(NodeFactory::createURI).toList();
  }

  /**
   * A query's rows. Another thread may cancel or close them, but the view is not let go while the
   * reading thread is inside it.
   */
  private static final class Results extends QueryIteratorBase {
    private final Lease<Binding> lease;
    private final AtomicBoolean cancelled;
    private final ReentrantLock reading = new ReentrantLock();

    Results(Lease<Binding> lease, AtomicBoolean cancelled) {
      super(cancelled);
      this.lease = lease;
      this.cancelled = cancelled;
    }

    @Override
    protected boolean hasNextBinding() {
      reading.lock();
      try {
        return lease.hasNext();
      } catch (RuntimeException | Error e) {
        lease.close();
        throw e;
      } finally {
        reading.unlock();
      }
    }

    @Override
    protected Binding moveToNextBinding() {
      return requireNonNull(lease.next());
    }

    @Override
    protected void closeIterator() {
      if (reading.isLocked()) {
        cancelled.set(true);
      }
      reading.lock();
      try {
        lease.close();
      } finally {
        reading.unlock();
      }
    }

    @Override
    protected void requestCancel() {}

    @Override
    public void output(IndentedWriter out, SerializationContext context) {
      out.print("Cairn");
    }
  }
}
