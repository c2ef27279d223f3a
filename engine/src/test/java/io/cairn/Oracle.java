package io.cairn;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.ARQ;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.engine.iterator.QueryIterPlainWrapper;
import org.apache.jena.sparql.engine.main.StageBuilder;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.pfunction.PFuncSimple;
import org.apache.jena.sparql.pfunction.PropertyFunctionRegistry;

/** What the answers should be: Jena's in-memory dataset, with keywords by brute force. */
public final class Oracle {
  private Oracle() {}

  public static DatasetGraph dataset(Set<Quad> statements, boolean union) {
    DatasetGraph dataset = DatasetGraphFactory.create();
    for (Quad statement : statements) {
      dataset.add(statement);
      if (union) {
        dataset.getDefaultGraph().add(statement.asTriple());
      }
    }
    return dataset;
  }

  public static Multiset<Map<Var, Node>> select(DatasetGraph dataset, String query) {
    PropertyFunctionRegistry functions = new PropertyFunctionRegistry();
    functions.put("urn:cairn:matches", unused -> new Matches());
    QueryExec execution =
        QueryExec.dataset(dataset)
            .query(query)
            .set(ARQ.optFilterPlacement, false)
            .set(ARQ.stageGenerator, StageBuilder.executeInline)
            .build();
    PropertyFunctionRegistry.set(execution.getContext(), functions);
    return rows(execution);
  }

  /** Reads and closes a query. */
  public static Multiset<Map<Var, Node>> rows(QueryExec execution) {
    Multiset<Map<Var, Node>> rows = HashMultiset.create();
    try (execution) {
      var results = execution.select();
      results.forEachRemaining(
          binding -> {
            Map<Var, Node> row = new HashMap<>();
            binding.forEach(row::put);
            row.keySet().retainAll(results.getResultVars());
            rows.add(row);
          });
    }
    return rows;
  }

  /** Returns the subjects whose literals have all of some ASCII words between them. */
  public static Set<Node> matching(Graph graph, String words) {
    Map<Node, Set<String>> texts = new HashMap<>();
    for (Triple triple : graph.find().toList()) {
      if (triple.getObject().isLiteral()) {
        texts
            .computeIfAbsent(triple.getSubject(), s -> new HashSet<>())
            .addAll(split(triple.getObject().getLiteralLexicalForm()));
      }
    }
    return texts.keySet().stream()
        .filter(s -> texts.get(s).containsAll(split(words)))
        .collect(Collectors.toSet());
  }

  private static List<String> split(String text) {
    return Arrays.asList(text.toLowerCase(Locale.ROOT).split("[^a-z0-9]+", -1));
  }

  private static final class Matches extends PFuncSimple {
    @Override
    public QueryIterator execEvaluated(
        Binding binding, Node subject, Node predicate, Node words, ExecutionContext context) {
      Iter<Binding> rows =
          Iter.iter(matching(context.getActiveGraph(), words.getLiteralLexicalForm()).iterator())
              .filter(found -> subject.isVariable() || subject.equals(found))
              .map(
                  found ->
                      subject.isVariable()
                          ? BindingFactory.binding(binding, Var.alloc(subject), found)
                          : binding);
      return QueryIterPlainWrapper.create(rows, context);
    }
  }
}
