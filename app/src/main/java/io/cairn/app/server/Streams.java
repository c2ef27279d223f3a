package io.cairn.app.server;

import java.io.IOException;
import java.util.HashSet;
import java.util.Set;

/**
 * The replies that go on for as long as their client reads. Each has a thread, but takes no turn
 * and has no time limit, so no number of them keeps a query out. One whose client stops reading is
 * ended by the connection's idle time.
 */
final class Streams {
  /** How many may be open at once. */
  static final int PLACES = 2000;

  private final Set<Thread> open = new HashSet<>();
  private boolean isStopped;

  /** The rest of a reply, and what it holds. */
  interface Stream extends AutoCloseable {
    void run() throws IOException;

    @Override
    void close();
  }

  /** Runs the rest of a reply on the calling thread. */
  void run(Stream stream) throws IOException {
    enter();
    try {
      stream.run();
    } finally {
      leave();
    }
  }

  private synchronized void enter() {
    if (isStopped || open.size() == PLACES) {
      throw new HttpError(
          503,
          isStopped
              ? "the server is shutting down"
              : "the server has " + PLACES + " open streams, and takes no more");
    }
    open.add(Thread.currentThread());
  }

  private synchronized void leave() {
    open.remove(Thread.currentThread());
    Thread.interrupted();
  }

  synchronized int count() {
    return open.size();
  }

  synchronized void stopAll() {
    isStopped = true;
    open.forEach(Thread::interrupt);
  }
}
