package io.cairn.internal.query.sparql;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterators;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.query.eval.Plan;
import io.cairn.internal.query.eval.QueryContext;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.TriplePath;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.path.P_Path1;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Joins solutions with a path of the form {@code p?}, {@code p*} or {@code p+}. The closure of a
 * constant end is computed once, however many rows ask about it.
 */
final class ClosureJoin {
  private static final int REACHES_KEPT = 64;

  private record Start(Object key, boolean forward) {}

  private final ScopedGraph graph;
  private final Dictionary dictionary;
  private final PathWalk walk;
  private final P_Path1 closure;
  private final Node subject;
  private final Node object;
  private final Plan plan;
  private final Map<Start, PathWalk.Reach> recent = new HashMap<>();
  private final Map<Node, Object> constants = new HashMap<>();

  ClosureJoin(ScopedGraph graph, TriplePath path) {
    QueryContext evaluation = graph.evaluation();
    this.graph = graph;
    this.dictionary = evaluation.reading().dictionary();
    this.walk = new PathWalk(evaluation.facts(graph.scope()));
    this.closure = (P_Path1) path.getPath();
    this.subject = path.getSubject();
    this.object = path.getObject();
    this.plan =
        evaluation
            .plan()
            .child(
                () ->
                    "path %s %s %s"
                        .formatted(evaluation.name(subject), closure, evaluation.name(object)));
    plan.produced(0);
  }

  Iterator<Binding> join(Binding row) {
    graph.evaluation().reading().tick();
    Object from = valueOf(subject, row);
    Object to = valueOf(object, row);
    if (from == null && to == null) {
      return Iter.flatMap(
          starts(),
          start -> match(bind(row, subject, start), start, subject.equals(object) ? start : null));
    }
    // Between two variables, a path of no length joins only the terms that the graph has.
    if (subject.isVariable()
        && object.isVariable()
        && PathWalk.mayBeEmpty(closure)
        && !walk.occurs(from != null ? from : requireNonNull(to))) {
      return Collections.emptyIterator();
    }
    return match(row, from, to);
  }

  private Iterator<Binding> match(Binding row, @Nullable Object from, @Nullable Object to) {
    boolean forward =
        to == null || (from != null && (object.isVariable() || !subject.isVariable()));
    PathWalk.Reach reach = reach(new Start(requireNonNull(forward ? from : to), forward));
    Object end = forward ? to : from;
    Iterator<Binding> rows;
    if (end == null) {
      rows = Iter.map(reach.keys(), key -> bind(row, forward ? object : subject, key));
    } else {
      rows = reach.contains(end) ? Iter.singletonIterator(row) : Collections.emptyIterator();
    }
    return Iter.map(rows, this::counted);
  }

  private Binding counted(Binding row) {
    graph.evaluation().reading().tick();
    plan.produced(1);
    return row;
  }

  private PathWalk.Reach reach(Start start) {
    if (recent.size() > REACHES_KEPT) {
      recent.clear();
    }
    return recent.computeIfAbsent(
        start,
        unused -> {
          plan.child(() -> "closures").produced(1);
          TermSet single = new TermSet();
          single.add(start.key);
          return walk.new Reach(closure, start.forward, single);
        });
  }

  private Iterator<Object> starts() {
    RoaringBitmap known = walk.starts(closure, true);
    if (known != null) {
      return Iterators.unmodifiableIterator(known.iterator());
    }
    List<Var> places = List.of(Var.alloc("s"), Var.alloc("o"));
    Triple any = Triple.create(places.get(0), Var.alloc("p"), places.get(1));
    Iterator<Object> terms =
        Iter.flatMap(
            graph.join(Iter.singletonIterator(BindingFactory.root()), List.of(any), List.of()),
            row -> Iter.map(places.iterator(), v -> Bindings.key(row, v, dictionary)));
    return Iter.filter(terms, new TermSet()::add);
  }

  private @Nullable Object valueOf(Node end, Binding row) {
    return end.isVariable()
        ? Bindings.key(row, Var.alloc(end), dictionary)
        : constants.computeIfAbsent(end, term -> Bindings.key(term, dictionary));
  }

  private Binding bind(Binding row, Node variable, Object key) {
    return Bindings.withKey(row, Var.alloc(variable), key, dictionary);
  }
}
