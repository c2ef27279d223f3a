package io.cairn.spark.internal.flow;

import io.cairn.internal.rdf.term.TermCodec;
import java.io.Serializable;

/**
 * Gives each term a home among the shards, which has all statements about it. Part of the format.
 */
public record TermPartitioner(int shards) implements Serializable {
  public int home(byte[] term) {
    return homeOfHash(TermCodec.hash(term, 0, term.length));
  }

  /** By the high bits, since the low ones pick the slots of the hash tables within a shard. */
  public int homeOfHash(int hash) {
    return (int) ((Integer.toUnsignedLong(hash) * shards) >>> Integer.SIZE);
  }
}
