package io.cairn.spark.internal.write;

import io.cairn.CairnException;
import io.cairn.internal.index.format.BlockBounds;
import io.cairn.internal.index.store.IndexFolder;
import io.cairn.internal.index.upgrade.Upgrade;
import io.cairn.internal.index.write.Committer;
import io.cairn.internal.index.write.OpenTransaction;
import io.cairn.spark.internal.flow.SerializedValue;
import io.cairn.spark.internal.storage.Commits;
import io.cairn.spark.internal.storage.ShardCommit;
import io.cairn.spark.internal.storage.ShardFiles;
import io.cairn.spark.internal.storage.Storage;
import io.cairn.spark.internal.storage.TaskResources;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import org.apache.lucene.store.Directory;
import org.jspecify.annotations.Nullable;

/**
 * One attempt at the next commit of one shard, with the engine's own batch update. It writes a
 * folder that no other attempt knows.
 *
 * @param ontology the new one, which is empty to remove it, or null to leave it
 */
@SuppressWarnings("ArrayRecordComponent")
record ShardWriter(
    Storage storage,
    long generation,
    int blockSize,
    List<ShardCommit> bases,
    byte @Nullable [] ontology)
    implements Serializable {
  record Outcome(int shard, ShardCommit commit, long added, long removed) implements Serializable {}

  /**
   * Applies batches, whose checksums must add up to what they did when the files were first read.
   */
  Outcome write(int shard, Iterator<byte[]> shardBatches, long checksum) throws IOException {
    SerializedValue.loadLibraries();
    ShardFiles files = new ShardFiles(storage);
    ShardCommit base = bases.isEmpty() ? null : bases.get(shard);
    String folder = Commits.newShardFolder(generation, shard);
    Path draft = files.draft(base, folder);
    try {
      boolean upgrades = Upgrade.isNeeded(draft);
      Committer.Counts counts = apply(draft, shardBatches, checksum);
      if (base != null && !upgrades && ontology == null && counts.added() + counts.removed() == 0) {
        storage.delete(folder);
        return new Outcome(shard, base, 0, 0);
      }
      long statements = (base == null ? 0 : base.statements()) + counts.added() - counts.removed();
      return new Outcome(
          shard, files.publish(draft, folder, base, statements), counts.added(), counts.removed());
    } finally {
      files.release(draft);
    }
  }

  private Committer.Counts apply(Path draft, Iterator<byte[]> shardBatches, long checksum)
      throws IOException {
    long found = 0;
    try (Directory directory = IndexFolder.directory(draft);
        Committer committer = Committer.open(draft, directory, BlockBounds.of(blockSize), null);
        OpenTransaction transaction = new OpenTransaction(committer, TaskResources.share())) {
      Upgrade.inPlace(committer, TaskResources.share(), Upgrade.Progress.NONE);
      while (shardBatches.hasNext()) {
        byte[] shardBatch = shardBatches.next();
        found += ShardBatch.checksum(shardBatch);
        transaction
            .pending()
            .sink(ShardBatch.adds(shardBatch))
            .statements(ShardBatch.decode(shardBatch));
      }
      // Spark reads a file again if an executor is lost.
      if (found != checksum) {
        throw new CairnException(
            CairnException.Kind.INPUT,
            "an input file has changed or gone since it was read; nothing was committed");
      }
      if (ontology != null) {
        transaction.pending().setOntology(ontology.length == 0 ? null : ontology);
      }
      return transaction.commit();
    }
  }
}
