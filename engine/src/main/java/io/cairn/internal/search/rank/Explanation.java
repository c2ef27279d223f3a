package io.cairn.internal.search.rank;

import java.util.List;
import java.util.Locale;

/** How a score came about. */
public record Explanation(double score, String reason, List<Explanation> parts) {
  public static Explanation of(double score, String reason) {
    return new Explanation(score, reason, List.of());
  }

  static Explanation sum(String reason, List<Explanation> parts) {
    return new Explanation(
        parts.stream().mapToDouble(Explanation::score).sum(), reason + ", the sum of", parts);
  }

  Explanation times(double factor) {
    return new Explanation(
        factor * score, String.format(Locale.ROOT, "%.0f%% of", 100 * factor), List.of(this));
  }

  /** Returns one line for each step, with the parts indented. */
  public String render() {
    StringBuilder lines = new StringBuilder(String.format(Locale.ROOT, "%.4f %s\n", score, reason));
    parts.forEach(part -> lines.append(part.render().indent(2)));
    return lines.toString();
  }
}
