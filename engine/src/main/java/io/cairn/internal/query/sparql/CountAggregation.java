package io.cairn.internal.query.sparql;

import static java.util.Objects.requireNonNull;

import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.query.eval.QueryContext;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.expr.ExprAggregator;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.expr.aggregate.AggCount;
import org.apache.jena.sparql.expr.aggregate.AggCountVar;
import org.apache.jena.sparql.expr.aggregate.AggCountVarDistinct;
import org.apache.jena.sparql.expr.aggregate.Aggregator;
import org.apache.jena.vocabulary.RDF;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Groups by variables and counts, on numbers: no individual is decoded unless it is shown. */
final class CountAggregation {
  /** A COUNT, of the rows if it has no variable. */
  private record Count(Var result, @Nullable Var variable, boolean distinct) {}

  private final List<Var> groups;
  private final List<Count> counts;
  private final QueryContext evaluation;
  private final Dictionary dictionary;

  private CountAggregation(List<Var> groups, List<Count> counts, QueryContext evaluation) {
    this.groups = groups;
    this.counts = counts;
    this.evaluation = evaluation;
    this.dictionary = evaluation.reading().dictionary();
  }

  /** Returns null if a key is an expression, or an aggregate does more than count. */
  static @Nullable CountAggregation of(OpGroup group, QueryContext evaluation) {
    List<Count> counts = new ArrayList<>();
    for (ExprAggregator aggregate : group.getAggregators()) {
      Aggregator function = aggregate.getAggregator();
      boolean distinct = function instanceof AggCountVarDistinct;
      if (function instanceof AggCount) {
        counts.add(new Count(aggregate.getVar(), null, false));
      } else if ((distinct || function instanceof AggCountVar)
          && function.getExprList().get(0).isVariable()) {
        counts.add(new Count(aggregate.getVar(), function.getExprList().get(0).asVar(), distinct));
      } else {
        return null;
      }
    }
    return group.getGroupVars().getExprs().isEmpty()
        ? new CountAggregation(group.getGroupVars().getVars(), counts, evaluation)
        : null;
  }

  Iterator<Binding> ofRows(Iterator<Binding> rows) {
    Map<List<@Nullable Object>, Tally> tallies = new LinkedHashMap<>();
    Tally whole = groups.isEmpty() ? new Tally() : null;
    if (whole != null) {
      tallies.put(List.of(), whole);
    }
    while (rows.hasNext()) {
      evaluation.reading().tick();
      Binding row = rows.next();
      Tally tally =
          whole != null
              ? whole
              : tallies.computeIfAbsent(Bindings.keys(row, groups, dictionary), k -> new Tally());
      tally.add(row);
    }
    return Iter.map(tallies.entrySet().iterator(), e -> result(e.getKey(), e.getValue().totals));
  }

  /** Counts from the sizes of sets, or returns null if they do not tell. */
  @Nullable Iterator<Binding> ofSets(LonePattern pattern) {
    if (groups.isEmpty()) {
      long[] totals = sizes(pattern, null);
      return totals == null ? null : noted(pattern, List.of(result(List.of(), totals)));
    }
    // A set for each group pays where groups are few and large, as classes and properties are.
    Node predicate = pattern.triple().getPredicate();
    Var key = groups.get(0);
    boolean few =
        key.equals(predicate.equals(RDF.Nodes.type) ? pattern.triple().getObject() : predicate);
    RoaringBitmap keys = groups.size() == 1 && few ? pattern.values(key) : null;
    if (keys == null) {
      return null;
    }
    List<Binding> results = new ArrayList<>();
    for (int number : keys) {
      evaluation.reading().tick();
      long[] totals = sizes(pattern.with(key, dictionary.node(number)), key);
      if (totals == null) {
        return null;
      }
      results.add(result(List.of(number), totals));
    }
    return noted(pattern, results);
  }

  private Iterator<Binding> noted(LonePattern pattern, List<Binding> results) {
    evaluation
        .plan()
        .child(() -> "count from set sizes: " + evaluation.name(pattern.triple()))
        .produced(results.size());
    return results.iterator();
  }

  private long @Nullable [] sizes(LonePattern pattern, @Nullable Var fixed) {
    long[] totals = new long[counts.size()];
    for (int i = 0; i < totals.length; i++) {
      Var variable = counts.get(i).variable;
      if (variable != null && counts.get(i).distinct) {
        RoaringBitmap values = pattern.values(variable);
        totals[i] = values == null ? -1 : values.getLongCardinality();
      } else if (variable == null
          || variable.equals(fixed)
          || pattern.variables().contains(variable)) {
        totals[i] = pattern.count().orElse(-1);
      }
      if (totals[i] < 0) {
        return null;
      }
    }
    return totals;
  }

  private Binding result(List<@Nullable Object> key, long[] totals) {
    Binding row = BindingFactory.root();
    for (int i = 0; i < groups.size(); i++) {
      row = Bindings.withKey(row, groups.get(i), key.get(i), dictionary);
    }
    for (int i = 0; i < totals.length; i++) {
      row = Bindings.with(row, counts.get(i).result, NodeValue.makeInteger(totals[i]).asNode());
    }
    return row;
  }

  private final class Tally {
    final long[] totals = new long[counts.size()];
    private final @Nullable TermSet[] seen = new TermSet[counts.size()];

    void add(Binding row) {
      for (int i = 0; i < totals.length; i++) {
        Var variable = counts.get(i).variable;
        if (variable == null
            || (row.contains(variable) && (!counts.get(i).distinct || isNew(i, row, variable)))) {
          totals[i]++;
        }
      }
    }

    private boolean isNew(int count, Binding row, Var variable) {
      TermSet values = seen[count];
      if (values == null) {
        values = new TermSet();
        seen[count] = values;
      }
      return values.add(requireNonNull(Bindings.key(row, variable, dictionary)));
    }
  }
}
