package io.cairn.updater.internal.run;

import com.google.common.io.MoreFiles;
import io.cairn.ReadReport;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The lines that a run could not read. They are appended to one file as each commit is made. */
final class SkippedLines {
  private static final int MAX_PROBLEMS = 5;

  private final Path scratch;
  private final @Nullable Path file;
  private final List<Path> unsaved = new ArrayList<>();
  private final List<String> problems = new ArrayList<>();
  private int reads;
  private long count;

  /** Without a file, the lines are only counted. */
  SkippedLines(Path scratch, @Nullable Path file) {
    this.scratch = scratch;
    this.file = file;
  }

  /** Returns a rejects file for one read. */
  Path nextFile() {
    return scratch.resolve(++reads + ".rejects");
  }

  void add(ReadReport read) {
    count += read.skippedLines();
    read.problems().stream().limit(MAX_PROBLEMS - problems.size()).forEach(problems::add);
    read.rejects().ifPresent(unsaved::add);
  }

  void save() throws IOException {
    if (file != null && !unsaved.isEmpty()) {
      MoreFiles.createParentDirectories(file);
      try (OutputStream out =
          Files.newOutputStream(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
        for (Path part : unsaved) {
          Files.copy(part, out);
        }
      }
    }
    unsaved.clear();
  }

  long count() {
    return count;
  }

  List<String> warnings() {
    if (count == 0) {
      return List.of();
    }
    String total =
        String.format(Locale.ROOT, "skipped %,d bad line%s", count, count == 1 ? "" : "s");
    return Stream.concat(
            Stream.of(file == null ? total : total + ", saved in " + file), problems.stream())
        .toList();
  }
}
