package io.cairn;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * What reading a {@link Source} found.
 *
 * @param statements the statements read, repeats included
 * @param skippedLines the lines of N-Triples or N-Quads that could not be read
 * @param problems the first ten of those lines, each as {@code file:line: reason}
 * @param passedOver the entries of folders that were left unread, being hidden or not RDF
 * @param rejects the file that holds the skipped lines, if one was written
 */
public record ReadReport(
    long statements,
    long skippedLines,
    List<String> problems,
    List<Path> passedOver,
    Optional<Path> rejects) {

  /** Copies the lists. */
  public ReadReport {
    problems = List.copyOf(problems);
    passedOver = List.copyOf(passedOver);
  }
}
