package io.cairn.bench.internal.oracle;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.vocabulary.OWL2;
import org.apache.jena.vocabulary.RDF;

/**
 * LUBM data with all that the benchmark's axioms entail about its individuals. It holds neither the
 * axioms nor the files' ontology headers. It is not safe for use by several threads.
 */
public final class Closure {
  private final Tables tables;

  private Closure(Tables tables) {
    this.tables = tables;
  }

  /** Materialises the statements that {@code source} sends to the consumer that it is given. */
  public static Closure of(Consumer<Consumer<Triple>> source) {
    var tables = new Tables();
    source.accept(
        statement -> {
          if (!statement.predicateMatches(OWL2.imports.asNode())
              && !statement.getObject().equals(OWL2.Ontology.asNode())) {
            tables.add(statement);
          }
        });
    Materialiser.complete(tables);
    return new Closure(tables);
  }

  /** Materialises files, whose names tell their syntax and end in .gz or .xz if compressed. */
  public static Closure read(List<Path> files) {
    return of(sink -> files.forEach(file -> RdfFiles.parse(file, sink)));
  }

  /** Returns the number of distinct statements. */
  public long size() {
    return tables.concepts.values().stream().mapToLong(BitSet::cardinality).sum()
        + tables.relations.values().stream().mapToLong(Pairs::size).sum();
  }

  /** Sends each statement once, those of a subject together. */
  public void forEach(Consumer<Triple> sink) {
    TermNumbers dictionary = tables.dictionary;
    for (int i = 0; i < dictionary.size(); i++) {
      int number = i;
      Node subject = dictionary.term(number);
      if (subject.isLiteral()) {
        continue;
      }
      tables.concepts.forEach(
          (concept, members) -> {
            if (members.get(number)) {
              sink.accept(Triple.create(subject, RDF.Nodes.type, concept));
            }
          });
      tables.relations.forEach(
          (relation, pairs) ->
              pairs.follow(
                  number,
                  to -> sink.accept(Triple.create(subject, relation, dictionary.term(to)))));
    }
  }

  /** Answers a SELECT over one basic graph pattern, whose predicates and concepts are fixed. */
  public Answer answer(String sparql) {
    return Join.answer(tables, sparql);
  }
}
