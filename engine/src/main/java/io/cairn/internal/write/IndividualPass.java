package io.cairn.internal.write;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.store.FilterDirectory;
import org.apache.lucene.store.NoLockFactory;
import org.roaringbitmap.RoaringBitmap;

/**
 * Writes the individuals of a batch, on several threads if they are many.
 *
 * <p>Threads that share a Lucene writer deal their documents into the same segments. Each thread
 * here builds segments of its own, for one range of numbers, and the index then takes those over.
 * So they need no sorting, and a document's number follows from its place.
 */
final class IndividualPass {
  private static final String WORK_FOLDER = "building";
  private static final long ROWS_A_THREAD = 50_000;
  private static final int MAX_THREADS = 8;

  private final Batch batch;
  private final LiteralChanges literals;
  private final VocabularyWriter vocabulary;
  private final IndexWriter index;
  private final Path folder;

  IndividualPass(
      Batch batch,
      LiteralChanges literals,
      VocabularyWriter vocabulary,
      IndexWriter index,
      Path folder) {
    this.batch = batch;
    this.literals = literals;
    this.vocabulary = vocabulary;
    this.index = index;
    this.folder = folder;
  }

  /** Removes the segments that were being built, which a killed process may have left. */
  static void cleanUp(Path folder) throws IOException {
    if (Files.exists(folder.resolve(WORK_FOLDER))) {
      MoreFiles.deleteRecursively(
          folder.resolve(WORK_FOLDER), RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }

  /** Returns the individuals that were reclaimed. */
  RoaringBitmap run(DocumentSink sink) throws IOException {
    batch.events.sortBy(Batch.INDIVIDUAL);
    int limit = batch.numbering.limit();
    int cores = Math.min(MAX_THREADS, Runtime.getRuntime().availableProcessors());
    int threads = (int) Math.min(cores, workBelow(limit) / ROWS_A_THREAD);
    if (threads < 2) {
      return new IndividualWriter(batch, literals, vocabulary, sink).write(0, limit);
    }
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      List<Future<RoaringBitmap>> parts = new ArrayList<>();
      for (int part = 0; part < threads; part++) {
        int from = boundary(part, threads);
        int to = part + 1 == threads ? limit : boundary(part + 1, threads);
        Path path = pathOf(part);
        parts.add(pool.submit(() -> build(from, to, path, threads)));
      }
      RoaringBitmap reclaimed = new RoaringBitmap();
      for (Future<RoaringBitmap> part : parts) {
        reclaimed.or(Uninterruptibles.getUninterruptibly(part));
      }
      for (int part = 0; part < threads; part++) {
        try (Directory built = FSDirectory.open(pathOf(part), NoLockFactory.INSTANCE)) {
          index.addIndexes(built);
        }
      }
      return reclaimed;
    } catch (ExecutionException e) {
      throw WriterThread.explain(e);
    } finally {
      pool.shutdown();
      Uninterruptibles.awaitTerminationUninterruptibly(pool);
      cleanUp(folder);
    }
  }

  private Path pathOf(int part) {
    return folder.resolve(WORK_FOLDER).resolve(Integer.toString(part));
  }

  private RoaringBitmap build(int from, int to, Path path, int threads) throws IOException {
    try (Directory directory = new Unsynced(FSDirectory.open(path, NoLockFactory.INSTANCE));
        IndexWriter segments = new IndexWriter(directory, WriterSettings.forBuilding(threads))) {
      DocumentSink sink = new DocumentSink(batch, index, segments);
      RoaringBitmap reclaimed =
          new IndividualWriter(batch, literals, vocabulary, sink).write(from, to);
      segments.commit();
      return reclaimed;
    }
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

  /** The files are copied into the index, whose commit syncs the copies. */
  private static final class Unsynced extends FilterDirectory {
    Unsynced(Directory directory) {
      super(directory);
    }

    @Override
    public void sync(Collection<String> names) {}

    @Override
    public void syncMetaData() {}
  }
}
