package io.cairn.internal.rdf.input;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import io.cairn.internal.runtime.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Hands out parsed blocks in the order of the input. One thread decompresses and cuts, and several
 * parse, a fixed number of blocks ahead of the caller. They start only when the input proves long.
 */
final class LinePipeline implements AutoCloseable {
  private static final int BLOCKS_WITHOUT_THREADS = 2;

  /** More would only wait for the one thread that takes the statements. */
  private static final int PARSERS = Math.min(4, Runtime.getRuntime().availableProcessors());

  private static final int BLOCKS_AHEAD = 2 * PARSERS + 4;

  private final LineCutter cutter;
  private final Consumer<LineBlock> parser;
  private final boolean mayBlock;
  private final Queue<CompletableFuture<Optional<LineBlock>>> ahead = new ArrayDeque<>();
  private final Queue<LineBlock> spare = new ConcurrentLinkedQueue<>();
  private final List<Thread> threads = new CopyOnWriteArrayList<>();
  private final ExecutorService cutting = Threads.pool("input-cut", 1, threads::add);
  private final ExecutorService parsing = Threads.pool("input-parse", PARSERS, threads::add);

  /** Cutting pauses behind a block with a huge line, so that such blocks do not pile up. */
  private volatile boolean paused;

  private volatile boolean parsingWanted = true;
  private @Nullable LineBlock peeked;
  private long taken;

  /**
   * Prepares to read.
   *
   * @param mayBlock whether a read can wait without end. No other thread then reads, since nothing
   *     could stop it.
   */
  LinePipeline(InputStream in, boolean mayBlock, Consumer<LineBlock> parser) {
    cutter = new LineCutter(in);
    this.mayBlock = mayBlock;
    this.parser = parser;
  }

  /** Returns the next block. */
  LineBlock next() {
    LineBlock block = peek();
    peeked = null;
    return block;
  }

  /** Returns the next block, and leaves it to be taken. */
  LineBlock peek() {
    while (peeked == null) {
      peeked = (taken++ < BLOCKS_WITHOUT_THREADS ? cut().map(this::parse) : await()).orElse(null);
      if (peeked != null && peeked.isOversized()) {
        paused = false;
      }
    }
    return peeked;
  }

  /** Takes back a block that the caller is done with. */
  void recycle(LineBlock block) {
    if (!block.isOversized()) {
      spare.add(block);
    }
  }

  /** Gives up parsing, and returns the input from the start of the block that was taken last. */
  InputStream textFrom(LineBlock current) {
    parsingWanted = false;
    return new BulkStream() {
      private LineBlock block = current;
      private InputStream text = current.streamFrom(0);

      @Override
      public int read(byte[] into, int start, int length) throws IOException {
        int read;
        while ((read = text.read(into, start, length)) < 0 && !block.last) {
          recycle(block);
          block = next();
          text = block.streamFrom(0);
        }
        if (read < 0 && block.failure != null) {
          throw block.failure;
        }
        return read;
      }
    };
  }

  @Override
  public void close() {
    // Cutting hands work to the parsers, so it has to end first.
    cutting.shutdownNow();
    Uninterruptibles.awaitTerminationUninterruptibly(cutting);
    parsing.shutdownNow();
    Uninterruptibles.awaitTerminationUninterruptibly(parsing);
    threads.forEach(Uninterruptibles::joinUninterruptibly);
  }

  private Optional<LineBlock> await() {
    Executor reader = mayBlock ? Runnable::run : cutting;
    while (ahead.size() < BLOCKS_AHEAD) {
      ahead.add(
          CompletableFuture.supplyAsync(this::cut, reader)
              .thenApplyAsync(block -> block.map(this::parse), parsing));
    }
    try {
      return ahead.remove().get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw InputErrors.cancelled();
    } catch (ExecutionException e) {
      Throwables.throwIfUnchecked(Objects.requireNonNull(e.getCause()));
      throw new IllegalStateException(e);
    }
  }

  private Optional<LineBlock> cut() {
    if (paused) {
      return Optional.empty();
    }
    LineBlock block = Objects.requireNonNullElseGet(spare.poll(), LineBlock::new);
    cutter.fill(block);
    paused = block.isOversized();
    return Optional.of(block);
  }

  private LineBlock parse(LineBlock block) {
    if (parsingWanted) {
      parser.accept(block);
    }
    return block;
  }
}
