package io.cairn.spark.internal.storage;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Throwables;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.cache.RemovalNotification;
import io.cairn.internal.index.store.DerivedCache;
import io.cairn.internal.index.store.IndexFolder;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.index.store.Store;
import io.cairn.internal.index.upgrade.Upgrade;
import io.cairn.internal.index.write.Replay;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/** A shard's commit that this JVM has open. Those that tasks have stopped asking for are closed. */
public final class OpenShard {
  private static final Duration IDLE = Duration.ofMinutes(10);
  private static final Function<Object, DerivedCache> CACHES = DerivedCache.pool(IDLE);
  private static final Cache<String, OpenShard> OPEN =
      CacheBuilder.newBuilder()
          .maximumSize(256)
          .expireAfterAccess(IDLE)
          .removalListener(
              (RemovalNotification<String, OpenShard> gone) ->
                  requireNonNull(gone.getValue()).close())
          .build();

  private final ShardFiles files;
  private final Path folder;
  private final Directory directory;
  private final Store store;

  private OpenShard(ShardFiles files, ShardCommit commit) throws IOException {
    this.files = files;
    this.folder = files.open(commit);
    if (!IndexFolder.hasCommit(folder)) {
      throw files.missing(commit);
    }
    this.directory = IndexFolder.directory(folder);
    this.store =
        new Store(folder, directory, Replay::of, Upgrade.privateCopy(TaskResources.share()));
    try {
      // Executors agree on the numbers in their copies, since a load gives them in sorted order.
      store.acquire().close();
    } catch (RuntimeException e) {
      close();
      throw e;
    }
    store.own();
  }

  public static OpenShard of(Storage storage, ShardCommit commit) {
    try {
      return OPEN.get(
          storage.location() + "/" + commit.folder(),
          () -> new OpenShard(new ShardFiles(storage), commit));
    } catch (ExecutionException | RuntimeException e) {
      if (e.getCause() instanceof IOException failure) {
        throw StorageErrors.of(failure);
      }
      Throwables.throwIfUnchecked(requireNonNullElse(e.getCause(), e));
      throw new IllegalStateException(e);
    }
  }

  /** Returns the view, for the caller to close. It stays readable when the shard is closed. */
  public IndexView acquire() {
    return store.acquire();
  }

  /** Returns what keeps the sets that were worked out with some imports of the rules, or none. */
  public DerivedCache memo(@Nullable String imports) {
    return CACHES.apply(folder + " " + imports);
  }

  private void close() {
    IOUtils.closeWhileHandlingException(store::close, directory, () -> files.release(folder));
  }
}
