package io.cairn.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Ends a build by naming the tests that {@link SkipRecorder} saw skipped.
 *
 * <p>Maven has no phase that follows all modules, so this runs in Maven's JVM before the tests, and
 * prints when that JVM exits. Its class loader is closed by then, so it must load no further class
 * of this module.
 */
public final class SkipReport {
  private SkipReport() {}

  /** Empties the log that the one argument names, and prints its summary at exit. */
  public static void main(String[] arguments) throws IOException {
    Path log = Path.of(arguments[0]).toAbsolutePath();
    Files.createDirectories(log.getParent());
    Files.writeString(log, "");
    Runtime.getRuntime().addShutdownHook(new Thread(() -> print(log)));
  }

  private static void print(Path log) {
    try {
      summarize(Files.readAllLines(log)).forEach(System.out::println);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns at most two lines. That on missing data comes last, where it is seen. */
  static List<String> summarize(List<String> log) {
    Set<String> lackingData = new TreeSet<>();
    Map<String, Set<String>> reasons = new TreeMap<>();
    for (String line : log) {
      String[] fields = line.split("\t", 3);
      String test = fields[0].substring(fields[0].lastIndexOf('.') + 1);
      if (fields[2].startsWith(PublicData.MISSING)) {
        lackingData.add(test);
      } else {
        reasons.computeIfAbsent(test, unused -> new TreeSet<>()).add(fields[2]);
      }
    }
    List<String> lines = new ArrayList<>();
    if (!reasons.isEmpty()) {
      StringJoiner others =
          new StringJoiner(", ", "Skipped tests in ", ". target/skipped-tests.txt lists them.");
      reasons.forEach(
          (test, why) ->
              others.add(
                  "%s (%s)"
                      .formatted(
                          test,
                          why.size() == 1 ? why.iterator().next() : why.size() + " reasons")));
      lines.add(others.toString());
    }
    if (!lackingData.isEmpty()) {
      lines.add(
          "Skipped for lack of public data: tests in %s. docs/testing.md says where to get the data."
              .formatted(String.join(", ", lackingData)));
    }
    return lines;
  }
}
