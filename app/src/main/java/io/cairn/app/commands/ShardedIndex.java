package io.cairn.app.commands;

import io.cairn.Changes;
import io.cairn.Inference;
import io.cairn.Ontology;
import io.cairn.ReadReport;
import io.cairn.Results;
import io.cairn.Search;
import io.cairn.Source;
import java.time.Duration;
import java.util.Map;
import java.util.OptionalInt;
import org.apache.jena.sparql.exec.QueryExec;
import org.jspecify.annotations.Nullable;

/**
 * A sharded index as one command uses it. The command line finds the implementation as a service,
 * so that it does not depend on Spark.
 */
public interface ShardedIndex extends AutoCloseable {
  /** The service. */
  interface Opener {
    ShardedIndex open(Address address);
  }

  /**
   * Where the index and the cluster are.
   *
   * @param master null if the command was submitted to one
   * @param shards how many the index must have, or gets if it is made
   * @param mayCreate whether the index is made if there is none
   */
  record Address(
      String location,
      @Nullable String master,
      @Nullable Integer shards,
      @Nullable Integer blockSize,
      boolean mayCreate) {}

  /** How a query sees the index. */
  record View(Inference inference, boolean union, @Nullable Duration timeout) {}

  /** Returns the number of shards, if the index is new and the address has named none. */
  OptionalInt chosenShards();

  ReadReport add(Source source);

  ReadReport remove(Source source);

  void setOntology(Ontology ontology);

  Changes commit();

  /** Brings the index to the current format, and tells whether it had an older one. */
  boolean upgrade();

  Map<String, String> prefixes();

  QueryExec query(String sparql, View view);

  String explain(String sparql, View view);

  Results search(Search search, View view, @Nullable String language);

  @Override
  void close();
}
