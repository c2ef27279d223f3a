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
      Optional<PatchFile> patch = server.patch(next);
      if (patch.isPresent()) {
        if (version == 0 ? !patch.get().previous().isEmpty() : differ(id, patch.get().previous())) {
          commit(null);
          throw new CairnException(
              Kind.INPUT,
              "%s no longer has the patches between version %d, where the index stands, and version %d"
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

  private static boolean differ(String id, String other) {
    return !id.isEmpty() && !other.isEmpty() && !id.equals(other);
  }

  private void replicate(LogServer.State log) throws IOException {
    if (run.cursor().isEmpty()) {
      start(log);
    }
    while (version < log.newest()
        || (version == log.newest() && version > 0 && !id.equals(log.latest()))) {
      Optional<PatchFile> patches =
          version > 0 && version < log.newest() ? server.after(version) : Optional.empty();
      if (patches.isEmpty() || !patches.get().previous().equals(id)) {
        restart();
        return;
      }
      take(patches.get(), idOf(patches.get().id()).commit());
      if (!run.isDry()) {
        commit(null);
      }
    }
    if (version > log.newest() && version > server.state().newest()) {
      restart(); // the other index has been put back to an earlier state, or replaced
    }
    commit(null);
  }

  /**
   * Finds where an index with no cursor stands. A backup of the other index goes on from its
   * commit.
   */
  private void start(LogServer.State log) throws IOException {
    CommitId own = run.ownCommit();
    if (own.commit() > 0 && own.isRelatedTo(idOf(log.latest())) && Quad.isDefaultGraph(graph)) {
      version = own.commit();
      id = own.uuid().toString();
    } else if (!force
        && run.read(index -> index.count(replaced(), Node.ANY, Node.ANY, Node.ANY)) > 0) {
      throw new CairnException(
          Kind.INPUT,
          "%s already has statements, which a snapshot of %s would replace: use a new index, or --force"
              .formatted(run.index(), server.url));
    }
  }

  private void restart() throws IOException {
    if (run.cursor().isPresent()) {
      run.warn(
          "the log does not go on from version %d, so the index has started over from a snapshot"
              .formatted(version));
    }
    PatchFile snapshot = server.snapshot();
    fetched.clear();
    take(snapshot, idOf(snapshot.id()).commit());
    if (!Quad.isDefaultGraph(graph) && !snapshot.values(PatchWriter.GRAPHS).equals(List.of("0"))) {
      throw new CairnException(
          Kind.INPUT, server.url + " has named graphs, so it cannot be followed in one graph");
    }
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
