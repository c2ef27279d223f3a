package io.cairn.updater.internal.release;

import io.cairn.updater.internal.run.PendingCommit;
import io.cairn.updater.internal.sort.SortedKeys;
import io.cairn.updater.internal.sort.StatementKeys;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;

/** The statements of a new release against the record of the last, by one merge of the two. */
final class Difference {
  /** Hears each statement of either release, in order. */
  private interface Visitor {
    void visit(byte[] key, boolean inLast, boolean inNext, boolean users) throws IOException;
  }

  /** The size of the last release, and how much of it the next one lacks. */
  static final class Loss {
    long before;
    long dropped;
  }

  private final @Nullable Path releaseRecord;
  private final SortedKeys next;
  private long size;
  private long foundThere;

  Difference(@Nullable Path releaseRecord, SortedKeys next) {
    this.releaseRecord = releaseRecord;
    this.next = next;
  }

  Loss loss() throws IOException {
    var loss = new Loss();
    merge(
        (key, inLast, inNext, users) -> {
          loss.before += inLast ? 1 : 0;
          loss.dropped += inNext ? 0 : 1;
        });
    return loss;
  }

  /**
   * Makes the changes, and writes the next record.
   *
   * @param claim whether a new statement that the index has already counts as the release's own
   */
  void apply(PendingCommit pending, ReleaseRecord.Writer out, boolean claim) throws IOException {
    merge(
        (key, inLast, inNext, users) -> {
          if (!inLast) {
            Quad statement = StatementKeys.decode(key);
            boolean had = !claim && pending.had(statement);
            if (had) {
              foundThere++;
            } else {
              pending.add(statement);
            }
            size++;
            out.add(key, had);
          } else if (inNext) {
            size++;
            out.add(key, users);
          } else if (!users) {
            pending.remove(StatementKeys.decode(key));
          }
        });
  }

  /** Tells, after {@link #apply}, whether the index had most of the release from elsewhere. */
  boolean wasMostlyThere() {
    return 2 * foundThere > size;
  }

  private void merge(Visitor visitor) throws IOException {
    try (var last = new ReleaseRecord.Reader(releaseRecord);
        SortedKeys.Pass keys = next.read()) {
      byte[] old = last.next();
      for (byte[] key = keys.next(); key != null; key = keys.next()) {
        for (; old != null && Arrays.compareUnsigned(old, key) < 0; old = last.next()) {
          visitor.visit(old, true, false, last.isUsers());
        }
        boolean shared = Arrays.equals(old, key);
        visitor.visit(key, shared, true, shared && last.isUsers());
        if (shared) {
          old = last.next();
        }
      }
      for (; old != null; old = last.next()) {
        visitor.visit(old, true, false, last.isUsers());
      }
    }
  }
}
