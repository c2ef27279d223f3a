package io.cairn.internal.query.watch;

import com.google.common.collect.BiMap;
import com.google.common.collect.HashBiMap;
import io.cairn.internal.facts.ChangedStatements;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.log.CommitDelta;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.index.store.IndexView;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;

/** The statements that one commit added or removed, in whatever graph. Threads may share it. */
final class CommitChanges {
  final List<Triple> statements;

  /** The same, by the numbers of the view after the commit. */
  private @Nullable ChangedStatements numbered;

  /** The individuals in them that the view no longer has, by numbers beyond those that it has. */
  private final BiMap<Node, Integer> gone = HashBiMap.create();

  CommitChanges(CommitDelta delta) {
    statements = delta.quads().stream().map(Quad::asTriple).toList();
  }

  /**
   * Returns the statements by their numbers in the view after the commit, which is always the same.
   */
  synchronized ChangedStatements numbered(IndexView after) {
    if (numbered == null) {
      Dictionary dictionary = new Dictionary(after);
      ChangedStatements changed = new ChangedStatements();
      for (Triple statement : statements) {
        changed.add(
            dictionary.number(statement.getPredicate()),
            number(statement.getSubject(), dictionary, after),
            number(statement.getObject(), dictionary, after));
      }
      numbered = changed;
    }
    return numbered;
  }

  private int number(Node term, Dictionary dictionary, IndexView after) {
    int number = dictionary.number(term);
    return number != Keys.ABSENT || term.isLiteral()
        ? number
        : gone.computeIfAbsent(term, unused -> after.numberLimit() + gone.size());
  }

  /** Returns the term of a number of the view, or of one that {@link #numbered} has given out. */
  synchronized Node term(int number, Dictionary dictionary) {
    Node known = gone.inverse().get(number);
    return known != null ? known : dictionary.node(number);
  }
}
