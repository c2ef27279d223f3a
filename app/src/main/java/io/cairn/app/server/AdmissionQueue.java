package io.cairn.app.server;

import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.concurrent.Semaphore;

/** Lets a few requests work, and a few more wait in the order of their arrival. */
final class AdmissionQueue {
  private final ServerSettings.Limits limits;
  private final Semaphore running;
  private final Semaphore admitted;

  AdmissionQueue(ServerSettings.Limits limits) {
    this.limits = limits;
    this.running = new Semaphore(limits.running(), true);
    this.admitted = new Semaphore(limits.running() + limits.waiting());
  }

  void take() throws InterruptedException {
    if (!admitted.tryAcquire()) {
      throw new HttpError(503, "the server is busy; try again shortly");
    }
    try {
      running.acquire();
    } catch (InterruptedException e) {
      admitted.release();
      throw e;
    }
  }

  void giveBack() {
    running.release();
    admitted.release();
  }

  int running() {
    return limits.running() - running.availablePermits();
  }

  int waiting() {
    return running.getQueueLength();
  }

  /** Waits for all requests to end, for a while at most. */
  boolean awaitIdle(Duration patience) {
    int all = limits.running() + limits.waiting();
    boolean idle = Uninterruptibles.tryAcquireUninterruptibly(admitted, all, patience);
    admitted.release(idle ? all : 0);
    return idle;
  }
}
