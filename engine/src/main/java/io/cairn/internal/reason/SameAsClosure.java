package io.cairn.internal.reason;

import io.cairn.internal.facts.Attribute;
import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Extents;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.Relation;
import io.cairn.internal.index.store.Neighbours;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.jena.graph.Node;
import org.apache.jena.vocabulary.OWL2;
import org.roaringbitmap.RoaringBitmap;

/**
 * Works out which individuals are the same: YARS2's object consolidation, as a relation and not as
 * a rewriting of the data, so that a merge ends when its statement goes.
 */
final class SameAsClosure {
  /** A union-find forest over those that are the same as something. */
  private final Map<Integer, Integer> parents = new HashMap<>();

  private boolean changed;

  private SameAsClosure() {}

  /**
   * Returns the pairs that are the same.
   *
   * @param assuming gives what is entailed if just these are the same
   */
  static PairTable find(RuleProgram program, Function<PairTable, Facts> assuming) {
    SameAsClosure aliases = new SameAsClosure();
    Facts facts = assuming.apply(aliases.pairs());
    Relation stated = facts.relation(program.number(OWL2.sameAs.asNode(), facts.reading()));
    for (int subject : stated.sources().all()) {
      facts.reading().tick();
      aliases.mergeAll(subject, stated.targets(subject));
    }
    // A merge can make two values of a key the same, and so lead to another.
    do {
      aliases.changed = false;
      facts = assuming.apply(aliases.pairs());
      for (Node key : program.vocabulary.rules().inverseFunctional()) {
        aliases.mergeByKey(facts, program.number(key, facts.reading()));
      }
    } while (aliases.changed);
    return aliases.pairs();
  }

  /** Returns a set together with all that are the same as one of its members. */
  static Extent lift(Extent members, Relation same) {
    return same.size() == 0 ? members : Extents.or(List.of(members, Extents.some(same, members)));
  }

  private void mergeByKey(Facts facts, int key) {
    Relation holders = facts.relation(key).inverse();
    for (int value : holders.sources().all()) {
      facts.reading().tick();
      Neighbours sharing = holders.targets(value);
      if (sharing.size() > 1) {
        mergeAll(sharing.get(0), sharing);
      }
    }
    Attribute literals = facts.attribute(key);
    Map<Node, Integer> firstHolders = new HashMap<>();
    for (int subject : literals.subjects().all()) {
      facts.reading().tick();
      for (Node value : literals.values(subject)) {
        Integer first = firstHolders.putIfAbsent(value, subject);
        if (first != null) {
          merge(first, subject);
        }
      }
    }
  }

  private void mergeAll(int one, Neighbours others) {
    for (int i = 0; i < others.size(); i++) {
      merge(one, others.get(i));
    }
  }

  private void merge(int one, int other) {
    int root = root(one);
    int otherRoot = root(other);
    parents.put(Math.max(root, otherRoot), Math.min(root, otherRoot));
    changed |= root != otherRoot;
  }

  private int root(int individual) {
    int at = individual;
    for (int parent; (parent = parents.computeIfAbsent(at, self -> self)) != at; at = parent) {
      parents.put(at, parents.getOrDefault(parent, parent));
    }
    return at;
  }

  private PairTable pairs() {
    Map<Integer, RoaringBitmap> classes = new HashMap<>();
    for (int individual : List.copyOf(parents.keySet())) {
      classes.computeIfAbsent(root(individual), unused -> new RoaringBitmap()).add(individual);
    }
    Map<Integer, Neighbours> same = new HashMap<>();
    for (RoaringBitmap members : classes.values()) {
      Neighbours list = Neighbours.of(members);
      members.forEach((int member) -> same.put(member, list));
    }
    return PairTable.symmetric(same);
  }
}
