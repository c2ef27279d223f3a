package io.cairn.internal.query.eval;

import com.google.common.base.Ascii;
import com.google.common.base.Strings;
import com.google.common.collect.Lists;
import io.cairn.internal.facts.Extent;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * What a query did, for {@code explain}: a tree of steps, each with the size that was expected, the
 * size that came out, and the time that it took with the steps below it. A step that runs many
 * times, once for each batch of rows, is one node with the sums. {@link #OFF} records nothing and
 * costs nothing.
 */
public final class Plan {
  public static final Plan OFF = new Plan();

  private static final int MAX_LABEL_WIDTH = 100;
  private static final int MAX_LABEL_LENGTH = 400;

  /** Beyond so many steps under one, those with the same label become one. */
  private static final int MAX_CHILDREN = 64;

  private final String label;
  private final List<Plan> children = new ArrayList<>();
  private long estimated = -1;
  private long actual = -1;
  private long nanos = -1;

  public Plan() {
    this("");
  }

  private Plan(String label) {
    this.label = label;
  }

  /** Adds a step below this one. */
  public Plan child(Supplier<String> name) {
    if (this == OFF) {
      return OFF;
    }
    Plan child = new Plan(name.get());
    for (Plan known : children.size() < MAX_CHILDREN ? List.<Plan>of() : Lists.reverse(children)) {
      if (known.label.equals(child.label)) {
        return known;
      }
    }
    children.add(child);
    return child;
  }

  /** Does some of this step's work. */
  public <T extends @Nullable Object> T timed(Supplier<T> work) {
    long start = System.nanoTime();
    T result = work.get();
    nanos = Math.max(0, nanos) + System.nanoTime() - start;
    return result;
  }

  /** Notes the estimate of a step's first run. */
  public void expect(double size) {
    if (this != OFF && estimated < 0) {
      estimated = (long) Math.ceil(size);
    }
  }

  public void produced(long size) {
    if (this != OFF) {
      actual = Math.max(0, actual) + size;
    }
  }

  /** Returns an extent whose sizes go to this node. */
  public Extent watching(Extent extent) {
    if (this == OFF) {
      return extent;
    }
    expect((double) extent.estimate());
    return new Observed(extent, members -> produced(members.getLongCardinality()));
  }

  /** An extent that shows each set which it yields to an observer. */
  public record Observed(Extent extent, Consumer<RoaringBitmap> observer) implements Extent {
    @Override
    public long estimate() {
      return extent.estimate();
    }

    @Override
    public RoaringBitmap all() {
      return shown(extent.all());
    }

    @Override
    public RoaringBitmap among(RoaringBitmap candidates) {
      return shown(extent.among(candidates));
    }

    @Override
    public boolean isBuilt() {
      return extent.isBuilt();
    }

    private RoaringBitmap shown(RoaringBitmap members) {
      observer.accept(members);
      return members;
    }
  }

  /** Returns the tree as a table. A dash stands for a step that was never needed. */
  public String render() {
    List<List<String>> lines =
        new ArrayList<>(List.of(List.of("step", "estimated", "actual", "ms")));
    addLines(lines, "");
    int width = lines.stream().mapToInt(line -> line.get(0).length()).max().orElseThrow();
    StringBuilder table = new StringBuilder();
    for (List<String> line : lines) {
      String step = Strings.padEnd(line.get(0), Math.min(width, MAX_LABEL_WIDTH), ' ');
      table
          .append(
              "%s %12s %12s %10s"
                  .formatted(step, line.get(1), line.get(2), line.get(3))
                  .stripTrailing())
          .append('\n');
    }
    return table.toString();
  }

  private void addLines(List<List<String>> lines, String indent) {
    for (Plan child : children) {
      String actualSize = child.actual < 0 && child.estimated >= 0 ? "-" : size(child.actual);
      String time = child.nanos < 0 ? "" : String.format(Locale.ROOT, "%,.2f", child.nanos / 1e6);
      lines.add(
          List.of(
              indent + Ascii.truncate(child.label, MAX_LABEL_LENGTH, "…"),
              size(child.estimated),
              actualSize,
              time));
      child.addLines(lines, indent + "  ");
    }
  }

  private static String size(long size) {
    return size < 0 ? "" : String.format(Locale.ROOT, "%,d", size);
  }
}
