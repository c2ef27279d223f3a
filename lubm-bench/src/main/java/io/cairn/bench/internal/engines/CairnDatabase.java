package io.cairn.bench.internal.engines;

import io.cairn.Cairn;
import io.cairn.Ontology;
import io.cairn.Snapshot;
import io.cairn.Transaction;
import io.cairn.Watch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;

/** Cairn through its public API, with its default settings. */
public final class CairnDatabase implements Database {
  private final Cairn cairn;

  public CairnDatabase(Path folder) {
    cairn = Cairn.open(folder);
  }

  public static void load(Path file, Path folder, int blockSize) {
    try (Cairn cairn = Cairn.open(folder, blockSize)) {
      cairn.load(file);
    }
  }

  /** Gives an index the ontology that a file holds in its compiled form. */
  public static void setOntology(Path folder, Path compiled) throws IOException {
    try (Cairn cairn = Cairn.open(folder);
        Transaction transaction = cairn.begin()) {
      transaction.setOntology(Ontology.fromBytes(Files.readAllBytes(compiled)));
      transaction.commit();
    }
  }

  @Override
  public void select(String sparql, Consumer<String[]> rows) {
    try (Snapshot snapshot = cairn.snapshot()) {
      JenaRows.read(snapshot.query(sparql), rows);
    }
  }

  @Override
  public void commit(List<Triple> removed, List<Triple> added) {
    try (Transaction transaction = cairn.begin()) {
      removed.forEach(t -> transaction.remove(t.getSubject(), t.getPredicate(), t.getObject()));
      added.forEach(t -> transaction.add(t.getSubject(), t.getPredicate(), t.getObject()));
      transaction.commit();
    }
  }

  public Watch watch(String sparql) {
    return cairn.watch(sparql);
  }

  @Override
  public void add(Path file) {
    cairn.load(file);
  }

  @Override
  public long size() {
    try (Snapshot snapshot = cairn.snapshot()) {
      return snapshot.count(Node.ANY, Node.ANY, Node.ANY, Node.ANY);
    }
  }

  @Override
  public void close() {
    cairn.close();
  }
}
