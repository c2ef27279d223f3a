package io.cairn;

import io.cairn.internal.index.store.Corruption;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.index.write.ChangeSet;
import io.cairn.internal.index.write.Committer;
import io.cairn.internal.index.write.OpenTransaction;
import io.cairn.internal.index.write.WriterResources;
import io.cairn.internal.jena.WriteTransaction;
import io.cairn.internal.query.sparql.IndexDataset;
import io.cairn.internal.query.sparql.QuerySettings;
import io.cairn.internal.query.sparql.SparqlText;
import io.cairn.internal.query.update.Patch;
import io.cairn.internal.query.update.PatternRemoval;
import io.cairn.internal.query.update.SparqlUpdate;
import io.cairn.internal.rdf.input.ReadPurpose;
import io.cairn.internal.rdf.input.SourceReader;
import io.cairn.internal.rdf.input.TextFiles;
import io.cairn.internal.search.rank.TextScorer;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.update.UpdateRequest;
import org.jspecify.annotations.Nullable;

/**
 * Changes that are committed together, durably, or not at all. They take effect in the order in
 * which they are made, and may be more than the heap holds. Closing a transaction that has not
 * committed forgets them.
 *
 * <p>A statement, a source or a patch that is refused, and a request that does not parse, leave the
 * transaction as it was. After any other failure it is rolled back and closed.
 */
public final class Transaction implements AutoCloseable {
  private final Path folder;
  private final Runnable onEnd;
  private @Nullable OpenTransaction open;

  Transaction(Committer committer, Runnable onEnd) {
    this.folder = committer.store().folder();
    this.onEnd = onEnd;
    this.open = new OpenTransaction(committer, WriterResources.WHOLE);
  }

  /** Adds a statement to the default graph. */
  public void add(Node subject, Node predicate, Node object) {
    add(Quad.create(Quad.defaultGraphIRI, subject, predicate, object));
  }

  /** Adds a statement. */
  public void add(Quad statement) {
    gather(
        changes -> {
          changes.add(statement);
          return statement;
        });
  }

  /** Adds the statements of files or of a stream. */
  public ReadReport add(Source source) {
    return gatherWhole(changes -> SourceReader.read(source, ReadPurpose.ADD, changes.sink(true)));
  }

  /** Removes a statement from the default graph. */
  public void remove(Node subject, Node predicate, Node object) {
    remove(Quad.create(Quad.defaultGraphIRI, subject, predicate, object));
  }

  /** Removes a statement. */
  public void remove(Quad statement) {
    gather(
        changes -> {
          changes.remove(statement);
          return statement;
        });
  }

  /** Removes the statements of files or of a stream. */
  public ReadReport remove(Source source) {
    return gatherWhole(
        changes -> SourceReader.read(source, ReadPurpose.REMOVE, changes.sink(false)));
  }

  /** Removes the statements that {@link Snapshot#statements(Node, Node, Node, Node)} would find. */
  public void removeMatching(Node graph, Node subject, Node predicate, Node object) {
    work(
        transaction -> {
          PatternRemoval.run(transaction, graph, subject, predicate, object);
          return transaction;
        });
  }

  /** Removes every statement, in any graph, that has an entity as its subject or its object. */
  public void removeEntity(Node entity) {
    removeMatching(Node.ANY, concrete(entity), Node.ANY, Node.ANY);
    removeMatching(Node.ANY, Node.ANY, Node.ANY, entity);
  }

  /** Removes every statement of a graph. {@link Quad#defaultGraphIRI} names the default graph. */
  public void removeGraph(Node graph) {
    removeMatching(concrete(graph), Node.ANY, Node.ANY, Node.ANY);
  }

  private static Node concrete(Node term) {
    if (!term.isConcrete()) {
      throw new IllegalArgumentException(term + " is not an RDF term");
    }
    return term;
  }

  /**
   * Runs a SPARQL Update request. Its patterns see what the ontology entails; it adds and removes
   * asserted statements. LOAD reads local files, and nothing from the network.
   */
  public void update(String sparql) {
    update(sparql, Quad.defaultGraphIRI);
  }

  /** Runs a SPARQL Update request in which {@code graph} stands for the default graph. */
  public synchronized void update(String sparql, Node graph) {
    UpdateRequest request = SparqlText.update(sparql, requireOpen().prefixes());
    work(
        transaction -> {
          SparqlUpdate.run(
              request,
              transaction,
              concrete(graph),
              true,
              (view, where) ->
                  QueryExec.dataset(
                          new IndexDataset(view::retain, QuerySettings.STANDARD, TextScorer::of))
                      .query(where)
                      .build());
          return request;
        });
  }

  /** Applies an RDF Patch in its text form, which errors call {@code name}. */
  public void patch(InputStream patch, String name) {
    patch(patch, name, Quad.defaultGraphIRI);
  }

  /** Applies an RDF Patch in which {@code graph} stands for the default graph. */
  public void patch(InputStream patch, String name, Node graph) {
    gatherWhole(
        changes -> {
          Patch.read(TextFiles.open(patch, name, null), name, concrete(graph), changes);
          return name;
        });
  }

  /** Replaces the ontology, or with null removes it. Nothing needs to be loaded again. */
  public synchronized void setOntology(@Nullable Ontology ontology) {
    requireOpen().pending().setOntology(ontology == null ? null : ontology.toBytes());
  }

  /** Replaces what properties count for in a search. */
  public synchronized void setRanking(Ranking ranking) {
    requireOpen().pending().setRanking(ranking.settings);
  }

  /**
   * Sets, or with null removes, a short text that is committed with the data, such as the position
   * in a feed. Every later checkpoint writes it again. Under a key that begins with {@code file:}
   * it is the path, within the index, of a file that never changes and that a backup takes along.
   */
  public synchronized void setMetadata(String key, @Nullable String value) {
    requireOpen().pending().setMetadata(Objects.requireNonNull(key), value);
  }

  /** Returns the index with this transaction's changes so far, which no one else sees. */
  public Snapshot snapshot() {
    return new Snapshot(work(OpenTransaction::view));
  }

  /**
   * Makes the changes durable and visible, and ends the transaction. The next one may begin while
   * this waits for the disk, so the commits of several threads share a sync.
   */
  public synchronized Changes commit() {
    Supplier<Committer.Counts> durable = work(OpenTransaction::submit);
    close();
    Committer.Counts counts = durable.get();
    return new Changes(counts.added(), counts.removed());
  }

  /** Ends the transaction. Unless it has committed, nothing of it remains. */
  @Override
  public synchronized void close() {
    OpenTransaction ending = open;
    open = null;
    if (ending != null) {
      try {
        ending.close();
      } finally {
        onEnd.run();
      }
    }
  }

  private OpenTransaction requireOpen() {
    if (open == null) {
      throw new IllegalStateException("the transaction has ended");
    }
    return open;
  }

  /** Records a change that is made whole or not at all. */
  private synchronized <T> T gather(Function<ChangeSet, T> change) {
    ChangeSet changes = requireOpen().pending();
    return guarded(() -> change.apply(changes), true);
  }

  private <T> T gatherWhole(Function<ChangeSet, T> change) {
    return gather(
        changes -> {
          ChangeSet.Mark start = changes.mark();
          try {
            return change.apply(changes);
          } catch (CairnException e) {
            start.undo();
            throw e;
          }
        });
  }

  /** Returns this transaction as the Jena dataset drives it. */
  WriteTransaction.Target asTarget() {
    return new WriteTransaction.Target() {
      @Override
      public void set(Quad statement, boolean present) {
        if (present) {
          add(statement);
        } else {
          remove(statement);
        }
      }

      @Override
      public <T> T work(Function<OpenTransaction, T> work) {
        return Transaction.this.work(work);
      }

      @Override
      public void commit() {
        Transaction.this.commit();
      }

      @Override
      public void close() {
        Transaction.this.close();
      }
    };
  }

  private synchronized <T> T work(Function<OpenTransaction, T> work) {
    OpenTransaction transaction = requireOpen();
    return guarded(() -> work.apply(transaction), false);
  }

  private <T> T guarded(Supplier<T> work, boolean onlyGathers) {
    try {
      return work.get();
    } catch (UncheckedIOException e) {
      close();
      throw StorageErrors.of(Objects.requireNonNull(e.getCause()));
    } catch (RuntimeException | Error e) {
      if (!(onlyGathers
          && e instanceof CairnException refusal
          && refusal.kind() == CairnException.Kind.INPUT)) {
        close();
      }
      if (onlyGathers) {
        throw e;
      }
      throw Corruption.explain(folder, e);
    }
  }
}
