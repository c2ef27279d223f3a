package io.cairn.internal.write;

import com.google.common.collect.Lists;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FilterDirectory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.util.IOUtils;

/**
 * Makes a commit wait for the disk as little as it can. Lucene syncs every file of the index at
 * every commit, one after another, and each sync flushes the disk's cache even if the file is
 * clean. Files never change, so this syncs each only once, and several at a time.
 */
final class PromptSyncs extends FilterDirectory {
  private static final int AT_ONCE = 8;
  private static final ExecutorService THREADS =
      Executors.newCachedThreadPool(
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("cairn-sync").build());

  /** Only what was synced here counts: a file that was already there may be a fresh copy. */
  private final Set<String> synced = ConcurrentHashMap.newKeySet();

  PromptSyncs(Directory directory) {
    super(directory);
  }

  @Override
  public IndexOutput createOutput(String name, IOContext context) throws IOException {
    synced.remove(name);
    return in.createOutput(name, context);
  }

  @Override
  public void rename(String source, String target) throws IOException {
    in.rename(source, target);
    synced.remove(target);
    if (synced.remove(source)) {
      synced.add(target);
    }
  }

  @Override
  public void deleteFile(String name) throws IOException {
    in.deleteFile(name);
    synced.remove(name);
  }

  @Override
  public void sync(Collection<String> names) throws IOException {
    List<String> wanted = names.stream().filter(name -> !synced.contains(name)).toList();
    if (wanted.size() < 2) {
      in.sync(wanted);
    } else {
      List<Future<?>> syncs = new ArrayList<>();
      for (List<String> share : Lists.partition(wanted, (wanted.size() + AT_ONCE - 1) / AT_ONCE)) {
        syncs.add(
            THREADS.submit(
                () -> {
                  in.sync(share);
                  return share;
                }));
      }
      IOUtils.applyToAll(syncs, PromptSyncs::await);
    }
    synced.addAll(wanted);
  }

  private static void await(Future<?> sync) throws IOException {
    try {
      Uninterruptibles.getUninterruptibly(sync);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof IOException failure ? failure : new IOException(e.getCause());
    }
  }
}
