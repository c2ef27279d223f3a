package io.cairn.internal.query.sparql;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterators;
import com.google.common.collect.Sets;
import io.cairn.internal.facts.Attribute;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.Relation;
import io.cairn.internal.index.format.Keys;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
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
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Follows property paths from a set of terms to a set of terms, one relation expansion a step. */
final class PathWalk {
  private final Facts facts;
  private final ReadContext reading;
  private final Map<Node, Integer> relations = new HashMap<>();

  PathWalk(Facts facts) {
    this.facts = facts;
    this.reading = facts.reading();
  }

  /** Tells whether a path is standard SPARQL, all of whose links are stored relations. */
  static boolean canFollow(Path path, Predicate<Node> isComputed) {
    if (path instanceof P_Path0 link) {
      return !isComputed.test(link.getNode());
    }
    if (path instanceof P_Path2 both) {
      return canFollow(both.getLeft(), isComputed) && canFollow(both.getRight(), isComputed);
    }
    return path instanceof P_NegPropSet
        || ((path instanceof P_Inverse || isClosure(path))
            && canFollow(((P_Path1) path).getSubPath(), isComputed));
  }

  static boolean isClosure(Path path) {
    return path instanceof P_ZeroOrOne
        || path instanceof P_ZeroOrMore1
        || path instanceof P_OneOrMore1;
  }

  /** Tells whether a path leads from any term to itself. */
  static boolean mayBeEmpty(Path path) {
    if (path instanceof P_Seq both) {
      return mayBeEmpty(both.getLeft()) && mayBeEmpty(both.getRight());
    }
    if (path instanceof P_Alt either) {
      return mayBeEmpty(either.getLeft()) || mayBeEmpty(either.getRight());
    }
    return path instanceof P_ZeroOrOne
        || path instanceof P_ZeroOrMore1
        || (path instanceof P_Path1 one && mayBeEmpty(one.getSubPath()));
  }

  /** What a closure reaches, breadth first. A level is expanded only when it is needed. */
  final class Reach {
    private final P_Path1 closure;
    private final boolean forward;
    private final List<TermSet> levels = new ArrayList<>();
    private final TermSet seen = new TermSet();
    private TermSet frontier;

    Reach(P_Path1 closure, boolean forward, TermSet start) {
      this.closure = closure;
      this.forward = forward;
      this.frontier = start;
      if (!(closure instanceof P_OneOrMore1)) {
        levels.add(start);
        seen.addAll(start);
      }
    }

    private boolean grow() {
      if (frontier.size() == 0) {
        return false;
      }
      reading.tick();
      TermSet next = step(closure.getSubPath(), forward, frontier).minus(seen);
      levels.add(next);
      seen.addAll(next);
      frontier = closure instanceof P_ZeroOrOne ? new TermSet() : next;
      return true;
    }

    boolean contains(Object key) {
      while (!seen.contains(key)) {
        if (!grow()) {
          return false;
        }
      }
      return true;
    }

    Iterator<Object> keys() {
      return Iterators.concat(
          new AbstractIterator<Iterator<Object>>() {
            private int level;

            @Override
            protected @Nullable Iterator<Object> computeNext() {
              return level < levels.size() || grow() ? levels.get(level++).keys() : endOfData();
            }
          });
    }

    private TermSet all() {
      boolean growing = true;
      while (growing) {
        growing = grow();
      }
      return seen;
    }
  }

  private TermSet step(Path path, boolean forward, TermSet from) {
    if (path instanceof P_Inverse inverse) {
      return step(inverse.getSubPath(), !forward, from);
    }
    if (path instanceof P_Seq both) {
      return forward
          ? step(both.getRight(), true, step(both.getLeft(), true, from))
          : step(both.getLeft(), false, step(both.getRight(), false, from));
    }
    if (isClosure(path)) {
      return new Reach((P_Path1) path, forward, from).all();
    }
    TermSet reached = new TermSet();
    if (path instanceof P_Alt either) {
      reached.addAll(step(either.getLeft(), forward, from));
      reached.addAll(step(either.getRight(), forward, from));
    } else if (path instanceof P_Path0 link) {
      follow(numberOf(link.getNode()), forward == link.isForward(), from, reached);
    } else {
      P_NegPropSet excluded = (P_NegPropSet) path;
      followAllBut(excluded.getFwdNodes(), forward, from, reached);
      followAllBut(excluded.getBwdNodes(), !forward, from, reached);
    }
    return reached;
  }

  private void follow(int relation, boolean forward, TermSet from, TermSet reached) {
    if (relation == Keys.ABSENT) {
      return;
    }
    Relation edges = facts.relation(relation);
    reached.numbers().or((forward ? edges : edges.inverse()).expand(from.numbers()));
    Attribute attribute = facts.attribute(relation);
    if (attribute.size() > 0 && forward) {
      for (int subject : attribute.subjects().among(from.numbers())) {
        reading.tick();
        attribute.values(subject).forEach(reached::add);
      }
    } else if (attribute.size() > 0) {
      for (Node literal : Sets.filter(from.others(), Node::isLiteral)) {
        reading.tick();
        reached.numbers().or(attribute.subjects(literal).all());
      }
    }
  }

  private void followAllBut(List<Node> excluded, boolean forward, TermSet from, TermSet reached) {
    if (excluded.isEmpty()) {
      return;
    }
    RoaringBitmap others = new RoaringBitmap();
    for (int individual : from.numbers()) {
      reading.tick();
      others.or(forward ? facts.relationsFrom(individual) : facts.relationsTo(individual));
    }
    for (Node literal : Sets.filter(from.others(), term -> !forward && term.isLiteral())) {
      reading.tick();
      others.or(facts.relationsTo(literal));
    }
    excluded.forEach(iri -> others.remove(numberOf(iri)));
    for (int relation : others) {
      follow(relation, forward, from, reached);
    }
  }

  /** Returns at least the individuals where a path can start, or null if any term may do. */
  @Nullable RoaringBitmap starts(Path path, boolean forward) {
    if (mayBeEmpty(path) || path instanceof P_NegPropSet) {
      return null;
    }
    if (path instanceof P_Path1 one) {
      return starts(one.getSubPath(), forward != (path instanceof P_Inverse));
    }
    if (path instanceof P_Seq both) {
      return starts(forward ? both.getLeft() : both.getRight(), forward);
    }
    if (path instanceof P_Alt either) {
      RoaringBitmap left = starts(either.getLeft(), forward);
      RoaringBitmap right = starts(either.getRight(), forward);
      return left == null || right == null ? null : RoaringBitmap.or(left, right);
    }
    P_Path0 link = (P_Path0) path;
    int relation = numberOf(link.getNode());
    if (relation == Keys.ABSENT) {
      return new RoaringBitmap();
    }
    Relation edges = facts.relation(relation);
    Attribute attribute = facts.attribute(relation);
    if (forward == link.isForward()) {
      return RoaringBitmap.or(edges.sources().all(), attribute.subjects().all());
    }
    return attribute.size() > 0 ? null : edges.inverse().sources().all();
  }

  /** Tells whether a term is the subject or the object of any statement. */
  boolean occurs(Object key) {
    if (key instanceof Integer number) {
      return !facts.individuals().among(RoaringBitmap.bitmapOf(number)).isEmpty();
    }
    Node term = (Node) key;
    return term.isLiteral()
        && facts.relationsTo(term).stream()
            .anyMatch(relation -> !facts.attribute(relation).subjects(term).all().isEmpty());
  }

  private int numberOf(Node relation) {
    return relations.computeIfAbsent(relation, reading.dictionary()::number);
  }
}
