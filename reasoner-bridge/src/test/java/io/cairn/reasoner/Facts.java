package io.cairn.reasoner;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.vocabulary.OWL2;
import org.apache.jena.vocabulary.RDF;

/** A set of statements that a naive fixpoint adds to. */
final class Facts {
  private static final Node SAME_AS = OWL2.sameAs.asNode();

  private final Set<Triple> all = new HashSet<>();
  private final SetMultimap<List<Object>, Node> neighbours = HashMultimap.create();
  private final Set<Node> individuals = new HashSet<>();

  Facts(Collection<Triple> statements) {
    statements.forEach(t -> add(t.getSubject(), t.getPredicate(), false, t.getObject()));
  }

  /** Runs {@code round} until it adds nothing, and returns the statements. */
  Set<Triple> saturate(Runnable round) {
    for (int before = -1; before != all.size() + individuals.size(); ) {
      before = all.size() + individuals.size();
      round.run();
    }
    return all;
  }

  /** Makes an individual known that perhaps no statement is about. */
  void mention(Node individual) {
    individuals.add(individual);
  }

  List<Node> individuals() {
    return List.copyOf(individuals);
  }

  Set<Node> follow(Node from, Node predicate, boolean backwards) {
    return Set.copyOf(neighbours.get(List.of(from, predicate, backwards)));
  }

  void add(Node from, Node predicate, boolean backwards, Node to) {
    Node subject = backwards ? to : from;
    Node object = backwards ? from : to;
    if (!subject.isLiteral() && all.add(Triple.create(subject, predicate, object))) {
      neighbours.put(List.of(subject, predicate, false), object);
      neighbours.put(List.of(object, predicate, true), subject);
      individuals.add(subject);
      if (!object.isLiteral() && !predicate.equals(RDF.Nodes.type)) {
        individuals.add(object);
      }
    }
  }

  boolean hasType(Node individual, Node concept) {
    return all.contains(Triple.create(individual, RDF.Nodes.type, concept));
  }

  void addType(Node individual, Node concept) {
    add(individual, RDF.Nodes.type, false, concept);
  }

  /**
   * One round of OWL 2 RL's rules for equality. An individual is the same as itself only where it
   * is the same as some individual.
   */
  void merge(Set<Node> inverseFunctional) {
    for (Triple t : List.copyOf(all)) {
      if (t.predicateMatches(SAME_AS)) {
        add(t.getObject(), SAME_AS, false, t.getSubject());
      }
      if (inverseFunctional.contains(t.getPredicate())) {
        follow(t.getObject(), t.getPredicate(), true).stream()
            .filter(other -> !other.equals(t.getSubject()))
            .forEach(other -> add(t.getSubject(), SAME_AS, false, other));
      }
      follow(t.getSubject(), SAME_AS, false)
          .forEach(same -> add(same, t.getPredicate(), false, t.getObject()));
      follow(t.getObject(), SAME_AS, false)
          .forEach(same -> add(t.getSubject(), t.getPredicate(), false, same));
    }
  }

  boolean areSame(Node a, Node b, boolean merging) {
    return a.equals(b) || (merging && all.contains(Triple.create(a, SAME_AS, b)));
  }
}
