package io.cairn.internal.index.write;

import com.google.common.collect.Lists;
import com.google.common.util.concurrent.Uninterruptibles;
import io.cairn.internal.runtime.Threads;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FilterDirectory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.util.IOUtils;

/**
 * Makes a commit wait for the disk as little as it can. Lucene syncs the folder, the commit's file
 * and every file of the index, one after another, and each sync flushes the disk's cache even if
 * the file is clean.
 *
 * <p>None of that has to be durable until the rename that makes the commit count, so till then a
 * sync is only owed. Files never change, so each is synced once, and several at a time.
 */
final class ParallelSyncDirectory extends FilterDirectory {
  private static final int AT_ONCE = 8;

  /** Only what was synced here counts: a file that was already there may be a fresh copy. */
  private final Set<String> synced = ConcurrentHashMap.newKeySet();

  private final Set<String> owed = ConcurrentHashMap.newKeySet();
  private volatile boolean renamed;

  ParallelSyncDirectory(Directory directory) {
    super(directory);
  }

  @Override
  public IndexOutput createOutput(String name, IOContext context) throws IOException {
    synced.remove(name);
    return in.createOutput(name, context);
  }

  @Override
  public void rename(String source, String target) throws IOException {
    pay();
    in.rename(source, target);
    renamed = true;
    synced.remove(target);
    if (synced.remove(source)) {
      synced.add(target);
    }
  }

  @Override
  public void deleteFile(String name) throws IOException {
    owed.remove(name);
    in.deleteFile(name);
    synced.remove(name);
  }

  @Override
  public void sync(Collection<String> names) {
    names.stream().filter(name -> !synced.contains(name)).forEach(owed::add);
  }

  /** After a rename this cannot wait, for Lucene goes on to delete the commit before. */
  @Override
  public void syncMetaData() throws IOException {
    if (renamed) {
      in.syncMetaData();
      renamed = false;
    }
  }

  /** Syncs the files that are owed, and then the folder. */
  void pay() throws IOException {
    List<String> names = List.copyOf(owed);
    owed.clear();
    List<Future<?>> syncs = new ArrayList<>();
    for (List<String> share : Lists.partition(names, names.size() / AT_ONCE + 1)) {
      syncs.add(
          Threads.files()
              .submit(
                  () -> {
                    in.sync(share);
                    return share;
                  }));
    }
    IOUtils.applyToAll(syncs, ParallelSyncDirectory::await);
    in.syncMetaData();
    synced.addAll(names);
  }

  private static void await(Future<?> sync) throws IOException {
    try {
      Uninterruptibles.getUninterruptibly(sync);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof IOException failure ? failure : new IOException(e.getCause());
    }
  }
}
