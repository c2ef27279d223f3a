package io.cairn.bench.internal.data;

import io.cairn.Cairn;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.Snapshot;
import io.cairn.bench.internal.run.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Quad;

/**
 * The change from the first to the last of some releases.
 *
 * @param older the folder of the first
 */
public record ReleaseDifference(Path older, List<Triple> removed, List<Triple> added) {
  /** Compares the subfolders of a folder, which sort by their age. */
  public static ReleaseDifference read(Path folder) throws IOException {
    List<Path> releases;
    try (Stream<Path> entries = Files.list(folder)) {
      releases = entries.filter(Files::isDirectory).sorted().toList();
    }
    if (releases.size() < 2) {
      throw new CairnException(Kind.INPUT, folder + " needs a subfolder for each of two releases");
    }
    Set<Triple> before = statements(releases.get(0));
    Set<Triple> after = statements(releases.get(releases.size() - 1));
    return new ReleaseDifference(releases.get(0), without(before, after), without(after, before));
  }

  private static List<Triple> without(Set<Triple> all, Set<Triple> others) {
    return all.stream().filter(triple -> !others.contains(triple)).toList();
  }

  /** Cairn reads them, since real releases have lines that Jena refuses. */
  private static Set<Triple> statements(Path release) throws IOException {
    Path index = Files.createTempDirectory("release");
    try (Cairn cairn = Cairn.open(index)) {
      cairn.load(release);
      try (Snapshot snapshot = cairn.snapshot();
          Stream<Quad> all = snapshot.statements()) {
        return all.map(Quad::asTriple).collect(Collectors.toCollection(LinkedHashSet::new));
      }
    } finally {
      Folders.delete(index);
    }
  }
}
