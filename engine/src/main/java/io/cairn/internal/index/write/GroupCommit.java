package io.cairn.internal.index.write;

import io.cairn.CairnException;
import io.cairn.internal.index.log.LogWriter;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.index.store.Store;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Syncs the log once for all commits that wait, and then shows them to readers. The first thread to
 * wait does the sync, and meanwhile the next transactions append the group after it.
 */
final class GroupCommit {
  /** A commit that is in the log, and may not be durable yet. */
  private static final class Entry {
    final LogWriter log;
    final IndexView view;
    boolean isSettled;
    @Nullable IOException failure;

    Entry(LogWriter log, IndexView view) {
      this.log = log;
      this.view = view;
    }
  }

  private final Store store;
  private List<Entry> waiting = new ArrayList<>();
  private @Nullable Entry newest;
  private boolean isSyncing;

  GroupCommit(Store store) {
    this.store = store;
  }

  /** Takes a commit whose record has just been appended. All that wait are in the same file. */
  synchronized void add(LogWriter log, IndexView view) {
    newest = new Entry(log, view.retain());
    waiting.add(newest);
  }

  /**
   * Returns what waits until the commits so far are durable and visible, and throws if they fail.
   */
  synchronized Runnable barrier() {
    Entry last = newest;
    return last == null ? () -> {} : () -> await(last);
  }

  private void await(Entry entry) {
    List<Entry> group = lead(entry);
    if (!group.isEmpty()) {
      sync(group);
    }
    if (entry.failure != null) {
      throw StorageErrors.of(entry.failure);
    }
  }

  /**
   * Waits until another thread has settled an entry, or else returns the group that this one must.
   */
  private synchronized List<Entry> lead(Entry entry) {
    boolean interrupted = false;
    while (isSyncing && !entry.isSettled) {
      try {
        wait();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    if (entry.isSettled) {
      return List.of();
    }
    List<Entry> group = waiting;
    waiting = new ArrayList<>();
    isSyncing = true;
    return group;
  }

  private void sync(List<Entry> group) {
    Entry last = group.get(group.size() - 1);
    IOException failure = null;
    try {
      last.log.sync();
      group.subList(0, group.size() - 1).forEach(entry -> store.passOver(entry.view));
      store.publish(last.view);
    } catch (IOException | RuntimeException | Error e) {
      failure = e instanceof IOException known ? known : new IOException(e);
      store.followDisk();
    } finally {
      settle(group, failure);
    }
    group.forEach(entry -> entry.view.close());
  }

  private synchronized void settle(List<Entry> group, @Nullable IOException failure) {
    for (Entry entry : group) {
      entry.isSettled = true;
      entry.failure = failure;
    }
    if (newest != null && newest.isSettled && failure == null) {
      newest = null;
    }
    isSyncing = false;
    notifyAll();
  }

  /** Waits for the commits so far, whose own threads hear of any failure, and forgets them. */
  void drain() {
    try {
      barrier().run();
    } catch (CairnException e) {
      synchronized (this) {
        newest = null;
      }
    }
  }
}
