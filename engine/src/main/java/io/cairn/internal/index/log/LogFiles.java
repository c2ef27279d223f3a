package io.cairn.internal.index.log;

import com.google.common.collect.Lists;
import io.cairn.CairnException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The files of an index's log. They are named {@code log-N.cairn}, in the order in which they were
 * made. Each has the commits from its first up to the first of the next file. What it has beyond
 * those was never committed.
 */
public record LogFiles(Path folder) {
  private static final Pattern NAME = Pattern.compile("log-([1-9]\\d{0,17})\\.cairn");

  /**
   * Each writer starts a file, so a script of many short runs must not be left to fill the folder.
   */
  private static final int MAX_FILES = 100;

  static String name(long serial) {
    return "log-" + serial + ".cairn";
  }

  Path path(long serial) {
    return folder.resolve(name(serial));
  }

  /** Returns the serial numbers of the files, the newest first. */
  List<Long> serials() throws IOException {
    // Not through a channel or a stream, so that an interrupt is not taken for a fault.
    String[] names = folder.toFile().list();
    if (names == null) {
      throw new IOException("cannot list " + folder);
    }
    return Arrays.stream(names)
        .map(NAME::matcher)
        .filter(Matcher::matches)
        .map(name -> Long.valueOf(name.group(1)))
        .sorted(Comparator.reverseOrder())
        .toList();
  }

  long lastSerial() throws IOException {
    return serials().stream().findFirst().orElse(0L);
  }

  /** Returns how much room the files take. */
  public long bytes() throws IOException {
    return serials().stream().mapToLong(serial -> path(serial).toFile().length()).sum();
  }

  /**
   * Deletes the oldest files until the rest fit in some room, but never the newest {@code kept}.
   */
  public void trim(long maxBytes, int kept) throws IOException {
    List<Long> serials = serials();
    long bytes = 0;
    int fitting = 0;
    for (; fitting < Math.min(MAX_FILES, serials.size()); fitting++) {
      bytes += path(serials.get(fitting)).toFile().length();
      if (fitting >= kept && bytes > maxBytes) {
        break;
      }
    }
    for (long serial : Lists.reverse(serials.subList(fitting, serials.size()))) {
      Files.deleteIfExists(path(serial));
    }
  }

  /**
   * Deletes the files that a writer made for a checkpoint which it did not get to write.
   *
   * @param named where the last checkpoint says that the log goes on, if it does
   * @param commit the number of that checkpoint's commit
   */
  public void sweep(@Nullable LogPosition named, long commit) throws IOException {
    for (long serial : serials()) {
      if (named != null ? serial <= named.file() : startsBy(serial, commit)) {
        return;
      }
      Files.deleteIfExists(path(serial));
    }
  }

  /** Cuts off what the file of a tail has beyond its commits. */
  public static void cutAfter(LogTail tail) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(tail.path().toFile(), "rw")) {
      file.setLength(tail.offset());
    }
  }

  /** Tells whether a file can be read, and starts with a commit or before it. */
  boolean startsBy(long serial, long commit) throws IOException {
    try (LogReader reader = LogReader.open(path(serial))) {
      return reader.first() <= commit;
    } catch (NoSuchFileException | CairnException e) {
      return false;
    }
  }
}
