package io.cairn.internal.query.sparql;

import static java.util.Objects.requireNonNullElseGet;

import com.google.common.collect.ImmutableList;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.Query;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.rdf.model.Resource;
import org.apache.jena.sparql.ARQConstants;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.describe.DescribeBNodeClosure;
import org.apache.jena.sparql.core.describe.DescribeBNodeClosureFactory;
import org.apache.jena.sparql.core.describe.DescribeHandler;
import org.apache.jena.sparql.core.describe.DescribeHandlerFactory;
import org.apache.jena.sparql.core.describe.DescribeHandlerRegistry;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.RowSet;
import org.apache.jena.sparql.syntax.ElementGroup;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.vocabulary.RDF;

/**
 * Answers DESCRIBE: the statements of a resource in every graph, and those of each blank node that
 * they lead to within their graph. Jena's own way recurses once for each member of a list.
 */
public final class Describer implements AutoCloseable {
  private final DatasetGraph dataset;
  private final Consumer<Triple> sink;
  private final DistinctQuads visited = new DistinctQuads();
  private final DistinctQuads given = new DistinctQuads();

  private record Visit(Node graph, Node subject) {}

  private Describer(DatasetGraph dataset, Consumer<Triple> sink) {
    this.dataset = dataset;
    this.sink = sink;
  }

  /** Takes the place of Jena's handler, which still describes what is not in an index. */
  static void register() {
    DescribeHandlerRegistry registry = DescribeHandlerRegistry.get();
    for (DescribeHandlerFactory factory : ImmutableList.copyOf(registry.handlers())) {
      if (factory instanceof DescribeBNodeClosureFactory) {
        registry.add(Handler::new);
        registry.remove(factory);
      }
    }
  }

  /**
   * Gives each statement of a DESCRIBE once, as it is found. Jena would first gather all resources
   * and all statements on the heap.
   *
   * @param engine prepares a query on an index
   */
  public static void stream(
      Query describe, Function<Query, QueryExec> engine, Consumer<Triple> sink) {

    Query copy = describe.cloneQuery();
    copy.setQueryPattern(requireNonNullElseGet(copy.getQueryPattern(), ElementGroup::new));
    copy.setQuerySelectType();
    try (QueryExec execution = engine.apply(copy);
        var describer = new Describer(execution.getDataset(), sink)) {
      RowSet rows = execution.select();
      while (rows.hasNext()) {
        Binding row = rows.next();
        rows.getResultVars().stream()
            .filter(row::contains)
            .map(row::get)
            .forEach(describer::describe);
      }
      describe.getResultURIs().forEach(describer::describe);
    }
  }

  private void describe(Node resource) {
    if (!resource.isURI() && !resource.isBlank()) {
      return;
    }
    Deque<Visit> open = new ArrayDeque<>();
    visit(Node.ANY, resource, open);
    for (Visit next; (next = open.poll()) != null; ) {
      Iterator<Quad> statements = dataset.find(next.graph, next.subject, Node.ANY, Node.ANY);
      try {
        while (statements.hasNext()) {
          Quad quad = statements.next();
          if (given.isNew(Quad.create(Quad.defaultGraphIRI, quad.asTriple()))) {
            sink.accept(quad.asTriple());
          }
          if (quad.getObject().isBlank()) {
            visit(quad.getGraph(), quad.getObject(), open);
          }
        }
      } finally {
        Iter.close(statements);
      }
    }
  }

  private void visit(Node graph, Node subject, Deque<Visit> open) {
    Node scope = graph.equals(Node.ANY) ? Quad.unionGraph : graph;
    if (visited.isNew(Quad.create(scope, subject, RDF.Nodes.type, RDF.Nodes.nil))) {
      open.add(new Visit(graph, subject));
    }
  }

  @Override
  public void close() {
    visited.close();
    given.close();
  }

  private static final class Handler implements DescribeHandler {
    private Consumer<Resource> describing = resource -> {};

    @Override
    public void start(Model result, Context context) {
      Object current = context.get(ARQConstants.sysCurrentDataset);
      if (current instanceof IndexDataset index) {
        describing =
            resource -> {
              try (var describer = new Describer(index, result.getGraph()::add)) {
                describer.describe(resource.asNode());
              }
            };
      } else {
        var jenas = new DescribeBNodeClosure();
        jenas.start(result, context);
        describing = jenas::describe;
      }
    }

    @Override
    public void describe(Resource resource) {
      describing.accept(resource);
    }

    @Override
    public void finish() {}
  }
}
