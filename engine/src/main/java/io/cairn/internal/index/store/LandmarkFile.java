package io.cairn.internal.index.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Iterables;
import com.google.common.hash.Hashing;
import com.google.common.io.ByteSource;
import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import net.openhft.chronicle.map.ChronicleMap;
import net.openhft.chronicle.map.ChronicleMapBuilder;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * The file of the landmark table: a Chronicle Map from a block's key to its segment and document.
 *
 * <p>Closing writes a stamp beside it, and opening removes that. Its lines are the file's CRC-32C,
 * its capacity, and the identity of each segment that it covers; the checksum takes in the other
 * lines. A file is mapped only if its stamp matches, because Chronicle can hang on one that was
 * left open and crash on one that is damaged. One from an older commit catches up by the segments
 * that it lacks.
 */
final class LandmarkFile {
  static final String NAME = "landmarks";
  static final String STAMP = "landmarks.stamp";

  private final Path folder;
  private final ChronicleMap<Long, Long> map;
  private final long capacity;
  private final Set<String> segments;

  private LandmarkFile(Path folder, long capacity, Set<String> segments) throws IOException {
    this.folder = folder;
    this.capacity = capacity;
    this.segments = segments;
    this.map =
        ChronicleMapBuilder.of(Long.class, Long.class)
            .entries(capacity)
            .checksumEntries(false)
            .putReturnsNull(true)
            .skipCloseOnExitHook(true)
            .createPersistedTo(folder.resolve(NAME).toFile());
  }

  /** Tells whether this JVM has the compiler and the flags that Chronicle Map needs. */
  static boolean isSupported() {
    Module self = LandmarkFile.class.getModule();
    Module base = Object.class.getModule();
    Optional<Module> compiler = ModuleLayer.boot().findModule("jdk.compiler");
    return base.isOpen("java.lang", self)
        && base.isOpen("java.lang.reflect", self)
        && base.isExported("sun.nio.ch", self)
        && base.isExported("jdk.internal.ref", self)
        && compiler.isPresent()
        && compiler.get().isExported("com.sun.tools.javac.file", self);
  }

  /** Opens the file if it is as it was closed; else returns null. */
  static @Nullable LandmarkFile reopen(Path folder) throws IOException {
    Path stamp = folder.resolve(STAMP);
    if (!Files.isRegularFile(stamp) || !Files.isRegularFile(folder.resolve(NAME))) {
      return null;
    }
    List<String> lines = new String(Files.readAllBytes(stamp), UTF_8).lines().toList();
    Files.delete(stamp);
    if (lines.size() < 2 || !lines.get(0).equals(checksum(folder, Iterables.skip(lines, 1)))) {
      return null;
    }
    return new LandmarkFile(
        folder, Long.parseLong(lines.get(1)), new HashSet<>(lines.subList(2, lines.size())));
  }

  /** Replaces whatever is there by an empty file. */
  static LandmarkFile create(Path folder, long capacity) throws IOException {
    Files.deleteIfExists(folder.resolve(STAMP));
    Files.deleteIfExists(folder.resolve(NAME));
    return new LandmarkFile(folder, capacity, new HashSet<>());
  }

  /** Gives back the room of a file that is of no more use. */
  static void delete(Path folder) {
    IOUtils.deleteFilesIgnoringExceptions(folder.resolve(STAMP), folder.resolve(NAME));
  }

  /** Returns the identities of the segments whose blocks have been put. The caller keeps it so. */
  Set<String> segments() {
    return segments;
  }

  /** Tells whether so many new keys would still fit. A Chronicle Map cannot grow. */
  boolean hasRoomFor(long keys) {
    return map.longSize() + keys <= capacity;
  }

  @Nullable Long get(long key) {
    return map.get(key);
  }

  void put(long key, long place) {
    map.put(key, place);
  }

  /** Closes the file with no stamp, so that it is never opened again. */
  void abandon() {
    map.close();
  }

  void close() throws IOException {
    map.close();
    List<String> lines = new ArrayList<>();
    lines.add(Long.toString(capacity));
    lines.addAll(segments);
    lines.add(0, checksum(folder, lines));
    Files.write(folder.resolve(STAMP), lines);
  }

  private static String checksum(Path folder, Iterable<String> lines) throws IOException {
    ByteSource text = ByteSource.wrap(String.join("\n", lines).getBytes(UTF_8));
    return ByteSource.concat(MoreFiles.asByteSource(folder.resolve(NAME)), text)
        .hash(Hashing.crc32c())
        .toString();
  }
}
