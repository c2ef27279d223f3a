package io.cairn.internal.query.watch;

import io.cairn.internal.index.ontology.Role;
import java.util.List;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.jspecify.annotations.Nullable;

/** One place at which a query reads the index. */
sealed interface Read {
  /** Returns the variable that every row binds which a change here can affect, if there is one. */
  @Nullable Var anchor();

  /**
   * A triple pattern, with {@link Node#ANY} for its variables.
   *
   * @param byObject whether the anchor is its object, and not its subject
   * @param inNamedGraphs whether the query names the graphs that it is asked of
   */
  record Pattern(@Nullable Var anchor, Triple triple, boolean byObject, boolean inNamedGraphs)
      implements Read {}

  /**
   * A property path.
   *
   * @param steps its links, as they are taken from the anchor
   * @param matchesAnyNode whether it may have no link at all, between two variables
   */
  record Walk(@Nullable Var anchor, Set<Role> steps, boolean matchesAnyNode, boolean inNamedGraphs)
      implements Read {}

  /**
   * A search with no score, for the anchor's own text.
   *
   * @param words some words of which a text must gain or lose one to count, or null if none are
   *     known
   * @param properties the only ones whose asserted values count, if it names any
   */
  record Words(@Nullable Var anchor, @Nullable Set<String> words, List<Node> properties)
      implements Read {}

  /** What any change may affect anywhere, such as a score. */
  record Unknown() implements Read {
    @Override
    public @Nullable Var anchor() {
      return null;
    }
  }
}
