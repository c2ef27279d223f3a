package io.cairn.bench.internal.oracle;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.vocabulary.RDF;

/** Statements in memory: a bit for each membership of a concept, eight bytes for any other. */
final class Tables {
  final TermNumbers dictionary = new TermNumbers();
  final Map<Node, BitSet> concepts = new LinkedHashMap<>();
  final Map<Node, Pairs> relations = new LinkedHashMap<>();

  void add(Triple statement) {
    int subject = dictionary.number(statement.getSubject());
    if (statement.predicateMatches(RDF.Nodes.type)) {
      concept(statement.getObject()).set(subject);
    } else {
      relation(statement.getPredicate()).add(subject, dictionary.number(statement.getObject()));
    }
  }

  BitSet concept(Node name) {
    return concepts.computeIfAbsent(name, unseen -> new BitSet());
  }

  Pairs relation(Node name) {
    return relations.computeIfAbsent(name, unseen -> new Pairs());
  }
}
