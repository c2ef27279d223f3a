package io.cairn.updater.internal.release;

import com.google.common.base.CharMatcher;
import com.google.common.collect.Comparators;
import com.google.common.collect.Iterables;
import com.google.common.io.MoreFiles;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.Source;
import io.cairn.internal.rdf.input.Compression;
import io.cairn.internal.rdf.input.SourceReader;
import io.cairn.updater.internal.fetch.Retries;
import io.cairn.updater.internal.release.Release.Part;
import io.cairn.updater.internal.run.PositionNames;
import io.cairn.updater.internal.run.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.lucene.util.IOFunction;
import org.jspecify.annotations.Nullable;

/** A folder with a subfolder for each version, into which someone may be copying right now. */
public final class FolderCatalog implements Catalog {
  /** What browsers, download tools and rsync call a file until it is whole. */
  private static final Pattern UNFINISHED =
      Pattern.compile(
          "(?i).*\\.(part|partial|filepart|crdownload|aria2|tmp)|\\..+\\.(nt|nq|ttl|"
              + Compression.EXTENSIONS
              + ")\\.[a-z0-9]{6}");

  private final Path root;
  private final Run run;

  /** The state of each version's folder when it was listed. */
  private final Map<String, Map<Path, Stamp>> listed = new HashMap<>();

  private record Stamp(long size, Instant modified) {}

  public FolderCatalog(Path root, Run run) {
    this.root = root;
    this.run = run;
  }

  @Override
  public List<String> versionsAtHand() throws IOException {
    if (!Files.isDirectory(root)) {
      throw new CairnException(Kind.INPUT, root + ": no such folder");
    }
    List<String> names =
        MoreFiles.listFiles(root).stream()
            .filter(Files::isDirectory)
            .map(folder -> folder.getFileName().toString())
            .filter(name -> !name.startsWith(".") && !UNFINISHED.matcher(name).matches())
            .sorted(PositionNames.ORDER)
            .toList();
    // Beside versions, "latest" or "tmp" is none, though it would sort after them.
    List<String> dated =
        names.stream().filter(name -> PositionNames.dateIn(name).isPresent()).toList();
    List<String> numbered =
        names.stream().filter(CharMatcher.inRange('0', '9')::matchesAnyOf).toList();
    if (dated.isEmpty()) {
      return numbered.isEmpty() ? names : numbered;
    }
    for (String name : numbered) {
      if (!dated.contains(name)) {
        run.warn(root.resolve(name) + " is ignored, as the other releases are named by date");
      }
    }
    return dated;
  }

  @Override
  public Optional<Release> find(@Nullable String wanted, FileChoice choice) throws IOException {
    List<String> versions = versionsAtHand();
    String version = wanted != null ? wanted : Iterables.getLast(versions, null);
    if (version == null || !versions.contains(version)) {
      return Optional.empty();
    }
    Path folder = root.resolve(version);
    Map<Path, Stamp> state = stateOf(folder);
    listed.put(version, state);
    if (!settles(folder, state)) {
      return Optional.of(new Release(version, List.of()));
    }
    List<Part> parts = new ArrayList<>();
    for (Path file : SourceReader.files(run.settings().reading().apply(Source.of(folder)))) {
      String name =
          folder.relativize(file).toString().replace(file.getFileSystem().getSeparator(), "/");
      Stamp stamp = stampOf(file);
      parts.add(
          new Part(
              withoutVersion(name, version), file.toUri(), stamp.size() + " " + stamp.modified()));
    }
    return Optional.of(choice.apply(new Release(version, parts)));
  }

  /** Waits until the newest file is old enough, and tells whether the folder looks finished. */
  private boolean settles(Path folder, Map<Path, Stamp> state) throws IOException {
    Optional<Path> unfinished =
        state.keySet().stream()
            .filter(file -> UNFINISHED.matcher(file.getFileName().toString()).matches())
            .findAny();
    if (unfinished.isPresent()) {
      run.warn(
          unfinished.get() + " looks like an unfinished copy; its release waits until it is gone");
      return false;
    }
    if (state.keySet().stream().allMatch(Files::isDirectory)) {
      return false;
    }
    // A copy may give its files their old times, but the time of the folder that it fills is new.
    Instant changed =
        state.values().stream()
            .map(Stamp::modified)
            .max(Comparator.naturalOrder())
            .orElseGet(Instant::now);
    Duration settle = run.settings().settle();
    Retries.sleep(Comparators.min(settle, settle.minus(Duration.between(changed, Instant.now()))));
    return state.equals(stateOf(folder));
  }

  @Override
  public <T> Optional<T> read(Release release, IOFunction<List<Path>, T> reader)
      throws IOException {
    List<Path> files =
        release.parts().stream().map(part -> asGiven(Path.of(part.location()))).toList();
    try {
      T result = reader.apply(files);
      return hasChanged(release) ? Optional.empty() : Optional.of(result);
    } catch (CairnException e) {
      if (e.kind() == Kind.INPUT && hasChanged(release)) {
        return Optional.empty();
      }
      throw e;
    }
  }

  /** Spells a path as the user spelled the root, for messages. */
  private Path asGiven(Path file) {
    return root.resolve(root.toAbsolutePath().relativize(file));
  }

  private boolean hasChanged(Release release) throws IOException {
    return !stateOf(root.resolve(release.version())).equals(listed.get(release.version()));
  }

  private static Map<Path, Stamp> stateOf(Path folder) throws IOException {
    Map<Path, Stamp> state = new HashMap<>();
    addState(folder, state, new HashSet<>());
    return state;
  }

  private static void addState(Path path, Map<Path, Stamp> state, Set<Path> seen)
      throws IOException {
    try {
      state.put(path, stampOf(path));
      if (Files.isDirectory(path) && seen.add(path.toRealPath())) {
        for (Path entry : MoreFiles.listFiles(path)) {
          addState(entry, state, seen);
        }
      }
    } catch (NoSuchFileException renamedMeanwhile) {
      state.remove(path);
    }
  }

  private static Stamp stampOf(Path file) throws IOException {
    var attributes = Files.readAttributes(file, BasicFileAttributes.class);
    return new Stamp(attributes.size(), attributes.lastModifiedTime().toInstant());
  }

  /** Takes the version out of a name such as {@code labels-2024.08.21.nt}. */
  private static String withoutVersion(String name, String version) {
    return name.replaceAll("[-_.]" + Pattern.quote(version) + "(?=[-_.])", "");
  }

  @Override
  public String describe() {
    return root + ", which needs a subfolder for each version";
  }
}
