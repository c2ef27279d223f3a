package io.cairn.internal.facts.text;

import java.util.List;
import java.util.Locale;

/** How a score came about. */
public record Explanation(double score, String reason, List<Explanation> parts) {
  public static Explanation of(double score, String reason) {
    return new Explanation(score, reason, List.of());
  }

  /** Returns one line for each step, with the parts indented. */
  public String render() {
    StringBuilder lines = new StringBuilder(String.format(Locale.ROOT, "%.4f %s\n", score, reason));
    parts.forEach(part -> lines.append(part.render().indent(2)));
    return lines.toString();
  }
}
