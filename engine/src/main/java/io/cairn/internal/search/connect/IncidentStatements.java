package io.cairn.internal.search.connect;

import com.google.common.collect.Iterables;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.index.store.Neighbours;
import java.util.Comparator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.util.NodeCmp;

/** Lists the statements at one term. A listing ends and returns false when its visitor does. */
final class IncidentStatements {
  static final Comparator<Triple> ORDER =
      Comparator.comparing(Triple::getSubject, NodeCmp::compareRDFTerms)
          .thenComparing(Triple::getPredicate, NodeCmp::compareRDFTerms)
          .thenComparing(Triple::getObject, NodeCmp::compareRDFTerms);

  private IncidentStatements() {}

  static boolean from(Facts facts, int subject, int relation, Predicate<Triple> visitor) {
    Dictionary dictionary = facts.reading().dictionary();
    Node term = dictionary.node(subject);
    Node predicate = dictionary.node(relation);
    for (Node object :
        Iterables.concat(
            terms(facts, facts.relation(relation).targets(subject)),
            facts.attribute(relation).values(subject))) {
      if (!visitor.test(Triple.create(term, predicate, object))) {
        return false;
      }
    }
    return true;
  }

  static boolean to(Facts facts, int object, int relation, Predicate<Triple> visitor) {
    Neighbours subjects = facts.relation(relation).inverse().targets(object);
    return to(facts, subjects, relation, facts.reading().dictionary().node(object), visitor);
  }

  static boolean to(Facts facts, Node literal, int relation, Predicate<Triple> visitor) {
    Neighbours subjects = Neighbours.of(facts.attribute(relation).subjects(literal).all());
    return to(facts, subjects, relation, literal, visitor);
  }

  private static boolean to(
      Facts facts, Neighbours subjects, int relation, Node object, Predicate<Triple> visitor) {
    Node predicate = facts.reading().dictionary().node(relation);
    for (Node subject : terms(facts, subjects)) {
      if (!visitor.test(Triple.create(subject, predicate, object))) {
        return false;
      }
    }
    return true;
  }

  private static Iterable<Node> terms(Facts facts, Neighbours neighbours) {
    return () ->
        IntStream.range(0, neighbours.size())
            .mapToObj(
                i -> {
                  facts.reading().tick();
                  return facts.reading().dictionary().node(neighbours.get(i));
                })
            .iterator();
  }
}
