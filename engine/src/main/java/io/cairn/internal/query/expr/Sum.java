package io.cairn.internal.query.expr;

import static java.util.Objects.requireNonNull;

import io.cairn.internal.index.scratch.Longs;
import io.cairn.internal.index.scratch.Scratch;
import io.cairn.internal.rdf.value.Arithmetic;
import io.cairn.internal.rdf.value.Ids;
import io.cairn.internal.rdf.value.InlineNumbers;
import io.cairn.internal.rdf.value.Numeric;
import java.math.BigDecimal;
import org.apache.lucene.util.BytesRef;

/** SUM or AVG, which add from left to right as + does. */
final class Sum implements Reduction {
  /**
   * A group has three longs: its count, its form, and its total. The form is one of these, or else
   * one more than the scale of a decimal whose digits are the total.
   */
  private static final long INTEGER = 0;

  private static final long FLOAT = -1;
  private static final long DOUBLE = -2;

  /** The total of these says where the number is in {@link #large}. */
  private static final long LARGE_INTEGER = -3;

  private static final long LARGE_DECIMAL = -4;
  private static final long SPOILED = -5;

  private final Arena arena;
  private final boolean averages;
  private final Longs groups;
  private final LargeDecimals large;

  /** The state of the group in hand. */
  private long form;

  private long total;

  Sum(Arena arena, Scratch scratch, boolean averages) {
    this.arena = arena;
    this.averages = averages;
    this.groups = new Longs(scratch);
    this.large = new LargeDecimals(scratch);
  }

  @Override
  public void reserve(int groupCount) {
    groups.reserve(3L * groupCount);
  }

  @Override
  public void add(long[] values, int[] numbers, int count) {
    for (int row = 0; row < count; ) {
      int group = numbers[row];
      int first = row;
      load(group);
      for (; row < count && numbers[row] == group; row++) {
        long id = values[row];
        if (form == INTEGER && InlineNumbers.isXsdInteger(id) && Math.abs(total) < 1L << 62) {
          total += InlineNumbers.digits(id);
        } else if (form != SPOILED && !addQuickly(id)) {
          addSlowly(id);
        }
      }
      groups.set(3L * group, groups.get(3L * group) + row - first);
      groups.set(3L * group + 1, form);
      groups.set(3L * group + 2, total);
    }
  }

  private void load(int group) {
    form = groups.get(3L * group + 1);
    total = groups.get(3L * group + 2);
  }

  private boolean addQuickly(long id) {
    Numeric.Kind kind = arena.numberKind(id);
    if (kind == null) {
      return false;
    }
    if (form == FLOAT || form == DOUBLE || (form == INTEGER && total == 0 && !kind.isExact())) {
      Numeric.Kind common = form == DOUBLE ? Numeric.Kind.DOUBLE : kind.with(Numeric.Kind.FLOAT);
      setFloating(common, Double.longBitsToDouble(total) + arena.promoted(id, common));
      return true;
    } else if (form < INTEGER || !kind.isExact() || Arena.isOwn(id)) {
      return false;
    }
    int scale = Math.max(scale(), InlineNumbers.scale(id));
    long before = InlineNumbers.shift(total, scale - scale());
    long added = InlineNumbers.shift(InlineNumbers.digits(id), scale - InlineNumbers.scale(id));
    if (before == Long.MIN_VALUE || added == Long.MIN_VALUE) {
      return false;
    }
    total = before + added;
    form = form == INTEGER && kind == Numeric.Kind.INTEGER ? INTEGER : scale + 1;
    return true;
  }

  private int scale() {
    return (int) Math.max(0, form - 1);
  }

  private void setFloating(Numeric.Kind kind, double value) {
    form = kind == Numeric.Kind.FLOAT ? FLOAT : DOUBLE;
    total = Double.doubleToRawLongBits(kind == Numeric.Kind.FLOAT ? (float) value : value);
  }

  private void addSlowly(long id) {
    arena.tick();
    if (id == Ids.UNBOUND || !(arena.value(id) instanceof Numeric number)) {
      form = SPOILED;
      return;
    }
    Numeric sum = requireNonNull(Arithmetic.ADD.apply(total(), number));
    BigDecimal exact = sum.exactValue();
    boolean isInteger = sum.kind() == Numeric.Kind.INTEGER;
    boolean wasLarge = form == LARGE_INTEGER || form == LARGE_DECIMAL;
    if (!sum.kind().isExact()) {
      setFloating(sum.kind(), sum.as(sum.kind()));
    } else if (!wasLarge && exact.precision() <= 18) {
      form = isInteger ? INTEGER : exact.scale() + 1;
      total = exact.unscaledValue().longValue();
    } else {
      form = isInteger ? LARGE_INTEGER : LARGE_DECIMAL;
      total = wasLarge ? large.replace(total, exact) : large.add(exact);
    }
  }

  private Numeric total() {
    if (form == FLOAT || form == DOUBLE) {
      return Numeric.floating(
          form == FLOAT ? Numeric.Kind.FLOAT : Numeric.Kind.DOUBLE, Double.longBitsToDouble(total));
    }
    return Numeric.exact(
        form == INTEGER || form == LARGE_INTEGER ? Numeric.Kind.INTEGER : Numeric.Kind.DECIMAL,
        form < INTEGER ? large.get(total) : BigDecimal.valueOf(total, scale()));
  }

  @Override
  public long result(int group) {
    load(group);
    long count = groups.get(3L * group);
    if (form == SPOILED) {
      return Ids.UNBOUND;
    }
    long inline = form == INTEGER && !averages ? InlineNumbers.ofInteger(total) : Ids.UNBOUND;
    if (inline != Ids.UNBOUND) {
      return inline;
    }
    Numeric result = total();
    if (averages && count > 0) {
      result =
          requireNonNull(
              Arithmetic.DIVIDE.apply(
                  result, Numeric.exact(Numeric.Kind.INTEGER, BigDecimal.valueOf(count))));
    }
    return arena.terms().id(new BytesRef(result.term()));
  }
}
