package io.cairn.bench.internal.run;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The files of a run. Those that are kept outlive it if it has a work folder; they appear there
 * whole or not at all, and no benchmark commits to them. All others go when it ends.
 */
public final class Workspace implements Closeable {
  /** Makes a file or a folder at a path where there is none. */
  public interface Maker {
    void make(Path path) throws IOException;
  }

  private final Path kept;
  private final Path scratch;
  private final AtomicInteger serial = new AtomicInteger();

  /** Opens a work folder, or with null a temporary one. */
  public Workspace(@Nullable Path work) throws IOException {
    if (work == null) {
      scratch = Files.createTempDirectory("cairn-bench-");
      kept = scratch;
    } else {
      kept = Files.createDirectories(work.toAbsolutePath());
      scratch = Files.createTempDirectory(kept, "run-");
    }
  }

  /** Returns an unused path that goes with the run. */
  public Path fresh(String name) {
    return scratch.resolve(serial.incrementAndGet() + "-" + name);
  }

  /** Returns what is kept under a name, or null. */
  public @Nullable Path find(String name) {
    Path path = kept.resolve(name);
    return Files.exists(path) ? path : null;
  }

  /** Returns what is kept under a name, after making it if there is none. */
  public Path obtain(String name, Maker maker) throws IOException {
    if (find(name) == null) {
      Path draft = fresh(name);
      maker.make(draft);
      keep(name, draft);
    }
    return kept.resolve(name);
  }

  /** Keeps a draft under a name, in place of anything that had it. */
  public Path keep(String name, Path draft) throws IOException {
    Path target = kept.resolve(name);
    if (Files.exists(target)) {
      Folders.delete(Files.move(target, fresh(name)));
    }
    Folders.sync(draft);
    return Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
  }

  /** Returns a copy of a folder, which may be changed. */
  public Path copy(Path folder) throws IOException {
    requireFree(2 * Folders.bytes(folder));
    Path copy = fresh("copy");
    Folders.copy(folder, copy);
    return copy;
  }

  /** Fails unless the disk has room for so many bytes. */
  public void requireFree(long bytes) throws IOException {
    long free = Files.getFileStore(scratch).getUsableSpace();
    if (free < bytes) {
      throw new CairnException(
          Kind.STORAGE,
          "the benchmark needs %.1f GB, and %s has %.1f GB free; choose another place with --work"
              .formatted(bytes / 1e9, scratch.getParent(), free / 1e9));
    }
  }

  @Override
  public synchronized void close() throws IOException {
    Folders.delete(scratch);
  }
}
