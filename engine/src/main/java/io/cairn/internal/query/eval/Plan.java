package io.cairn.internal.query.eval;

import com.google.common.base.Strings;
import io.cairn.internal.facts.Extent;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.roaringbitmap.RoaringBitmap;

/**
 * What the evaluator did, for {@code explain}: a tree of steps, each with the size that was
 * expected and the size that came out. A step that runs many times, once for each batch of rows, is
 * one node with the sums. {@link #OFF} records nothing and costs nothing.
 */
public final class Plan {
  public static final Plan OFF = new Plan();

  private static final int MAX_LABEL_WIDTH = 100;

  private final String label;
  private final List<Plan> children = new ArrayList<>();
  private long estimated = -1;
  private long actual = -1;

  public Plan() {
    this("");
  }

  private Plan(String label) {
    this.label = label;
  }

  /** Returns the step with a label, which is added unless it has run before. */
  public Plan child(Supplier<String> name) {
    if (this == OFF) {
      return OFF;
    }
    String wanted = name.get();
    return children.stream()
        .filter(child -> child.label.equals(wanted))
        .findFirst()
        .orElseGet(() -> newChild(name));
  }

  Plan newChild(Supplier<String> name) {
    if (this == OFF) {
      return OFF;
    }
    Plan child = new Plan(name.get());
    children.add(child);
    return child;
  }

  /** Notes the estimate of a step's first run. */
  void expect(double size) {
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
  Extent watching(Extent extent) {
    if (this == OFF) {
      return extent;
    }
    expect((double) extent.estimate());
    return new Observed(extent, members -> produced(members.getLongCardinality()));
  }

  /** An extent that shows each set which it yields to an observer. */
  record Observed(Extent extent, Consumer<RoaringBitmap> observer) implements Extent {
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
    List<List<String>> lines = new ArrayList<>(List.of(List.of("step", "estimated", "actual")));
    addLines(lines, "");
    int width = lines.stream().mapToInt(line -> line.get(0).length()).max().orElseThrow();
    StringBuilder table = new StringBuilder();
    for (List<String> line : lines) {
      String step = Strings.padEnd(line.get(0), Math.min(width, MAX_LABEL_WIDTH), ' ');
      table
          .append("%s %12s %12s".formatted(step, line.get(1), line.get(2)).stripTrailing())
          .append('\n');
    }
    return table.toString();
  }

  private void addLines(List<List<String>> lines, String indent) {
    for (Plan child : children) {
      String actualSize = child.actual < 0 && child.estimated >= 0 ? "-" : size(child.actual);
      lines.add(List.of(indent + child.label, size(child.estimated), actualSize));
      child.addLines(lines, indent + "  ");
    }
  }

  private static String size(long size) {
    return size < 0 ? "" : String.format(Locale.ROOT, "%,d", size);
  }
}
