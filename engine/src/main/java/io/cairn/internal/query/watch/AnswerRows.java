package io.cairn.internal.query.watch;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.SetMultimap;
import io.cairn.AnswerChange;
import io.cairn.CairnException;
import io.cairn.internal.index.log.CommitId;
import io.cairn.internal.runtime.MemoryBudget;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.jspecify.annotations.Nullable;

/**
 * The current answer of a standing query, by the values of its anchors. For one thread at a time.
 */
final class AnswerRows {
  /** About how much heap a row takes, and each of its cells and of its anchors beside that. */
  private static final int ROW_BYTES = 120;

  private static final int CELL_BYTES = 48;
  private static final int ANCHOR_BYTES = 180;

  /** Runs an algebra expression. */
  interface Solver {
    void solve(Op op, Consumer<Binding> visitor);
  }

  private final QueryShape shape;
  private final List<Var> cells;

  /** In a row, null is an unbound variable. */
  private final Multiset<List<@Nullable Node>> rows = HashMultiset.create();

  private final Map<Var, SetMultimap<Node, List<@Nullable Node>>> byAnchor = new HashMap<>();

  /** For {@code DISTINCT}: how many rows there are behind each one that is shown. */
  private final Multiset<List<@Nullable Node>> shown = HashMultiset.create();

  private long claimed;

  AnswerRows(QueryShape shape) {
    this.shape = shape;
    this.cells = shape.cells();
    shape.anchors.forEach(anchor -> byAnchor.put(anchor, HashMultimap.create(16, 1)));
  }

  int size() {
    return rows.size();
  }

  /**
   * Works out some rows anew, and returns the difference.
   *
   * @param suspects for some anchors, the values whose rows may have changed; or null for all rows
   */
  AnswerChange refresh(
      @Nullable Map<Var, Set<Node>> suspects,
      Solver solver,
      CommitId commit,
      AnswerChange.Kind kind) {
    NetRows<List<@Nullable Node>> net = new NetRows<>();
    if (suspects == null) {
      List.copyOf(rows.elementSet()).forEach(row -> remove(row, net));
      solver.solve(shape.whole(), solution -> add(solution, net));
    } else {
      suspects.forEach(
          (anchor, values) -> {
            SetMultimap<Node, List<@Nullable Node>> index = requireNonNull(byAnchor.get(anchor));
            values.forEach(value -> List.copyOf(index.get(value)).forEach(row -> remove(row, net)));
          });
      Map<Var, Set<Node>> done = new HashMap<>();
      suspects.forEach(
          (anchor, values) -> {
            solver.solve(
                shape.restricted(anchor, values),
                solution -> {
                  if (done.entrySet().stream()
                      .noneMatch(
                          other -> other.getValue().contains(solution.get(other.getKey())))) {
                    add(solution, net);
                  }
                });
            done.put(anchor, values);
          });
    }
    if (shape.isDistinct) {
      net.counts().replaceAll(this::distinctly);
    }
    return net.toChange(commit, kind, this::binding);
  }

  /** Returns 1 if a row is now shown and was not, and -1 if it is the other way round. */
  private int distinctly(List<@Nullable Node> row, int change) {
    int before = shown.setCount(row, shown.count(row) + change);
    return Integer.signum(before + change) - Integer.signum(before);
  }

  private void add(Binding solution, NetRows<List<@Nullable Node>> net) {
    @Nullable Node[] terms = new Node[cells.size()];
    for (int i = 0; i < terms.length; i++) {
      terms[i] = solution.get(cells.get(i));
    }
    List<@Nullable Node> row = Arrays.asList(terms);
    if (!MemoryBudget.STANDING.claim(rows.contains(row) ? CELL_BYTES : bytesOf(row), claimed)) {
      throw new CairnException(
          CairnException.Kind.QUERY,
          "the answers of standing queries need more than a quarter of the heap: narrow this one, or give Java more memory");
    }
    boolean isNew = rows.add(row, 1) == 0;
    claimed += isNew ? bytesOf(row) : CELL_BYTES;
    if (isNew) {
      byAnchor.forEach((anchor, index) -> index.put(solution.get(anchor), row));
    }
    net.add(row.subList(0, shape.columns.size()), 1);
  }

  private void remove(List<@Nullable Node> row, NetRows<List<@Nullable Node>> net) {
    int count = rows.setCount(row, 0);
    byAnchor.forEach((anchor, index) -> index.remove(row.get(cells.indexOf(anchor)), row));
    net.add(row.subList(0, shape.columns.size()), -count);
    release(bytesOf(row) + (count - 1L) * CELL_BYTES);
  }

  private long bytesOf(List<@Nullable Node> row) {
    long bytes = ROW_BYTES + (long) ANCHOR_BYTES * byAnchor.size();
    for (Node term : row) {
      bytes +=
          CELL_BYTES
              + (term == null
                  ? 0
                  : term.isLiteral()
                      ? term.getLiteralLexicalForm().length()
                      : term.isURI() ? term.getURI().length() : 0);
    }
    return bytes;
  }

  private Binding binding(List<@Nullable Node> row) {
    BindingBuilder builder = Binding.builder();
    for (int i = 0; i < row.size(); i++) {
      if (row.get(i) != null) {
        builder.add(cells.get(i), row.get(i));
      }
    }
    return builder.build();
  }

  private void release(long bytes) {
    claimed -= bytes;
    MemoryBudget.STANDING.giveBack(bytes);
  }

  void clear() {
    rows.clear();
    byAnchor.values().forEach(SetMultimap::clear);
    shown.clear();
    release(claimed);
  }
}
