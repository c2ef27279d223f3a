package io.cairn;

import com.google.common.hash.HashCode;
import com.google.common.hash.Hashing;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Looks at, copies and damages the files of an index. */
final class Folders {
  private Folders() {}

  static List<String> names(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the files that belong to checkpoints: not the lock, nor the log. */
  static List<String> committed(Path folder) {
    return names(folder).stream().filter(name -> name.matches("_.*|segments_.*")).toList();
  }

  /** Returns the hash of each file. */
  static Map<String, HashCode> content(Path folder) throws IOException {
    Map<String, HashCode> hashes = new TreeMap<>();
    for (String name : names(folder)) {
      Path file = folder.resolve(name);
      // Closing the lock's file, which is empty, would give up this process's lock on it.
      byte[] bytes = Files.size(file) == 0 ? new byte[0] : Files.readAllBytes(file);
      hashes.put(name, Hashing.sha256().hashBytes(bytes));
    }
    return hashes;
  }

  static Path copy(Path folder, Path copy) throws IOException {
    Files.createDirectories(copy);
    for (String name : committed(folder)) {
      Files.copy(folder.resolve(name), copy.resolve(name));
    }
    return copy;
  }

  /** Inverts the bits of a mask in one byte. Doing it again undoes it. */
  static void flip(Path file, long position, int mask) throws IOException {
    try (RandomAccessFile bytes = new RandomAccessFile(file.toFile(), "rw")) {
      bytes.seek(position);
      int value = bytes.read();
      bytes.seek(position);
      bytes.write(value ^ mask);
    }
  }
}
