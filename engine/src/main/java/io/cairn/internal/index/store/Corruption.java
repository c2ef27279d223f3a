package io.cairn.internal.index.store;

import com.google.common.base.Throwables;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import org.apache.jena.shared.JenaException;

/**
 * Finds the file that is to blame. Lucene does not verify what it reads, so a wrong byte may
 * surface as any exception at all, far from its cause, or as a wrong answer.
 */
public final class Corruption {
  /**
   * The system property for how many bytes opening verifies. With 0, what is left can be dumped.
   */
  private static final String BUDGET_PROPERTY = "cairn.verifyBytes";

  private static final long DEFAULT_BUDGET = 16L << 20;

  private Corruption() {}

  /** Verifies as many files as can be read in a few milliseconds, the smallest first. */
  public static void lookFor(PinnedCommit commit) {
    verify(commit, Long.getLong(BUDGET_PROPERTY, DEFAULT_BUDGET));
  }

  /** Tells whether the user has asked to read what is left of a damaged index. */
  public static boolean isIgnored() {
    return Long.getLong(BUDGET_PROPERTY, DEFAULT_BUDGET) == 0;
  }

  private static void verify(PinnedCommit commit, long budget) {
    String[] names = commit.listAll();
    Arrays.sort(names, Comparator.comparingLong(commit::fileLength));
    long left = budget;
    for (String name : names) {
      left -= commit.fileLength(name);
      if (left >= 0) {
        commit.verify(name);
      }
    }
  }

  /** Tells whether reading wrong bytes could have led to a failure. */
  static boolean mayExplain(Throwable failure) {
    if (failure instanceof CairnException known) {
      // Lucene reports some bytes that make no sense with a plain IOException.
      return known.kind() == Kind.CORRUPT
          || known.kind() == Kind.FORMAT_TOO_NEW
          || (known.kind() == Kind.STORAGE && !isOfTheDisk(known));
    }
    return !(failure instanceof JenaException
        || failure instanceof OutOfMemoryError
        || failure instanceof StackOverflowError);
  }

  private static boolean isOfTheDisk(CairnException failure) {
    return failure.getCause() instanceof FileSystemException
        || String.valueOf(failure.getMessage()).contains("No space left");
  }

  /** Verifies all files of the latest commit, and returns what is wrong with one of them. */
  static Optional<CairnException> find(Path folder) {
    try (PinnedCommit commit = PinnedCommit.open(folder)) {
      verify(commit, Long.MAX_VALUE);
      return Optional.empty();
    } catch (CairnException e) {
      return Optional.of(e).filter(found -> found.kind() == Kind.CORRUPT);
    }
  }

  /** Returns the damage that was found, with the failure that showed it; or else that failure. */
  static RuntimeException blame(Optional<CairnException> found, Throwable failure) {
    if (found.isPresent()) {
      return new CairnException(Kind.CORRUPT, String.valueOf(found.get().getMessage()), failure);
    }
    Throwables.throwIfUnchecked(failure);
    return new IllegalStateException(failure);
  }

  /** Returns what to throw for a failure in reading or writing the index in a folder. */
  public static RuntimeException explain(Path folder, Throwable failure) {
    return blame(mayExplain(failure) ? find(folder) : Optional.empty(), failure);
  }
}
