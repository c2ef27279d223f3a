package io.cairn.internal.query.expr;

import io.cairn.internal.index.scratch.Longs;
import io.cairn.internal.index.scratch.Scratch;
import io.cairn.internal.rdf.value.Ids;
import io.cairn.internal.rdf.value.SortKey;
import io.cairn.internal.rdf.value.Value;

/** MIN, MAX or SAMPLE. */
final class Pick implements Reduction {
  private static final long SPOILED = -1;

  private final Arena arena;
  private final TermOrder order;
  private final int direction;
  private final Longs picked;

  /** The direction is -1 for the least, 1 for the greatest, and 0 for the first that is bound. */
  Pick(Arena arena, Scratch scratch, int direction) {
    this.arena = arena;
    this.order = new TermOrder(arena.terms());
    this.direction = direction;
    this.picked = new Longs(scratch);
  }

  @Override
  public void reserve(int groupCount) {
    picked.reserve(groupCount);
  }

  @Override
  public void add(long[] values, int[] groups, int count) {
    for (int row = 0; row < count; ) {
      int group = groups[row];
      long best = picked.get(group);
      for (; row < count && groups[row] == group; row++) {
        best = better(best, values[row]);
      }
      picked.set(group, best == SPOILED ? best : arena.lasting(best));
    }
  }

  private long better(long best, long value) {
    if (direction == 0) {
      return best != Ids.UNBOUND ? best : value;
    } else if (best == SPOILED || value == Ids.UNBOUND) {
      return SPOILED;
    }
    return best == Ids.UNBOUND || Integer.signum(compare(value, best)) == direction ? value : best;
  }

  private int compare(long one, long other) {
    if (!Arena.isOwn(one) && !Arena.isOwn(other)) {
      return order.compare(one, other);
    }
    Value first = value(one);
    Value second = value(other);
    // Most computed numbers are never printed.
    int byValue = first.space() == second.space() ? first.sortWithin(second) : 0;
    return byValue != 0
        ? byValue
        : new SortKey(first, arena.bytes(one)).compareTo(new SortKey(second, arena.bytes(other)));
  }

  private Value value(long id) {
    return Arena.isOwn(id) ? arena.value(id) : order.key(id).value();
  }

  @Override
  public long result(int group) {
    long best = picked.get(group);
    return best == SPOILED ? Ids.UNBOUND : best;
  }
}
