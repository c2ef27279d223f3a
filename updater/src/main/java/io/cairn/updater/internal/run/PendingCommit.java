package io.cairn.updater.internal.run;

import io.cairn.Changes;
import io.cairn.Snapshot;
import io.cairn.Transaction;
import io.cairn.internal.query.update.Patch;
import io.cairn.internal.rdf.input.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;

/**
 * The changes of one commit, made or in a dry run only counted. But for a patch, each statement may
 * be given once at most, and those of one subject are best given together.
 */
public final class PendingCommit {
  private final Snapshot before;
  private final @Nullable Transaction transaction;
  private long added;
  private long removed;
  private Node subject = Node.ANY;
  private boolean subjectIsKnown;

  /** Without a transaction, changes are counted. */
  public PendingCommit(Snapshot before, @Nullable Transaction transaction) {
    this.before = before;
    this.transaction = transaction;
  }

  /** Returns the index as it was before these changes. */
  public Snapshot before() {
    return before;
  }

  /** Tells whether the index had a statement before these changes. */
  public boolean had(Quad statement) {
    // Most of a first release is about subjects that are new, which one look-up each settles.
    if (!statement.getSubject().equals(subject)) {
      subject = statement.getSubject();
      try (Stream<Quad> known = before.statements(Node.ANY, subject, Node.ANY, Node.ANY)) {
        subjectIsKnown = known.findAny().isPresent();
      }
    }
    return subjectIsKnown
        && before.count(
                statement.getGraph(), subject, statement.getPredicate(), statement.getObject())
            > 0;
  }

  public void add(Quad statement) {
    if (transaction != null) {
      transaction.add(statement);
    } else if (!had(statement)) {
      added++;
    }
  }

  public void remove(Quad statement) {
    if (transaction != null) {
      transaction.remove(statement);
    } else if (had(statement)) {
      removed++;
    }
  }

  /** Makes changes that a dry run does not count. */
  public void unlessDry(Consumer<Transaction> changes) {
    if (transaction != null) {
      changes.accept(transaction);
    }
  }

  /**
   * Applies RDF Patches in order. A commit takes no other statements beside them.
   *
   * @param files each with what errors call it
   * @param graph what stands for the default graph
   * @param replaced a graph that is emptied first, {@link Node#ANY} for all, or null for none
   */
  public void patch(Map<Path, String> files, Node graph, @Nullable Node replaced)
      throws IOException {
    CountedPatch counted = new CountedPatch(replaced == null ? null : this::keep);
    if (transaction != null && replaced != null) {
      transaction.removeMatching(replaced, Node.ANY, Node.ANY, Node.ANY);
    } else if (replaced != null) {
      removed += before.count(replaced, Node.ANY, Node.ANY, Node.ANY);
    }
    for (Map.Entry<Path, String> file : files.entrySet()) {
      try (InputStream in = Files.newInputStream(file.getKey())) {
        if (transaction != null) {
          transaction.patch(in, file.getValue(), graph);
        } else {
          Patch.read(TextFiles.open(in, file.getValue(), null), file.getValue(), graph, counted);
        }
      }
    }
    counted
        .net()
        .forEach(
            (statement, present) -> {
              if (present) {
                add(statement);
              } else {
                remove(statement);
              }
            });
  }

  /** Counts a statement of a snapshot, after all that it replaces has been counted as removed. */
  private void keep(Quad statement) {
    if (had(statement)) {
      removed--;
    } else {
      added++;
    }
  }

  public void setMetadata(String key, String value) {
    if (transaction != null) {
      transaction.setMetadata(key, value);
    }
  }

  Changes commit() {
    return transaction != null ? transaction.commit() : new Changes(added, removed);
  }
}
