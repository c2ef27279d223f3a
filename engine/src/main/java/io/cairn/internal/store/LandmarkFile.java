package io.cairn.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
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
import org.jspecify.annotations.Nullable;

/**
 * The file of the landmark table: a Chronicle Map from a block's key to its segment and document.
 *
 * <p>Closing writes a stamp beside it, and opening removes that. Its lines are the file's CRC-32C,
 * its capacity, the version of the commit, and the identity of each segment that it covers. A file
 * is mapped only if its stamp matches, because Chronicle can hang on one that was left open and
 * crash on one that is damaged.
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

  /** Opens the file if it was closed cleanly at the commit of this version; else returns null. */
  static @Nullable LandmarkFile reopen(Path folder, long version) throws IOException {
    Path stamp = folder.resolve(STAMP);
    if (!Files.isRegularFile(stamp) || !Files.isRegularFile(folder.resolve(NAME))) {
      return null;
    }
    List<String> lines = new String(Files.readAllBytes(stamp), UTF_8).lines().toList();
    Files.delete(stamp);
    if (lines.size() < 3
        || !lines.get(1).matches("\\d{1,15}")
        || !lines.get(2).equals(Long.toString(version))
        || !lines.get(0).equals(checksum(folder))) {
      return null;
    }
    return new LandmarkFile(
        folder, Long.parseLong(lines.get(1)), new HashSet<>(lines.subList(3, lines.size())));
  }

  /** Replaces whatever is there by an empty file. */
  static LandmarkFile create(Path folder, long capacity) throws IOException {
    Files.deleteIfExists(folder.resolve(STAMP));
    Files.deleteIfExists(folder.resolve(NAME));
    return new LandmarkFile(folder, capacity, new HashSet<>());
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

  void close(long version) throws IOException {
    map.close();
    List<String> lines = new ArrayList<>();
    lines.add(checksum(folder));
    lines.add(Long.toString(capacity));
    lines.add(Long.toString(version));
    lines.addAll(segments);
    Files.write(folder.resolve(STAMP), lines);
  }

  private static String checksum(Path folder) throws IOException {
    return MoreFiles.asByteSource(folder.resolve(NAME)).hash(Hashing.crc32c()).toString();
  }
}
