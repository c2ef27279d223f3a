package io.cairn;

import io.cairn.internal.search.SearchPage;
import io.cairn.internal.search.explore.Snippets;
import java.util.List;
import java.util.Optional;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;

/** One individual that a {@link Search} found. Immutable. */
public final class Hit {
  /** The chars of a snippet from {@code start} up to {@code end}. */
  public record Span(int start, int end) {}

  private final Node term;
  private final String label;
  private final double score;
  private final Snippets.@Nullable Excerpt excerpt;
  private final String explanation;

  Hit(SearchPage.Entry entry) {
    this.term = entry.term();
    this.label = entry.label();
    this.score = entry.score();
    this.excerpt = entry.excerpt();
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
    return excerpt == null ? "" : excerpt.text();
  }

  /** Returns the stretches of the snippet that matched, in order and apart. */
  public List<Span> highlights() {
    return excerpt == null
        ? List.of()
        : excerpt.marks().stream().map(mark -> new Span(mark[0], mark[1])).toList();
  }

  /** Returns the property whose value the snippet is from. */
  public Optional<Node> snippetProperty() {
    return Optional.ofNullable(excerpt).map(Snippets.Excerpt::property);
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
