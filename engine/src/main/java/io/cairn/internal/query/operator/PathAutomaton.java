package io.cairn.internal.query.operator;

import io.cairn.internal.query.batch.Slots;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.path.P_Alt;
import org.apache.jena.sparql.path.P_Inverse;
import org.apache.jena.sparql.path.P_NegPropSet;
import org.apache.jena.sparql.path.P_OneOrMore1;
import org.apache.jena.sparql.path.P_Path0;
import org.apache.jena.sparql.path.P_Path1;
import org.apache.jena.sparql.path.P_Path2;
import org.apache.jena.sparql.path.P_Seq;
import org.apache.jena.sparql.path.P_ZeroOrMore1;
import org.apache.jena.sparql.path.P_ZeroOrOne;
import org.apache.jena.sparql.path.Path;

/**
 * A property path as an automaton, by Glushkov's construction: a state for each link in the path,
 * which is entered by following that link.
 */
public final class PathAutomaton {
  /**
   * One relation or, if {@code excludes}, any relation but some; from subject to object, or back.
   */
  record Link(List<Node> relations, boolean excludes, boolean forward) {}

  /**
   * The states in which a part of the path can begin and end, and whether it may have no length.
   */
  private record Part(BitSet first, BitSet last, boolean mayBeEmpty) {}

  final List<Link> links = new ArrayList<>();

  /** The states that may come after each. */
  final List<BitSet> follow = new ArrayList<>();

  final BitSet first;
  final BitSet last;
  final boolean mayBeEmpty;

  /** Makes the automaton of a path, or of its inverse. */
  PathAutomaton(Path path, boolean forward) {
    Part whole = add(path, forward);
    this.first = whole.first;
    this.last = whole.last;
    this.mayBeEmpty = whole.mayBeEmpty;
  }

  /**
   * Tells whether a path has the form {@code p?}, {@code p*} or {@code p+}, and is all standard
   * SPARQL over stored relations.
   */
  public static boolean canFollow(Path path, Predicate<Node> isComputed) {
    return isClosure(path) && isStandard(path, isComputed);
  }

  private static boolean isStandard(Path path, Predicate<Node> isComputed) {
    if (path instanceof P_Path0 link) {
      return !isComputed.test(link.getNode());
    }
    if (path instanceof P_Path2 both) {
      return isStandard(both.getLeft(), isComputed) && isStandard(both.getRight(), isComputed);
    }
    return path instanceof P_NegPropSet
        || ((path instanceof P_Inverse || isClosure(path))
            && isStandard(((P_Path1) path).getSubPath(), isComputed));
  }

  private static boolean isClosure(Path path) {
    return path instanceof P_ZeroOrOne
        || path instanceof P_ZeroOrMore1
        || path instanceof P_OneOrMore1;
  }

  private Part add(Path path, boolean forward) {
    if (path instanceof P_Path0 link) {
      return state(new Link(List.of(link.getNode()), false, forward == link.isForward()));
    }
    if (path instanceof P_Inverse inverse) {
      return add(inverse.getSubPath(), !forward);
    }
    if (path instanceof P_Alt either) {
      return either(add(either.getLeft(), forward), add(either.getRight(), forward));
    }
    if (path instanceof P_Seq both) {
      Part left = add(both.getLeft(), forward);
      Part right = add(both.getRight(), forward);
      return forward ? then(left, right) : then(right, left);
    }
    if (path instanceof P_NegPropSet set) {
      return either(anyBut(set.getFwdNodes(), forward), anyBut(set.getBwdNodes(), !forward));
    }
    Part inner = add(((P_Path1) path).getSubPath(), forward);
    if (!(path instanceof P_ZeroOrOne)) {
      connect(inner, inner);
    }
    return new Part(inner.first, inner.last, inner.mayBeEmpty || !(path instanceof P_OneOrMore1));
  }

  private Part anyBut(List<Node> excluded, boolean forward) {
    return excluded.isEmpty()
        ? new Part(new BitSet(), new BitSet(), false)
        : state(new Link(excluded, true, forward));
  }

  private Part state(Link link) {
    BitSet only = Slots.of(links.size());
    links.add(link);
    follow.add(new BitSet());
    return new Part(only, only, false);
  }

  private static Part either(Part one, Part other) {
    return new Part(
        Slots.union(one.first, other.first),
        Slots.union(one.last, other.last),
        one.mayBeEmpty || other.mayBeEmpty);
  }

  private Part then(Part before, Part after) {
    connect(before, after);
    return new Part(
        before.mayBeEmpty ? Slots.union(before.first, after.first) : before.first,
        after.mayBeEmpty ? Slots.union(before.last, after.last) : after.last,
        before.mayBeEmpty && after.mayBeEmpty);
  }

  private void connect(Part before, Part after) {
    before.last.stream().forEach(state -> follow.get(state).or(after.first));
  }
}
