package io.cairn.internal.index.write;

import com.google.common.util.concurrent.Uninterruptibles;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.runtime.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import org.roaringbitmap.RoaringBitmap;

/**
 * Writes the individuals of a batch, on several threads if they are many.
 *
 * <p>Each thread builds segments of its own, for one range of numbers. So the keys of a segment are
 * consecutive, and a document's number follows from its place.
 */
final class IndividualPass {

  private static final long ROWS_A_THREAD = 50_000;
  private static final int MAX_THREADS = 8;

  private final Batch batch;
  private final LiteralChanges literals;
  private final VocabularyWriter vocabulary;

  private final WriterResources share;

  IndividualPass(
      Batch batch, LiteralChanges literals, VocabularyWriter vocabulary, WriterResources share) {

    this.share = share;
    this.batch = batch;
    this.literals = literals;
    this.vocabulary = vocabulary;
  }

  /** Returns the individuals that were reclaimed. */
  RoaringBitmap run(DocumentSink sink) {
    batch.events.sortBy(Batch.INDIVIDUAL);
    int limit = batch.numbering.limit();
    int cores = Math.min(MAX_THREADS, share.cores());
    int threads = (int) Math.min(cores, workBelow(limit) / ROWS_A_THREAD);
    if (threads < 2) {
      // A few join the segment that the batch has begun.
      return workBelow(limit) < 2 * ROWS_A_THREAD
          ? new IndividualWriter(batch, literals, vocabulary, sink).write(0, limit)
          : build(0, limit, 1);
    }
    ExecutorService pool = Threads.pool("documents", threads);
    try {
      List<Future<RoaringBitmap>> parts = new ArrayList<>();
      for (int part = 0; part < threads; part++) {
        int from = boundary(part, threads);
        int to = part + 1 == threads ? limit : boundary(part + 1, threads);

        parts.add(pool.submit(() -> build(from, to, threads)));
      }
      RoaringBitmap reclaimed = new RoaringBitmap();
      for (Future<RoaringBitmap> part : parts) {
        reclaimed.or(part.get());
      }
      return reclaimed;
    } catch (InterruptedException e) {
      batch.isStopped = true;
      Thread.currentThread().interrupt();
      throw StorageErrors.interrupted();
    } catch (ExecutionException e) {
      throw WriterThread.explain(e);
    } finally {
      pool.shutdown();
      Uninterruptibles.awaitTerminationUninterruptibly(pool);
    }
  }

  private RoaringBitmap build(int from, int to, int threads) {
    DocumentSink sink = new DocumentSink(batch, share.heapBytes() / 4 / threads);
    RoaringBitmap reclaimed =
        new IndividualWriter(batch, literals, vocabulary, sink).write(from, to);
    sink.finish();
    return reclaimed;
  }

  private long workBelow(int number) {
    return batch.events.lowerBound(Batch.INDIVIDUAL, number) + 2 * literals.firstOf(number);
  }

  /** Returns the first number of a part, so that all parts have about the same work. */
  private int boundary(int part, int parts) {
    long wanted = workBelow(batch.numbering.limit()) * part / parts;
    int low = 0;
    int high = batch.numbering.limit();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (workBelow(middle) < wanted) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
