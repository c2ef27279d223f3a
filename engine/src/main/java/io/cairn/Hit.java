package io.cairn;

import io.cairn.internal.search.SearchPage;
import io.cairn.internal.search.explore.Snippets;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.jena.graph.Node;

/** One individual that a {@link Search} found. Immutable. */
public final class Hit {
  /** The chars of a snippet from {@code start} up to {@code end}. */
  public record Span(int start, int end) {}

  private final Node term;
  private final String label;
  private final double score;
  private final Supplier<Optional<Snippets.Excerpt>> excerpt;
  private final String reason;
  private final String explanation;

  Hit(SearchPage.Entry entry) {
    this.term = entry.term();
    this.label = entry.label();
    this.score = entry.score();
    this.excerpt = entry.excerpt();
    this.reason = entry.reason();
    this.explanation = entry.explanation();
  }

  /** Returns the individual. */
  public Node term() {
    return term;
  }

  /** Returns its {@linkplain Snapshot#label label}. */
  public String label() {
    return label;
  }

  /** Returns its score, from 0 to 1. A query with no text gives 1, or just the link prior. */
  public double score() {
    return score;
  }

  /** Returns a passage of one value as plain text, which is empty if the individual has none. */
  public String snippet() {
    return excerpt.get().map(Snippets.Excerpt::text).orElse("");
  }

  /** Returns the stretches of the snippet that matched, in order and apart. */
  public List<Span> highlights() {
    return excerpt.get().stream()
        .flatMap(found -> found.marks().stream())
        .map(mark -> new Span(mark[0], mark[1]))
        .toList();
  }

  /** Returns the property whose value the snippet is from. */
  public Optional<Node> snippetProperty() {
    return excerpt.get().map(Snippets.Excerpt::property);
  }

  /**
   * Returns why it is only {@linkplain Results#close close}, such as {@code lacks "comedy"}. For a
   * hit it is empty.
   */
  public String reason() {
    return reason;
  }

  /** Returns lines that say how the score came about; none unless the search asked for them. */
  public String explanation() {
    return explanation;
  }

  @Override
  public String toString() {
    return term + " " + score;
  }
}
