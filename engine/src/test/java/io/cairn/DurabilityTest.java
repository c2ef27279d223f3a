package io.cairn;

import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.internal.store.PinnedCommit;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FilterDirectory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What has been synced when a commit returns, in a folder that was copied in and never synced. */
class DurabilityTest {
  private static final String FOLDER = ".";

  @TempDir Path root;

  private final List<String> synced = new CopyOnWriteArrayList<>();

  private final class Watched extends FilterDirectory {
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
  void everyFileOfACommitIsSyncedOnceWhetherInheritedFlushedOrMerged() throws IOException {
    try (Cairn cairn = openCopy()) {
      for (int value = 1; value < 20; value++) {
        cairn.update(insert(value));
        assertSyncedOnce(cairn);
      }
    }
  }
}
