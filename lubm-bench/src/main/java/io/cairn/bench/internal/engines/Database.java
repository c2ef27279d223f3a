package io.cairn.bench.internal.engines;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.apache.jena.graph.Triple;

/** An open store. Queries may come from several threads, beside one that writes. */
public interface Database extends AutoCloseable {
  /**
   * Runs a SELECT from its text on the latest commit. Each row is the IRI or lexical form of every
   * term, in an array that is valid during the call.
   */
  void select(String sparql, Consumer<String[]> rows);

  /** Removes and then adds statements in one durable commit. */
  void commit(List<Triple> removed, List<Triple> added);

  /** Adds a file of N-Triples in one durable commit. */
  void add(Path file) throws IOException;

  /** Returns how many statements are stored. */
  long size();

  @Override
  void close();
}
