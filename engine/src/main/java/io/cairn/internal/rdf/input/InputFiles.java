package io.cairn.internal.rdf.input;

import com.google.common.collect.Ordering;
import com.google.common.io.MoreFiles;
import io.cairn.CairnException;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The files that the paths of a source stand for, in the order in which they are read. */
public final class InputFiles {
  /**
   * A file to read.
   *
   * @param size its size, or -1 for a pipe or a device, which can be read only once
   * @param optional whether it lies in a folder and only its content can show that it is RDF
   */
  record Entry(Path path, long size, boolean optional) {}

  /** What one path of a source stands for. */
  record Listing(Path root, List<Entry> entries, List<Path> passedOver) {}

  private InputFiles() {}

  /** Fails if a path is missing, unreadable, or a folder with nothing to read. */
  public static void check(ReadSettings settings) {
    var unused = list(settings);
  }

  static List<Listing> list(ReadSettings settings) {
    return settings.paths().stream().map(path -> list(path, settings.rejects())).toList();
  }

  static CairnException noRdfIn(Path folder) {
    return InputErrors.of(folder, "the folder holds no RDF file");
  }

  private static Listing list(Path root, @Nullable Path rejects) {
    var listing = new Listing(root, new ArrayList<>(), new ArrayList<>());
    try {
      var attributes = Files.readAttributes(root, BasicFileAttributes.class);
      if (attributes.isDirectory()) {
        addFolder(root, listing, rejects, new HashSet<>());
      } else if (isSameFile(root, rejects)) {
        throw InputErrors.of(root, "an input file cannot also be the rejects file");
      } else {
        addFile(
            new Entry(root, attributes.isRegularFile() ? attributes.size() : -1, false), listing);
      }
    } catch (FileSystemException e) {
      throw InputErrors.of(Objects.requireNonNullElse(e.getFile(), root), e);
    } catch (IOException e) {
      throw InputErrors.of(root, e);
    }
    if (listing.entries().isEmpty()) {
      throw noRdfIn(root);
    }
    return listing;
  }

  private static void addFolder(
      Path folder, Listing listing, @Nullable Path rejects, Set<Path> seen) throws IOException {
    // Links can lead to a folder twice, or in a circle.
    if (!seen.add(folder.toRealPath())) {
      listing.passedOver().add(folder);
      return;
    }
    for (Path path : Ordering.natural().sortedCopy(MoreFiles.listFiles(folder))) {
      String name = path.getFileName().toString();
      boolean namedRdf = Syntax.ofName(name) != null;
      if (name.startsWith(".") || isSameFile(path, rejects)) {
        listing.passedOver().add(path);
      } else if (Files.isDirectory(path)) {
        addFolder(path, listing, rejects, seen);
      } else if (Files.isRegularFile(path) && !Syntax.isRuledOutByName(name)) {
        addFile(new Entry(path, Files.size(path), !namedRdf), listing);
      } else if (namedRdf && !Files.exists(path)) {
        throw InputErrors.of(path, "the link leads to no file");
      } else {
        listing.passedOver().add(path);
      }
    }
  }

  private static void addFile(Entry entry, Listing listing) {
    if (!Files.isReadable(entry.path())) {
      throw InputErrors.of(entry.path(), "permission denied");
    }
    listing.entries().add(entry);
  }

  private static boolean isSameFile(Path path, @Nullable Path other) throws IOException {
    return other != null
        && Files.exists(other)
        && Files.exists(path)
        && Files.isSameFile(path, other);
  }
}
