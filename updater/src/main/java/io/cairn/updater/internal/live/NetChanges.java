package io.cairn.updater.internal.live;

import com.google.common.primitives.Bytes;
import com.google.common.primitives.Ints;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.ReadReport;
import io.cairn.Source;
import io.cairn.internal.rdf.input.ReadSettings;
import io.cairn.updater.internal.run.PendingCommit;
import io.cairn.updater.internal.run.Run;
import io.cairn.updater.internal.sort.SortedKeys;
import io.cairn.updater.internal.sort.StatementKeys;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;

/**
 * Changesets reduced to their net effect, in bounded memory. Each line becomes its statement's key
 * followed by the number of the reading that it came in. Once sorted, the last entry of a statement
 * decides, unless its subject was cleared later. A reading counts only when its whole changeset has
 * been read, so nothing is applied in part.
 */
final class NetChanges implements Closeable {
  private static final Node DELETE = NodeFactory.createURI("http://dbpedia.org/delete");

  private final Run run;
  private final SortedKeys entries;

  /** What each reading that counts was a reading of. */
  private final Map<Integer, ChangesetPart> accepted = new HashMap<>();

  private int readings;
  private long size;

  NetChanges(Run run) throws IOException {
    this.run = run;
    this.entries = new SortedKeys(run.scratch());
  }

  /** Returns how many lines have been read. */
  long size() {
    return size;
  }

  /** Adds a changeset, whole or not at all. */
  void add(Changeset changeset) throws IOException {
    Map<Integer, ChangesetPart> own = new HashMap<>();
    List<ReadReport> reports = new ArrayList<>();
    for (ChangesetPart part : List.copyOf(changeset.parts())) {
      reports.add(changeset.read(part, source -> read(source, changeset.id(), part)));
      own.put(readings, part);
    }
    accepted.putAll(own);
    reports.forEach(run::report);
  }

  private ReadReport read(Source source, ChangesetId id, ChangesetPart part) {
    byte[] reading = Ints.toByteArray(++readings);
    // A label denotes the same blank node throughout the feed, or none could ever be removed.
    ReadSettings settings =
        run.source(source).with(draft -> draft.blankScopes = name -> run.subscription().name());
    return StatementKeys.read(
        settings,
        key -> {
          Quad statement = IriEncoding.CHARACTERS.write(StatementKeys.decode(key));
          if (part == ChangesetPart.CLEAR && !statement.getPredicate().equals(DELETE)) {
            throw new CairnException(
                Kind.INPUT,
                id.path(part)
                    + ": a line of a clear file must have the predicate <"
                    + DELETE
                    + ">");
          }
          entries.add(
              Bytes.concat(
                  part == ChangesetPart.CLEAR
                      ? StatementKeys.before(statement.getSubject())
                      : StatementKeys.encode(statement),
                  reading));
          size++;
        });
  }

  void sort() throws IOException {
    entries.sort();
  }

  /** Makes the net changes. It removes in either spelling, and adds in the one given. */
  void apply(PendingCommit pending, IriEncoding iriEncoding) throws IOException {
    try (SortedKeys.Pass pass = entries.read()) {
      byte[] entry = pass.next();
      while (entry != null) {
        var page = new Page(StatementKeys.subject(entry), pending, iriEncoding);
        for (;
            entry != null && StatementKeys.subject(entry).equals(page.subject);
            entry = pass.next()) {
          page.take(entry);
        }
        page.finish();
      }
    }
  }

  @Override
  public void close() throws IOException {
    entries.close();
  }

  /** The entries of one subject: first its clears, then its statements. */
  private final class Page {
    private final Node subject;
    private final PendingCommit pending;
    private final IriEncoding iriEncoding;

    /** What the index has of a cleared subject, and no later part has spoken of yet. */
    private final Set<Quad> doomed = new HashSet<>();

    private int clearedAt;
    private @Nullable Quad statement;
    private boolean stays;

    Page(Node subject, PendingCommit pending, IriEncoding iriEncoding) {
      this.subject = subject;
      this.pending = pending;
      this.iriEncoding = iriEncoding;
    }

    void take(byte[] entry) {
      int reading = ByteBuffer.wrap(entry).getInt(entry.length - Integer.BYTES);
      ChangesetPart part = accepted.get(reading);
      if (part == ChangesetPart.CLEAR) {
        clear(reading);
      } else if (part != null && reading > clearedAt) {
        Quad next = StatementKeys.decode(entry);
        if (!next.equals(statement)) {
          decide();
          statement = next;
        }
        stays = part != ChangesetPart.REMOVED;
      }
    }

    private void clear(int reading) {
      if (clearedAt == 0) {
        for (Node spelled : IriEncoding.both(subject)) {
          try (Stream<Quad> held =
              pending.before().statements(run.settings().graph(), spelled, Node.ANY, Node.ANY)) {
            held.forEach(quad -> doomed.add(Quad.create(run.settings().graph(), quad.asTriple())));
          }
        }
      }
      clearedAt = reading;
    }

    /** Leaves a statement in the index's spelling alone, or in none. */
    private void decide() {
      if (statement == null) {
        return;
      }
      Quad kept = stays ? iriEncoding.write(statement) : null;
      for (Quad spelled : IriEncoding.all(statement)) {
        doomed.remove(spelled);
        if (spelled.equals(kept)) {
          pending.add(spelled);
        } else {
          pending.remove(spelled);
        }
      }
    }

    void finish() {
      decide();
      doomed.forEach(pending::remove);
    }
  }
}
