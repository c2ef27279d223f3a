package io.cairn.app.server;

import io.cairn.Cairn;
import io.cairn.Transaction;
import java.util.ArrayList;
import java.util.List;
import org.apache.jena.sparql.modify.request.UpdateData;
import org.apache.jena.sparql.modify.request.UpdateDataInsert;
import org.apache.jena.update.Update;
import org.apache.jena.update.UpdateRequest;

/**
 * Lets the small updates that wait for the writer share one commit. The log already has them share
 * a sync; this way they also rewrite each block once. Only updates that list their statements take
 * part, since those need not see each other.
 */
final class SharedCommits {
  private static final int MOST_STATEMENTS = 1000;

  private enum State {
    WAITING,
    TAKEN,
    COMMITTED,
    FAILED
  }

  private static final class Entry {
    final UpdateRequest request;
    State state = State.WAITING;

    Entry(UpdateRequest request) {
      this.request = request;
    }
  }

  private final Cairn cairn;
  private final List<Entry> waiting = new ArrayList<>();

  /** Whether a thread is committing a group, or waiting for its turn to. */
  private boolean hasLeader;

  SharedCommits(Cairn cairn) {
    this.cairn = cairn;
  }

  /**
   * Commits a request together with those that wait, if it can. If anything in a group fails, each
   * of its requests is left to run alone, so the failure reaches only its own.
   *
   * @return whether the request has been committed
   */
  boolean tryCommit(UpdateRequest request) {
    int statements = 0;
    for (Update operation : request) {
      statements +=
          operation instanceof UpdateData data
              ? Math.min(data.getQuads().size(), MOST_STATEMENTS + 1)
              : MOST_STATEMENTS + 1;
      if (statements > MOST_STATEMENTS) {
        return false;
      }
    }
    Entry entry = new Entry(request);
    if (leads(entry)) {
      commit(entry);
    }
    return entry.state == State.COMMITTED;
  }

  /** Waits until another thread has dealt with an entry, or else returns true for this one to. */
  private synchronized boolean leads(Entry entry) {
    waiting.add(entry);
    boolean interrupted = false;
    // Once it is part of a transaction, its client must learn what became of that.
    while (entry.state == State.TAKEN
        || (entry.state == State.WAITING && hasLeader && !interrupted)) {
      try {
        wait();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      waiting.remove(entry);
      Thread.currentThread().interrupt();
      return false;
    }
    boolean leads = entry.state == State.WAITING;
    hasLeader |= leads;
    return leads;
  }

  private void commit(Entry own) {
    List<Entry> group = List.of(own);
    State outcome = State.FAILED;
    try (Transaction transaction = cairn.begin()) {
      group = take();
      for (Entry entry : group) {
        for (Update operation : entry.request) {
          ((UpdateData) operation)
              .getQuads()
              .forEach(
                  operation instanceof UpdateDataInsert ? transaction::add : transaction::remove);
        }
      }
      transaction.commit();
      outcome = State.COMMITTED;
    } catch (RuntimeException e) {
      // The request that is to blame meets it again.
    } finally {
      settle(group, outcome);
    }
  }

  private synchronized List<Entry> take() {
    List<Entry> group = List.copyOf(waiting);
    waiting.clear();
    group.forEach(entry -> entry.state = State.TAKEN);
    return group;
  }

  private synchronized void settle(List<Entry> group, State outcome) {
    waiting.removeAll(group);
    group.forEach(entry -> entry.state = outcome);
    hasLeader = false;
    notifyAll();
  }
}
