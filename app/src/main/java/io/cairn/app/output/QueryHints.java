package io.cairn.app.output;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Streams;
import io.cairn.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.pfunction.PropertyFunctionRegistry;
import org.apache.jena.sparql.syntax.ElementGroup;
import org.apache.jena.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/** Tells why a query finds nothing, where the cause is likely to be a slip. */
public final class QueryHints {
  private static final int MOST_HINTS = 3;
  private static final int MOST_PROBES = 32;

  private final Query query;
  private final Snapshot snapshot;
  private final QueryNames names;
  private final boolean onDefaultGraph;
  private final String remedy;

  /**
   * Reads the names in a query.
   *
   * @param union whether the snapshot's default graph is all graphs
   * @param unionOption how the user would ask for that
   */
  public QueryHints(Query query, Snapshot snapshot, boolean union, String unionOption) {
    this.query = query;
    this.snapshot = snapshot;
    this.names = new QueryNames(List.of(query));
    this.onDefaultGraph = !union && !query.hasDatasetDescription();
    this.remedy = "use " + unionOption + ", or GRAPH ?g { }";
  }

  /** Returns the warnings that need no answer, and next to no time. */
  public List<String> beforehand() {
    List<String> warnings =
        new ArrayList<>(
            UnknownNames.in(
                names, query.getPrefixMapping(), predicate -> count(Node.ANY, predicate) > 0));
    if (onDefaultGraph
        && names.readsDefaultGraph
        && count(Quad.defaultGraphIRI, Node.ANY) == 0
        && count(Node.ANY, Node.ANY) > 0) {
      warnings.add("the default graph is empty, as all statements are in named graphs; " + remedy);
    }
    return warnings;
  }

  /** Returns the graphs, predicates and classes of the query that have nothing to match. */
  public List<String> forEmptyAnswer() {
    Stream<String> graphs =
        Streams.concat(
                query.getGraphURIs().stream().map(NodeFactory::createURI),
                query.getNamedGraphURIs().stream().map(NodeFactory::createURI),
                names.graphs.stream())
            .distinct()
            .limit(MOST_PROBES)
            .flatMap(graph -> Stream.ofNullable(ofGraph(graph)));
    Stream<String> uses =
        names.uses.stream().limit(MOST_PROBES).flatMap(use -> Stream.ofNullable(ofUse(use)));
    return Stream.concat(graphs, uses).distinct().limit(MOST_HINTS).toList();
  }

  private @Nullable String ofGraph(Node graph) {
    if (graph.isVariable() || Quad.isUnionGraph(graph)) {
      return count(Node.ANY, Node.ANY) > count(Quad.defaultGraphIRI, Node.ANY)
          ? null
          : "the index has no named graphs";
    }
    return Quad.isDefaultGraph(graph) || count(graph, Node.ANY) > 0
        ? null
        : "there is no graph " + spell(graph);
  }

  private @Nullable String ofUse(QueryNames.Use use) {
    Node predicate = use.predicate();
    if (isComputed(predicate)) {
      return null;
    }
    String what =
        use.type() == null ? "the predicate " + spell(predicate) : "the class " + spell(use.type());
    if (!matches(snapshot.withUnion(true), use)) {
      return "no statement has " + what;
    }
    return onDefaultGraph && !use.inGraph() && !matches(snapshot, use)
        ? "only named graphs have " + what + "; " + remedy
        : null;
  }

  /** The arguments of a property function are a list, whose predicates are not looked up. */
  private static boolean isComputed(Node predicate) {
    return UnknownNames.isReserved(predicate)
        || predicate.equals(RDF.Nodes.first)
        || predicate.equals(RDF.Nodes.rest)
        || predicate.getURI().startsWith("http://jena.")
        || PropertyFunctionRegistry.get().isRegistered(predicate.getURI());
  }

  private static boolean matches(Snapshot view, QueryNames.Use use) {
    var pattern = new ElementGroup();
    pattern.addTriplePattern(
        Triple.create(
            Var.alloc("s"), use.predicate(), requireNonNullElse(use.type(), Var.alloc("o"))));
    var probe = new Query();
    probe.setQueryAskType();
    probe.setQueryPattern(pattern);
    try (QueryExec execution = view.query(probe)) {
      return execution.ask();
    } catch (QueryCancelledException e) {
      // The answer has been written, and a hint is not worth its failure.
      return true;
    }
  }

  private long count(Node graph, Node predicate) {
    return snapshot.count(graph, Node.ANY, predicate, Node.ANY);
  }

  private String spell(Node term) {
    return UnknownNames.spell(term.getURI(), query.getPrefixMapping());
  }
}
