package io.cairn.spark.internal.flow;

import io.cairn.internal.index.store.ShardImports;
import io.cairn.spark.internal.storage.ShardCommit;
import io.cairn.spark.internal.storage.Storage;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The one element of a shard's partition: all that an executor needs to stand in for that shard.
 *
 * @param inferences names the imports that the rules have, which are none if it is null
 * @param outbox the rows, packed, that the shard had to send when it took these imports
 */
record ShardState(
    Storage storage,
    ShardCommit commit,
    int index,
    TermPartitioner partitioner,
    ShardImports imports,
    @Nullable String inferences,
    List<byte[]> outbox)
    implements Serializable {
  static {
    // Before the imports are unpacked, which name terms.
    SerializedValue.loadLibraries();
  }
}
