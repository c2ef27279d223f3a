package io.cairn.bench.internal.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.bench.internal.generator.Generator;
import io.cairn.bench.internal.generator.ZipfText;
import io.cairn.bench.internal.oracle.RdfFiles;
import io.cairn.bench.internal.run.Folders;
import io.cairn.bench.internal.run.Forks;
import io.cairn.bench.internal.run.Workspace;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Makes the data of the benchmarks, or finds it in the work folder. */
public final class Datasets {
  /** The made-up words of LUBM with text. */
  public static final ZipfText TEXT = new ZipfText(50_000, 12);

  /** About what a university takes as N-Triples. */
  public static final long UNIVERSITY_BYTES = 25_000_000;

  static final Generator PLAIN = new Generator(0);

  private final Workspace workspace;
  private final Forks forks;

  public Datasets(Workspace workspace, Forks forks) {
    this.workspace = workspace;
    this.forks = forks;
  }

  public Dataset lubm(int universities) throws IOException {
    String key = "lubm-" + universities;
    Path file = generate(key, PLAIN, 0, universities);
    return new Dataset(key, "LUBM(" + universities + ")", file, universities);
  }

  public Dataset lubmWithText(int universities) throws IOException {
    String key = "lubm-" + universities + "-text";
    Path file = generate(key, new Generator(PLAIN.seed(), TEXT), 0, universities);
    return new Dataset(key, "LUBM(" + universities + ") with text", file, universities);
  }

  /** Returns a file of the universities from one number up to, but not including, another. */
  public Path universities(int from, int to) throws IOException {
    return generate("universities-" + from + "-" + to, PLAIN, from, to);
  }

  /** Returns generated data as gzip, in the generator's order or with all lines shuffled. */
  public Dataset compressed(int universities, boolean shuffled) throws IOException {
    String key = "lubm-" + universities + (shuffled ? "-shuffled" : "-ordered");
    String title = "LUBM(" + universities + ")" + (shuffled ? ", shuffled" : "");
    Path file =
        workspace.obtain(
            key + ".nt.gz",
            draft -> {
              workspace.requireFree(universities * UNIVERSITY_BYTES / 3);
              forks.run(
                  "Generating " + title,
                  () ->
                      shuffled
                          ? GzipData.shuffled(universities, draft)
                          : GzipData.ordered(universities, draft));
            });
    return new Dataset(key, title, file, universities);
  }

  /** Returns the official generator's files as one. */
  public Dataset official(Path source) throws IOException {
    List<Path> files = rdfFiles(source);
    String key = "official-" + fingerprint(files);
    Path folder =
        workspace.obtain(
            key,
            draft -> {
              Path file = Files.createDirectory(draft).resolve("data.nt");
              int count = forks.run("Reading " + source, () -> PlainData.lubm(files, file));
              Files.writeString(draft.resolve("universities"), Integer.toString(count));
            });
    int universities = Integer.parseInt(Files.readString(folder.resolve("universities")));
    String title = "LUBM(" + universities + ") from " + source.getFileName();
    return new Dataset(key, title, folder.resolve("data.nt"), universities);
  }

  /** Returns the files of a folder as one. */
  public Dataset merged(String title, Path source) throws IOException {
    List<Path> files = rdfFiles(source);
    String key = source.getFileName() + "-" + fingerprint(files);
    Path file = workspace.obtain(key + ".nt", draft -> PlainData.merge(files, draft));
    return new Dataset(key, title, file, 0);
  }

  /** Returns copies of some data as one file. They differ in the IRIs that have a text. */
  public Dataset copies(Path source, int copies, String text) throws IOException {
    String name = String.valueOf(source.getFileName());
    if (copies == 1) {
      return merged(name, source);
    }
    List<Path> files = rdfFiles(source);
    String key = "%s-%s-%dx%08x".formatted(name, fingerprint(files), copies, text.hashCode());
    String title = copies + " copies of " + name;
    Path file =
        workspace.obtain(
            key + ".nt",
            draft ->
                forks.run("Making " + title, () -> PlainData.copies(files, copies, text, draft)));
    return new Dataset(key, title, file, 0);
  }

  private Path generate(String key, Generator generator, int from, int to) throws IOException {
    return workspace.obtain(
        key + ".nt",
        draft -> {
          workspace.requireFree((to - from) * UNIVERSITY_BYTES * 2);
          try (OutputStream out = Files.newOutputStream(draft)) {
            generator.write(from, to, out);
          }
        });
  }

  private static List<Path> rdfFiles(Path source) throws IOException {
    if (!Files.exists(source)) {
      throw new CairnException(Kind.INPUT, source + ": no such file or folder");
    }
    if (!Files.isDirectory(source)) {
      return List.of(source);
    }
    List<Path> files =
        Folders.files(source).stream()
            .filter(file -> !file.getFileName().toString().startsWith("."))
            .filter(file -> RdfFiles.syntax(file) != null)
            .toList();
    if (files.isEmpty()) {
      throw new CairnException(Kind.INPUT, source + " has no RDF files");
    }
    return files;
  }

  private static String fingerprint(List<Path> files) throws IOException {
    Hasher hasher = Hashing.murmur3_128().newHasher();
    for (Path file : files) {
      hasher.putString(file.toRealPath().toString(), UTF_8).putLong(Files.size(file));
      hasher.putLong(Files.getLastModifiedTime(file).toMillis());
    }
    return hasher.hash().toString().substring(0, 12);
  }
}
