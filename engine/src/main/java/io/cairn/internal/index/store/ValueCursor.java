package io.cairn.internal.index.store;

import com.google.common.collect.Iterables;
import io.cairn.internal.index.format.Block;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.index.format.Positions;
import io.cairn.internal.index.format.ValueColumn;
import io.cairn.internal.rdf.value.IdList;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Reads the literals that one relation gives its subjects, fastest if those ascend. What it returns
 * stays valid when it moves on. For one thread at a time.
 */
public final class ValueCursor {
  private static final int[] NO_MEMBERS = {};

  private final int relation;
  private final PostingList list;
  private final ListCursor cursor;

  /** The members of the last block if each has one value, at its own index, and else none. */
  private int[] singles = NO_MEMBERS;

  private @Nullable ValueColumn singleValues;
  private int document;

  /** The index among them of the member after the last. */
  private int next;

  public ValueCursor(IndexView view, int relation) {
    this.relation = relation;
    this.list = view.list(Keys.values(relation));
    this.cursor = list.cursor();
  }

  int relation() {
    return relation;
  }

  /** Returns how many statements a subject has, over all graphs. */
  public int degree(int subject) {
    return cursor.degree(subject);
  }

  /**
   * Appends the ids of a subject's literals if they all lie in one block and one graph, so that
   * none is repeated, and that graph is wanted.
   *
   * @return false if they do not lie so; then nothing was appended
   */
  public boolean tryIds(int subject, IntPredicate graphs, IdList into) {
    int index = next;
    ValueColumn column = singleValues;
    if (column == null || index >= singles.length || singles[index] != subject) {
      return seekIds(subject, graphs, into);
    }
    next = index + 1;
    if (graphs.test(column.graph(index))) {
      into.add(column.id(index, document));
    }
    return true;
  }

  private boolean seekIds(int subject, IntPredicate graphs, IdList into) {
    int offset = cursor.offsetOf(subject);
    if (offset < 0) {
      return true;
    }
    Block block = cursor.block();
    if (!block.hasValues()) {
      return false;
    }
    ValueColumn column = block.values();
    singles = block.isOneToOne() ? block.members() : NO_MEMBERS;
    singleValues = column;
    document = cursor.document();
    next = offset + 1;
    int from = block.start(offset);
    int to = block.start(offset + 1);
    int graph = column.graph(from);
    for (int i = from + 1; i < to; i++) {
      if (column.graph(i) != graph) {
        return false;
      }
    }
    if (graphs.test(graph)) {
      for (int i = from; i < to; i++) {
        into.add(column.id(i, document));
      }
    }
    return true;
  }

  /** See {@link ListCursor#readRun}. */
  public int readRun(long[] subjects, int from, int to, IdList into, int[] ends) {
    return cursor.readRun(subjects, from, to, into, ends);
  }

  /** Returns a subject's statements in order. */
  public Iterable<Literal> literals(int subject) {
    return literalsFrom(subject, 0);
  }

  /** Returns a subject's statements in order, from a {@linkplain Literal#place place} on. */
  Iterable<Literal> literalsFrom(int subject, long place) {
    int offset = cursor.offsetOf(subject);
    if (offset < 0) {
      return List.of();
    }
    Block block = cursor.block();
    if (!block.isHub()) {
      return from(
          place,
          stretch(block.values(), cursor.document(), block.start(offset), block.start(offset + 1)));
    }
    int first = block.pageOf(place);
    List<Block.PageRef> rest = block.pages().subList(first + 1, block.pages().size());
    return Iterables.concat(
        from(place, page(block.pages().get(first))),
        Iterables.concat(Iterables.transform(rest, this::page)));
  }

  private List<Literal> page(Block.PageRef page) {
    DocumentAddress document = list.documentOf(page);
    ValueColumn column = document.values();
    return stretch(column, document.inView(), 0, column.size());
  }

  private List<Literal> stretch(ValueColumn column, int document, int from, int to) {
    return new AbstractList<>() {
      @Override
      public Literal get(int index) {
        return column.literal(relation, from + index, document);
      }

      @Override
      public int size() {
        return to - from;
      }
    };
  }

  private static List<Literal> from(long place, List<Literal> literals) {
    int low = 0;
    for (int high = place == 0 ? 0 : literals.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (literals.get(middle).place() < place) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low == 0 ? literals : literals.subList(low, literals.size());
  }

  /** Returns the statements, one for each graph, that give a subject exactly this literal. */
  public List<Literal> matching(int subject, Literal wanted) {
    return matching(subject, wanted, 0, Integer.MAX_VALUE);
  }

  /** Tells whether a subject has a literal in its graph. */
  public boolean has(int subject, Literal wanted) {
    return !matching(subject, wanted, wanted.graph(), wanted.graph()).isEmpty();
  }

  private List<Literal> matching(int subject, Literal wanted, int firstGraph, int lastGraph) {
    if (degree(subject) == 1) {
      // An inline literal has to be spelt out to be hashed, but not to be compared.
      Literal only = literals(subject).iterator().next();
      boolean inRange = only.graph() >= firstGraph && only.graph() <= lastGraph;
      return inRange && only.hasTermOf(wanted) ? List.of(only) : List.of();
    }
    List<Literal> found = new ArrayList<>();
    for (Literal next : literalsFrom(subject, Positions.of(wanted.hash(), firstGraph))) {
      if (next.place() > Positions.of(wanted.hash(), lastGraph)) {
        break;
      }
      if (next.hasTermOf(wanted)) {
        found.add(next);
      }
    }
    return found;
  }
}
