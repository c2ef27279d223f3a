package io.cairn.bench.internal.data;

import com.google.common.hash.Hashing;
import io.cairn.bench.internal.oracle.RdfFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;

/**
 * Commits that replace a quarter of LUBM data. Each removes all that is said about some individuals
 * from anywhere in it, and adds as many statements of new universities.
 */
public final class Turnover {
  private final List<List<Triple>> removed;
  private final List<Triple> added = new ArrayList<>();

  public Turnover(Dataset data, int commits) throws IOException {
    removed = Stream.<List<Triple>>generate(ArrayList::new).limit(commits).toList();
    RdfFiles.parse(
        data.file(),
        triple -> {
          if (goes(triple.getSubject())) {
            removed.get(hash(triple.getSubject()) / 4 % commits).add(triple);
          }
        });
    int count = removed.stream().mapToInt(List::size).sum();
    Path file = Files.createTempFile("university", ".nt");
    for (int university = data.universities(); added.size() < count; university++) {
      try (OutputStream out = Files.newOutputStream(file)) {
        Datasets.PLAIN.write(university, university + 1, out);
      }
      RdfFiles.parse(file, added::add);
    }
    Files.delete(file);
    added.subList(count, added.size()).clear();
  }

  public int commits() {
    return removed.size();
  }

  public List<Triple> removed(int commit) {
    return removed.get(commit);
  }

  public List<Triple> added(int commit) {
    long size = added.size();
    return added.subList(
        (int) (size * commit / removed.size()), (int) (size * (commit + 1) / removed.size()));
  }

  /** Writes what is left of the data after all commits, which their number does not affect. */
  public static Path writeOutcome(Dataset data, Path file) throws IOException {
    var turnover = new Turnover(data, 1);
    PlainData.write(
        file,
        sink -> {
          RdfFiles.parse(
              data.file(),
              triple -> {
                if (!goes(triple.getSubject())) {
                  sink.accept(triple);
                }
              });
          turnover.added.forEach(sink);
        });
    return file;
  }

  /** Universities stay, as the new ones state their types again. */
  private static boolean goes(Node subject) {
    return hash(subject) % 4 == 0 && !subject.toString().startsWith("http://www.University");
  }

  private static int hash(Node subject) {
    return Hashing.murmur3_32_fixed().hashUnencodedChars(subject.toString()).asInt() >>> 1;
  }
}
