package io.cairn.app.output;

import io.cairn.Source;
import io.cairn.internal.runtime.Threads;
import java.util.Locale;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * One line on a terminal that follows a load through its two phases. Elsewhere it writes nothing.
 */
public final class ProgressBar implements Source.Progress, AutoCloseable {
  private static final int WIDTH = 24;
  private static final int PULSE = 4;
  private static final long TICK_MILLIS = 200;
  private static final String ERASE = "\r\033[K";

  private final Console console;
  private final long start = System.nanoTime();
  private @Nullable Future<?> timer;
  private long read;
  private long total;
  private boolean committing;
  private int ticks;

  public ProgressBar(Console console) {
    this.console = console;
  }

  @Override
  public synchronized void update(long read, long total) {
    this.read = read;
    this.total = total;
    show();
  }

  /** Moves on to the commit, whose length is not known beforehand. */
  public synchronized void committing() {
    committing = true;
    show();
    draw();
  }

  private void show() {
    if (timer == null && console.errIsTerminal()) {
      timer = Threads.every(TICK_MILLIS, this::draw);
      draw();
    }
  }

  private synchronized void draw() {
    if (timer == null) {
      return;
    }
    long seconds = (System.nanoTime() - start) / 1_000_000_000;
    double share = total > 0 ? Math.min(1, read / (double) total) : 0;
    boolean measured = total > 0 && !committing;
    int from = measured ? 0 : ticks++ % (WIDTH - PULSE + 1);
    int filled = measured ? (int) (share * WIDTH) : PULSE;
    console
        .err()
        .format(
            Locale.ROOT,
            "\r%s [%s] %d:%02d %s\033[K",
            committing ? "2/2 Indexing" : "1/2 Reading ",
            " ".repeat(from) + "=".repeat(filled) + " ".repeat(WIDTH - from - filled),
            seconds / 60,
            seconds % 60,
            committing ? "" : measured ? (int) (share * 100) + "%" : (read >> 20) + " MB");
  }

  /** Takes the line away. */
  @Override
  public synchronized void close() {
    if (timer != null) {
      timer.cancel(false);
      timer = null;
      console.err().append(ERASE).flush();
    }
  }
}
