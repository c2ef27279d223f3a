package io.cairn.updater.internal.patch;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.internal.index.log.CommitId;
import io.cairn.internal.query.update.PatchWriter;
import io.cairn.updater.internal.run.Cursor;
import io.cairn.updater.internal.run.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;

/**
 * One run on a patch log. The cursor is the version and the id of the last patch that was applied,
 * and each patch names the id of the one before, so a patch that is lost or of another log is
 * noticed.
 */
public final class PatchSync {
  /** The patches of an RDF Delta server are committed once there are so many, or so many bytes. */
  private static final int MOST_PATCHES = 1000;

  private static final long MOST_BYTES = 64 << 20;

  private final Run run;
  private final LogServer server;
  private final boolean force;
  private final Node graph;

  /** The patches that have been fetched and not yet committed, and where they lead. */
  private final List<PatchFile> fetched = new ArrayList<>();

  private long fetchedBytes;
  private boolean isReplica;
  private long version;
  private String id;

  public PatchSync(Run run, LogServer server, boolean force) {
    this.run = run;
    this.server = server;
    this.force = force;
    this.graph = run.settings().graph();
    this.version = run.cursor().map(cursor -> Long.parseLong(cursor.position())).orElse(0L);
    this.id = run.cursor().map(Cursor::detail).orElse("");
  }

  public void follow() throws IOException {
    LogServer.State log = server.state();
    run.sawNewest(Long.toString(Math.max(0, log.newest())));
    isReplica = log.hasSnapshots();
    if (isReplica) {
      replicate(log);
    } else {
      followDelta(log);
    }
  }

  private void followDelta(LogServer.State log) throws IOException {
    if (version > Math.max(0, log.newest())
        || (version == log.newest() && differ(id, log.latest()))) {
      throw new CairnException(
          Kind.INPUT,
          "%s is not the log that the index has followed up to version %d: sync a new index"
              .formatted(server.url, version));
    }
    // Versions may have gaps, so one that is absent is no loss unless the next patch says so.
    for (long next = Math.max(version + 1, log.oldest()); next <= log.newest(); next++) {
      Optional<PatchFile> patch = fetch(next);
      if (patch.isPresent()) {
        if (version == 0 ? !patch.get().previous().isEmpty() : differ(id, patch.get().previous())) {
          commit(null);
          throw new CairnException(
              Kind.INPUT,
              "%s does not go on from version %d, where the index stands: its patch %d follows one that is lost, or that is of another log"
                  .formatted(server.url, version, next));
        }
        take(patch.get(), next);
      } else if (next == log.newest()) {
        run.waitFor("version " + next);
      }
      if (!run.isDry() && (fetched.size() >= MOST_PATCHES || fetchedBytes >= MOST_BYTES)) {
        commit(null);
      }
    }
    commit(null);
  }

  /** Fetches a patch. If that fails, those before it are not fetched in vain. */
  private Optional<PatchFile> fetch(long next) throws IOException {
    try {
      return server.patch(next);
    } catch (CairnException e) {
      if (e.kind() == Kind.INPUT) {
        commit(null);
      }
      throw e;
    }
  }

  private static boolean differ(String id, String other) {
    return !id.isEmpty() && !other.isEmpty() && !id.equals(other);
  }

  private void replicate(LogServer.State log) throws IOException {
    if (run.cursor().isEmpty() && Quad.isDefaultGraph(graph)) {
      // A backup of the other index goes on from its own commit.
      CommitId own = run.ownCommit();
      if (own.commit() > 0 && own.isRelatedTo(idOf(log.latest()))) {
        version = own.commit();
        id = own.uuid().toString();
      }
    }
    Gap gap = catchUp(log);
    if (gap != Gap.NONE) {
      restart(log, gap);
      if (!run.isDry()) {
        LogServer.State later = server.state();
        run.sawNewest(Long.toString(later.newest()));
        var unused = catchUp(later); // a gap that has opened meanwhile is for the next run
      }
    } else if (version > 0 && run.cursor().isEmpty()) {
      run.commit(new Cursor(Long.toString(version), id), pending -> {});
    }
  }

  /** Why the log does not lead on from where the index stands. */
  private enum Gap {
    NONE,
    BEHIND,
    DIVERGED
  }

  private Gap catchUp(LogServer.State log) throws IOException {
    Gap gap =
        version > log.newest()
                || (version > 0 && version == log.newest() && !id.equals(log.latest()))
            ? Gap.DIVERGED
            : Gap.NONE;
    while (gap == Gap.NONE && version < log.newest()) {
      Optional<PatchFile> patches = version > 0 ? server.after(version) : Optional.empty();
      if (patches.isEmpty() || !patches.get().previous().equals(id)) {
        return patches.isEmpty() ? Gap.BEHIND : Gap.DIVERGED;
      }
      take(patches.get(), idOf(patches.get().id()).commit());
      if (!run.isDry()) {
        commit(null);
      }
    }
    commit(null);
    return gap;
  }

  private void restart(LogServer.State log, Gap gap) throws IOException {
    boolean isCopy =
        id.matches("[-0-9a-f]{36}")
            && idOf(id).isRelatedTo(idOf(log.latest()))
            && (gap == Gap.BEHIND || run.cursor().isPresent());
    if (!force
        && !isCopy
        && run.read(index -> index.count(replaced(), Node.ANY, Node.ANY, Node.ANY)) > 0) {
      throw new CairnException(
          Kind.INPUT,
          "%s has statements that are not from the index at %s, and a snapshot would replace them: use a new index, or --once --force"
              .formatted(run.index(), server.url));
    }
    if (Quad.isDefaultGraph(graph) && run.hasOtherFeeds()) {
      throw new CairnException(
          Kind.INPUT,
          run.index()
              + " follows another feed too, whose statements a snapshot would replace: use --graph");
    }
    if (version > 0) {
      run.warn(
          "the log does not go on from version %d, so the index has started over from a snapshot"
              .formatted(version));
    }
    PatchFile snapshot = server.snapshot();
    fetched.clear();
    take(snapshot, idOf(snapshot.id()).commit());
    commit(replaced());
  }

  /** Returns what a snapshot replaces: the one graph that the log is followed in, or else all. */
  private Node replaced() {
    return Quad.isDefaultGraph(graph) ? Node.ANY : graph;
  }

  private CommitId idOf(String patch) {
    try {
      return CommitId.of(UUID.fromString(patch));
    } catch (IllegalArgumentException e) {
      throw new CairnException(
          Kind.INPUT, server.url + ": '" + patch + "' is not the id of a commit", e);
    }
  }

  private void take(PatchFile patch, long itsVersion) throws IOException {
    if (!Quad.isDefaultGraph(graph) && patch.values(PatchWriter.GRAPHS).contains("true")) {
      throw new CairnException(
          Kind.INPUT, server.url + " has named graphs, so it cannot be followed in one graph");
    }
    fetched.add(patch);
    fetchedBytes += Files.size(patch.path());
    version = itsVersion;
    id = patch.id();
  }

  private void commit(@Nullable Node replaced) throws IOException {
    if (fetched.isEmpty()) {
      return;
    }
    Map<Path, String> files = new LinkedHashMap<>();
    fetched.forEach(patch -> files.put(patch.path(), patch.name()));
    run.commit(
        new Cursor(Long.toString(version), id),
        pending -> {
          if (Node.ANY.equals(replaced)) {
            ReplicatedRules.dropPrefixes(pending);
          }
          pending.patch(files, graph, replaced);
          if (isReplica && Quad.isDefaultGraph(graph)) {
            fetched.forEach(patch -> ReplicatedRules.apply(patch, replaced != null, pending));
          }
        });
    for (Path file : files.keySet()) {
      Files.delete(file);
    }
    fetched.clear();
    fetchedBytes = 0;
  }
}
