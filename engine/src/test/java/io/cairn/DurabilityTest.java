package io.cairn;

import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.internal.index.store.PinnedCommit;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FilterDirectory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexOutput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What has been synced when a commit returns, in a folder that was copied in and never synced. */
class DurabilityTest {
  private static final String FOLDER = ".";

  @TempDir Path root;

  private final List<String> synced = new CopyOnWriteArrayList<>();

  private final class Watched extends FilterDirectory {
    /** How many syncs there had been when each file was made, and at the last rename. */
    private final Map<String, Integer> created = new ConcurrentHashMap<>();

    private int renamed;

    Watched(Directory directory) {
      super(directory);
    }

    @Override
    public void sync(Collection<String> names) throws IOException {
      in.sync(names);
      names.forEach(name -> synced.add(name.replace("pending_", "")));
    }

    @Override
    public void syncMetaData() throws IOException {
      in.syncMetaData();
      synced.add(FOLDER);
    }

    @Override
    public IndexOutput createOutput(String name, IOContext context) throws IOException {
      IndexOutput output = in.createOutput(name, context);
      created.put(name.replace("pending_", ""), synced.size());
      return output;
    }

    /** All that a commit names, and the folder's entries for it, must be safe before it counts. */
    @Override
    public void rename(String source, String target) throws IOException {
      List<String> before = List.copyOf(synced);
      in.rename(source, target);
      renamed = synced.size();
      for (String name : SegmentInfos.readCommit(in, target).files(true)) {
        assertThat(before.subList(created.getOrDefault(name, 0), before.size()))
            .contains(name, FOLDER);
      }
    }

    @Override
    public void deleteFile(String name) throws IOException {
      if (name.startsWith("segments")) {
        assertThat(synced.lastIndexOf(FOLDER)).isGreaterThanOrEqualTo(renamed);
      }
      in.deleteFile(name);
    }
  }

  private static String insert(int value) {
    return "INSERT DATA { <urn:s%d> <urn:p> %d }".formatted(value, value);
  }

  private Cairn openCopy() throws IOException {
    Path original = root.resolve("original");
    try (Cairn cairn = Cairn.open(original)) {
      cairn.update(insert(0));
    }
    Path copy = Folders.copy(original, root.resolve("copy"));
    return Cairn.open(copy, OptionalInt.empty(), Watched::new);
  }

  private void assertSyncedOnce(Cairn cairn) {
    try (PinnedCommit commit = PinnedCommit.open(cairn.folder())) {
      assertThat(synced).containsOnlyOnce(commit.listAll()).endsWith(FOLDER);
    }
  }

  @Test
  void aTransactionThatFindsItsChangesMadeSyncsThem() throws IOException {
    try (Cairn cairn = openCopy()) {
      assertThat(cairn.update(insert(0))).isEqualTo(new Changes(0, 0));
      assertSyncedOnce(cairn);
    }
  }

  @Test
  void everyFileOfACheckpointIsSyncedOnceWhetherInheritedFlushedOrMerged() throws IOException {
    try (Cairn cairn = openCopy()) {
      for (int value = 1; value < 12; value++) {
        try (Transaction transaction = cairn.begin()) {
          transaction.update(insert(value));
          transaction.setMetadata("too large for the log", value + "-".repeat(1 << 20));
          transaction.commit();
        }
        assertSyncedOnce(cairn);
      }
    }
  }
}
