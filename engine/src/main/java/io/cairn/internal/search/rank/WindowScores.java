package io.cairn.internal.search.rank;

import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Adds up bounds on the scores of one window's candidates, a term at a time. A term with several
 * forms or fields is first noted for each candidate, in each of them, and then folded into the
 * sums.
 */
final class WindowScores {
  private static final int CELLS = 5;

  /** Of the present term: its greatest and least frequency in any form, and what the graph adds. */
  private static final int MOST_FREQUENT = 0;

  private static final int LEAST_FREQUENT = 1;
  private static final int OF_GRAPH = 2;

  /** Of all terms so far: the most and the least that they give. */
  private static final int MOST = 3;

  private static final int LEAST = 4;

  private static final int COUNTS = 3;

  /**
   * The marks of the present term; and how many essential terms so far a candidate has, and has in
   * a name.
   */
  private static final int MARKS = 0;

  private static final int HAVING = 1;
  private static final int NAMED = 2;

  private static final int IN_NAMES = 1;
  private static final int IN_TEXT = 2;
  private static final int IN_GRAPH = 4;

  /** For each place, one more than the slot of its cells. Few places have any. */
  private final char[] slots = new char[PostingWindow.SIZE];

  private double[] cells = new double[64 * CELLS];
  private int[] counts = new int[64 * COUNTS];
  private int used;

  /** The slots that the present term has been noted in. */
  private int[] noted = new int[64];

  private int notes;

  /** The places that are still candidates. */
  private int[] places = new int[64];

  private int size;

  /** How many essential terms have been begun. */
  private int essentials;

  /**
   * Of the present term: its share, the most that its pairs give one who has it, and 1 if it is
   * essential.
   */
  private double share;

  private double ofPairs;
  private int essential;
  private boolean notedOnce;

  /** Whether the candidates are in the order of their places. */
  private boolean sorted = true;

  /**
   * Starts a term.
   *
   * @param once whether no candidate will be noted twice for it
   */
  void begin(double termShare, double pairs, boolean isEssential, boolean once) {
    share = termShare;
    ofPairs = pairs;
    essential = isEssential ? 1 : 0;
    essentials += essential;
    notedOnce = once;
  }

  /**
   * Tells whether one who is no candidate yet has lost every bonus, since it lacks an essential
   * term.
   */
  boolean hasEssentials() {
    return essentials > 0;
  }

  /** Notes the bounds on the frequency of one form. */
  void noteForm(int place, double least, double most, boolean inNames) {
    int slot = slotOf(place);
    if (notedOnce) {
      add(slot, least, most, inNames);
      return;
    }
    boolean first = (mark(slot, inNames ? IN_NAMES : IN_TEXT) & ~IN_GRAPH) == 0;
    int at = slot * CELLS;
    cells[at + MOST_FREQUENT] = Math.max(cells[at + MOST_FREQUENT], most);
    cells[at + LEAST_FREQUENT] = first ? least : Math.min(cells[at + LEAST_FREQUENT], least);
  }

  void noteGraph(int place, double frequency) {
    int slot = slotOf(place);
    mark(slot, IN_GRAPH);
    cells[slot * CELLS + OF_GRAPH] = frequency;
  }

  /** Returns the marks that the slot had. */
  private int mark(int slot, int mark) {
    int marks = counts[slot * COUNTS + MARKS];
    counts[slot * COUNTS + MARKS] = marks | mark;
    if (marks == 0) {
      noted[notes++] = slot;
    }
    return marks;
  }

  private int slotOf(int place) {
    if (slots[place] == 0) {
      if (used == noted.length) {
        noted = Arrays.copyOf(noted, 2 * used);
        places = Arrays.copyOf(places, 2 * used);
        cells = Arrays.copyOf(cells, 2 * used * CELLS);
        counts = Arrays.copyOf(counts, 2 * used * COUNTS);
      }
      slots[place] = (char) ++used;
      sorted &= size == 0 || places[size - 1] < place;
      places[size++] = place;
    }
    return slots[place] - 1;
  }

  private void add(int slot, double leastFrequency, double mostFrequency, boolean inNames) {
    double most = share * Bm25F.saturate(mostFrequency);
    cells[slot * CELLS + MOST] += most + ofPairs;
    cells[slot * CELLS + LEAST] +=
        leastFrequency < mostFrequency ? share * Bm25F.saturate(leastFrequency) : most;
    counts[slot * COUNTS + HAVING] += essential;
    counts[slot * COUNTS + NAMED] += inNames ? essential : 0;
  }

  /** Ends the term, and adds what has been noted of it. */
  void fold() {
    for (int i = 0; i < notes; i++) {
      int at = noted[i] * CELLS;
      int count = noted[i] * COUNTS;
      add(
          noted[i],
          cells[at + LEAST_FREQUENT] + cells[at + OF_GRAPH],
          cells[at + MOST_FREQUENT] + cells[at + OF_GRAPH],
          (counts[count + MARKS] & IN_NAMES) != 0);
      cells[at + MOST_FREQUENT] = 0;
      cells[at + LEAST_FREQUENT] = 0;
      cells[at + OF_GRAPH] = 0;
      counts[count + MARKS] = 0;
    }
    notes = 0;
  }

  boolean isCandidate(int place) {
    return slots[place] != 0;
  }

  /** Puts the candidates in the order of their places. */
  void sort() {
    if (!sorted) {
      Arrays.sort(places, 0, size);
      sorted = true;
    }
  }

  /**
   * Drops the candidates whose sum, with a bonus up to the one that the other terms allow, is too
   * low.
   */
  void keepReaching(double needed, Bonus possible) {
    int kept = 0;
    for (int i = 0; i < size; i++) {
      int place = places[i];
      int keeps = most(i, possible) >= needed ? 1 : 0;
      places[kept] = place;
      kept += keeps;
      slots[place] = (char) (slots[place] * keeps);
    }
    size = kept;
  }

  void keep(IntPredicate wanted) {
    int kept = 0;
    for (int i = 0; i < size; i++) {
      if (wanted.test(places[i])) {
        places[kept++] = places[i];
      } else {
        slots[places[i]] = 0;
      }
    }
    size = kept;
  }

  int size() {
    return size;
  }

  int place(int candidate) {
    return places[candidate];
  }

  double most(int candidate, Bonus possible) {
    int slot = slots[places[candidate]] - 1;
    return cells[slot * CELLS + MOST] + bonus(slot, possible);
  }

  /**
   * Returns the least score of a candidate once all terms are folded, if all values count alike.
   */
  double least(int candidate) {
    int slot = slots[places[candidate]] - 1;
    return cells[slot * CELLS + LEAST] + (essentials == 0 ? 0 : bonus(slot, Bonus.NAMED));
  }

  private double bonus(int slot, Bonus possible) {
    if (possible == Bonus.NONE || counts[slot * COUNTS + HAVING] < essentials) {
      return 0;
    }
    return counts[slot * COUNTS + NAMED] < essentials ? Bonus.COMPLETE.score : possible.score;
  }

  void clear() {
    keep(place -> false);
    Arrays.fill(cells, 0, used * CELLS, 0);
    Arrays.fill(counts, 0, used * COUNTS, 0);
    used = 0;
    essentials = 0;
    sorted = true;
  }
}
