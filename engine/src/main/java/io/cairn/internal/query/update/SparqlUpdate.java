package io.cairn.internal.query.update;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.internal.facts.Quads;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.write.ChangeSet;
import io.cairn.internal.index.write.OpenTransaction;
import io.cairn.internal.rdf.input.ReadPurpose;
import io.cairn.internal.rdf.input.ReadSettings;
import io.cairn.internal.rdf.input.SourceReader;
import java.net.URI;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.modify.TemplateLib;
import org.apache.jena.sparql.modify.request.Target;
import org.apache.jena.sparql.modify.request.UpdateAdd;
import org.apache.jena.sparql.modify.request.UpdateBinaryOp;
import org.apache.jena.sparql.modify.request.UpdateClear;
import org.apache.jena.sparql.modify.request.UpdateCopy;
import org.apache.jena.sparql.modify.request.UpdateCreate;
import org.apache.jena.sparql.modify.request.UpdateDataDelete;
import org.apache.jena.sparql.modify.request.UpdateDataInsert;
import org.apache.jena.sparql.modify.request.UpdateDeleteWhere;
import org.apache.jena.sparql.modify.request.UpdateDrop;
import org.apache.jena.sparql.modify.request.UpdateLoad;
import org.apache.jena.sparql.modify.request.UpdateModify;
import org.apache.jena.sparql.modify.request.UpdateMove;
import org.apache.jena.sparql.modify.request.UpdateVisitor;
import org.apache.jena.sparql.syntax.Element;
import org.apache.jena.sparql.syntax.ElementGroup;
import org.apache.jena.sparql.syntax.ElementNamedGraph;
import org.apache.jena.sparql.syntax.ElementPathBlock;
import org.apache.jena.update.UpdateRequest;

/**
 * Runs SPARQL Update in a transaction. Jena's own engine holds all solutions of a pattern on the
 * heap before it writes; here they stream from a view that the writing does not disturb.
 *
 * <p>A graph exists while it has a statement, so CREATE does nothing, and neither does dropping or
 * clearing a graph that is not there.
 */
public final class SparqlUpdate implements UpdateVisitor {
  private final OpenTransaction transaction;
  private final Node defaultGraph;
  private final boolean loadsFiles;
  private final BiFunction<IndexView, Query, QueryExec> matcher;

  private SparqlUpdate(
      OpenTransaction transaction,
      Node defaultGraph,
      boolean loadsFiles,
      BiFunction<IndexView, Query, QueryExec> matcher) {
    this.matcher = matcher;
    this.transaction = transaction;
    this.defaultGraph = defaultGraph;
    this.loadsFiles = loadsFiles;
  }

  /**
   * Runs a request whose WHERE clauses {@code matcher} prepares.
   *
   * @param defaultGraph the graph that stands for the default one
   * @param loadsFiles whether LOAD may read local files; it never reaches the network
   */
  public static void run(
      UpdateRequest request,
      OpenTransaction transaction,
      Node defaultGraph,
      boolean loadsFiles,
      BiFunction<IndexView, Query, QueryExec> matcher) {
    SparqlUpdate visitor = new SparqlUpdate(transaction, defaultGraph, loadsFiles, matcher);
    request.forEach(operation -> operation.visit(visitor));
  }

  @Override
  public void visit(UpdateDataInsert insert) {
    insert
        .getQuads()
        .forEach(quad -> transaction.pending().add(placed(checked(quad), defaultGraph)));
  }

  @Override
  public void visit(UpdateDataDelete delete) {
    delete
        .getQuads()
        .forEach(quad -> transaction.pending().remove(placed(checked(quad), defaultGraph)));
  }

  @Override
  public void visit(UpdateDeleteWhere delete) {
    ElementGroup where = new ElementGroup();
    ElementPathBlock block = null;
    Node graph = null;
    for (Quad quad : delete.getQuads()) {
      if (block == null || !quad.getGraph().equals(graph)) {
        graph = quad.getGraph();
        block = new ElementPathBlock();
        where.addElement(quad.isDefaultGraph() ? block : new ElementNamedGraph(graph, block));
      }
      block.addTriple(quad.asTriple());
    }
    modify(select(where, defaultGraph), delete.getQuads(), List.of(), defaultGraph);
  }

  @Override
  public void visit(UpdateModify modify) {
    Node graph = modify.getWithIRI() != null ? modify.getWithIRI() : defaultGraph;
    boolean using = !modify.getUsing().isEmpty() || !modify.getUsingNamed().isEmpty();
    Query where = select(modify.getWherePattern(), using ? Quad.defaultGraphIRI : graph);
    modify.getUsing().forEach(name -> where.addGraphURI(name.getURI()));
    modify.getUsingNamed().forEach(name -> where.addNamedGraphURI(name.getURI()));
    modify(where, modify.getDeleteQuads(), modify.getInsertQuads(), graph);
  }

  private static Query select(Element pattern, Node graph) {
    Query query = new Query();
    query.setQuerySelectType();
    query.setQueryResultStar(true);
    query.setQueryPattern(graph.isBlank() ? new ElementNamedGraph(graph, pattern) : pattern);
    if (graph.isURI() && !Quad.isDefaultGraph(graph)) {
      // Under GRAPH, a graph that has no statement yet would have no solution, not even to {}.
      query.addGraphURI(graph.getURI());
      query.addNamedGraphURI(Quad.unionGraph.getURI());
    }
    return query;
  }

  private void modify(Query where, List<Quad> deletes, List<Quad> inserts, Node graph) {
    try (IndexView view = transaction.view();
        QueryExec solutions = matcher.apply(view, where)) {
      ChangeSet changes = transaction.pending();
      ChangeSet.Mark start = changes.mark();
      solutions
          .select()
          .forEachRemaining(
              solution -> {
                instantiate(deletes, solution, graph, changes::remove);
                instantiate(inserts, solution, graph, changes::add);
              });
      start.putRemovalsFirst();
    } catch (QueryCancelledException e) {
      Thread.currentThread().interrupt(); // Nothing else cancels this query, and Jena clears it.
      throw new CairnException(Kind.CANCELLED, "interrupted", e);
    }
  }

  /** A template that a solution makes into something other than a statement is passed over. */
  private static void instantiate(
      List<Quad> template, Binding solution, Node graph, Consumer<Quad> out) {
    Map<Node, Node> blankNodes = new HashMap<>();
    for (Quad pattern : template) {
      Quad quad = placed(TemplateLib.subst(pattern, solution, blankNodes), graph);
      if (quad.isConcrete() && quad.isLegalAsData()) {
        out.accept(quad);
      }
    }
  }

  private static Quad checked(Quad quad) {
    if (!quad.isLegalAsData()) {
      throw new CairnException(
          Kind.QUERY, "bad update: " + quad.asTriple() + " is not a statement");
    }
    return quad;
  }

  private static Quad placed(Quad quad, Node graph) {
    return quad.isDefaultGraph() ? Quad.create(graph, quad.asTriple()) : quad;
  }

  @Override
  public void visit(UpdateLoad load) {
    ChangeSet.Mark start = transaction.pending().mark();
    try {
      Node graph = load.getDest() != null ? load.getDest() : defaultGraph;
      SourceReader.read(
          ReadSettings.of(List.of(fileOf(load.getSource())))
              .with(
                  draft -> {
                    draft.graph = Quad.isDefaultGraph(graph) ? null : graph;
                    draft.strict = true;
                  }),
          ReadPurpose.ADD,
          transaction.pending().sink(true));
    } catch (CairnException e) {
      start.undo();
      if (!load.isSilent() || (e.kind() != Kind.INPUT && e.kind() != Kind.QUERY)) {
        throw e;
      }
    }
  }

  private Path fileOf(String iri) {
    if (!loadsFiles || !iri.startsWith("file:")) {
      String rule = loadsFiles ? "LOAD reads local files only" : "LOAD is not enabled";
      throw new CairnException(Kind.QUERY, "cannot load <" + iri + ">: " + rule);
    }
    try {
      return Path.of(URI.create(iri));
    } catch (IllegalArgumentException e) {
      throw new CairnException(Kind.QUERY, "cannot load <" + iri + ">: " + e.getMessage(), e);
    }
  }

  @Override
  public void visit(UpdateCreate create) {}

  @Override
  public void visit(UpdateDrop drop) {
    clear(graphOf(drop.getTarget()));
  }

  @Override
  public void visit(UpdateClear clear) {
    clear(graphOf(clear.getTarget()));
  }

  @Override
  public void visit(UpdateAdd add) {
    transfer(add, false, false);
  }

  @Override
  public void visit(UpdateCopy copy) {
    transfer(copy, true, false);
  }

  @Override
  public void visit(UpdateMove move) {
    transfer(move, true, true);
  }

  private void transfer(UpdateBinaryOp operation, boolean clearsTarget, boolean clearsSource) {
    Node source = graphOf(operation.getSrc());
    Node target = graphOf(operation.getDest());
    try (IndexView view = transaction.view()) {
      Quads statements = Quads.matching(view, source, Node.ANY, Node.ANY, Node.ANY);
      if (statements.count() == 0 && !operation.getSrc().isDefault()) {
        if (operation.isSilent()) {
          return;
        }
        throw new CairnException(Kind.QUERY, "there is no graph <" + source + ">");
      }
      if (source.equals(target)) {
        return;
      }
      if (clearsTarget) {
        clear(target);
      }
      if (clearsSource) {
        clear(source);
      }
      statements
          .decoded()
          .forEachRemaining(
              quad -> transaction.pending().add(Quad.create(target, quad.asTriple())));
    }
  }

  private void clear(Node graph) {
    PatternRemoval.run(transaction, graph, Node.ANY, Node.ANY, Node.ANY);
  }

  private Node graphOf(Target target) {
    if (target.isAll()) {
      return Node.ANY;
    }
    if (target.isAllNamed()) {
      return Quad.unionGraph;
    }
    return target.isDefault() ? defaultGraph : target.getGraph();
  }
}
