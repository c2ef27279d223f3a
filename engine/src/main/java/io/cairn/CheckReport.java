package io.cairn;

import java.util.List;

/**
 * What a {@linkplain Cairn#check(java.nio.file.Path) check} found.
 *
 * @param structures each structure in the order it was checked. If a file is damaged, only the
 *     files are listed: nothing that is read from them could be believed.
 */
public record CheckReport(List<Structure> structures) {
  /**
   * The findings on one structure.
   *
   * @param name what was checked, such as "files" or "blocks"
   * @param checked how many of them were looked at
   * @param problemCount how many problems there are
   * @param problems the first twenty of those, a sentence each
   */
  public record Structure(String name, long checked, long problemCount, List<String> problems) {
    /** Copies the list. */
    public Structure {
      problems = List.copyOf(problems);
    }
  }

  /** Copies the list. */
  public CheckReport {
    structures = List.copyOf(structures);
  }

  /** Tells whether nothing is wrong. */
  public boolean isSound() {
    return structures.stream().allMatch(structure -> structure.problemCount == 0);
  }

  /** Returns the problems that the structures list. */
  public List<String> problems() {
    return structures.stream().flatMap(structure -> structure.problems.stream()).toList();
  }
}
