package io.cairn;

import io.cairn.internal.facts.text.TextConcept;
import io.cairn.internal.search.connect.PathFinder;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;

/**
 * A request for paths and their templates. Immutable.
 *
 * <p>A path leads from subjects to objects and meets no term twice. It is full: it cannot be made
 * longer at either end, or it has as many statements as the depth allows.
 */
public final class PathQuery {
  final Consumer<PathFinder> lookup;
  final int limit;
  final int depth;
  final int work;

  private PathQuery(Consumer<PathFinder> lookup, int limit, int depth, int work) {
    this.lookup = lookup;
    this.limit = limit;
    this.depth = depth;
    this.work = work;
  }

  private static PathQuery of(Consumer<PathFinder> lookup) {
    return new PathQuery(lookup, 10, 4, ConnectionQuery.DEFAULT_WORK);
  }

  /** Asks for all full paths. */
  public static PathQuery all() {
    return of(PathFinder::all);
  }

  /**
   * Asks for the paths whose last statement matches: in its value, in the local name of its object,
   * or in the name of its relation. They are full at their start only.
   */
  public static PathQuery endingAt(Text keyword) {
    TextConcept text = keyword.concept;
    return of(finder -> finder.endingAt(text));
  }

  /** Asks for the full paths that have an individual or a literal, perhaps at an end. */
  public static PathQuery through(Node term) {
    return crossing(List.of(term), List.of());
  }

  /** Asks for the other full paths that share an individual or a literal with a path. */
  public static PathQuery crossing(List<Triple> path) {
    return crossing(
        path.stream().flatMap(step -> Stream.of(step.getSubject(), step.getObject())).toList(),
        List.copyOf(path));
  }

  private static PathQuery crossing(List<Node> terms, List<Triple> path) {
    return of(finder -> finder.through(terms, path));
  }

  /** Sets the most paths, and the most templates, that are returned. The default is 10. */
  public PathQuery withLimit(int most) {
    return new PathQuery(lookup, Search.notNegative(most, "limit"), depth, work);
  }

  /** Sets the most statements of a path, at most 64. The default is 4. */
  public PathQuery withDepth(int statements) {
    return new PathQuery(lookup, limit, ConnectionQuery.checkDepth(statements), work);
  }

  /** Sets how many statements may be followed. The default is a million. */
  public PathQuery withWork(int statements) {
    return new PathQuery(lookup, limit, depth, Search.notNegative(statements, "work"));
  }
}
