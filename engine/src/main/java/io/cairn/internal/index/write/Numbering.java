package io.cairn.internal.index.write;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.scratch.ByteStrings;
import io.cairn.internal.index.scratch.Ints;
import io.cairn.internal.index.scratch.Tuples;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.StorageErrors;
import java.util.HashMap;
import java.util.Map;

/**
 * Gives the terms of a batch their numbers. New terms are numbered in sorted order, so that related
 * IRIs become neighbours and the index comes out the same in whatever order the input was.
 * Predicates go first, because every record spells out their numbers.
 */
final class Numbering {
  private static final int MOST_OLD = 1 << 16;

  private final ByteStrings terms;
  private final Ints numbers;
  private final Tuples idsOfNew;
  private final int firstNew;

  /** The ids of some terms that had numbers, which spare a batch from reading its own names. */
  private final Map<Integer, Integer> idsOfOld = new HashMap<>();

  Numbering(ChangeSet changes, IndexView base) {
    changes.terms.seal();
    terms = changes.terms.strings();
    numbers = Ints.zeros(changes.scratch, terms.size());
    idsOfNew = new Tuples(changes.scratch, 1);
    firstNew = base.numberLimit();
    Dictionary dictionary = Dictionary.forSortedTerms(base);
    for (int group : new int[] {ChangeSet.PREDICATE, 0}) {
      terms.forEachSorted(
          id -> id > 0 && (changes.flags.get(id, 0) & ChangeSet.PREDICATE) == group,
          id -> {
            StorageErrors.checkInterrupt();
            int number = firstNew == 1 ? Keys.ABSENT : dictionary.number(terms.get(id));
            if (number == Keys.ABSENT && (changes.flags.get(id, 0) & ChangeSet.NEEDED) != 0) {
              number = assign(id);
            } else if (number != Keys.ABSENT && idsOfOld.size() < MOST_OLD) {
              idsOfOld.put(number, id);
            }
            numbers.set(id, number);
          });
    }
    changes.flags.release();
  }

  private int assign(int id) {
    int number = limit();
    if (number > Keys.MAX_NUMBER) {
      throw new CairnException(
          Kind.INPUT,
          "the index has given out all %d numbers for terms: dump it and load the dump to renumber"
              .formatted(Keys.MAX_NUMBER));
    }
    idsOfNew.set(idsOfNew.add(), 0, id);
    return number;
  }

  /**
   * Returns the number for an id, or {@link Keys#ABSENT} for an unknown term that is only removed.
   */
  int number(int id) {
    return numbers.get(id);
  }

  /** Returns the lowest number that this batch gave out. */
  int firstNew() {
    return firstNew;
  }

  /** Returns one more than the highest number. */
  int limit() {
    return firstNew + (int) idsOfNew.size();
  }

  /** Returns the encoded term of any number, new or in {@code dictionary}. */
  byte[] term(int number, Dictionary dictionary) {
    if (number < firstNew) {
      Integer id = idsOfOld.get(number);
      return id == null ? dictionary.term(number) : terms.get(id);
    }
    terms.readAhead(idsOfNew, number - firstNew, 0);
    return terms.get(idsOfNew.get(number - firstNew, 0));
  }
}
