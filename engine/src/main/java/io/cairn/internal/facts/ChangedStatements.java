package io.cairn.internal.facts;

import io.cairn.internal.index.format.Keys;
import io.cairn.internal.rdf.value.IdList;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import org.roaringbitmap.RoaringBitmap;

/** The ends of at least the statements in which two states of an index differ, by relation. */
public final class ChangedStatements {
  /** By relation: each subject, and below that its object or {@link Keys#ABSENT}. */
  private final Map<Integer, IdList> pairs = new HashMap<>();

  /** Adds a statement. An end that is a literal, or has no number, is {@link Keys#ABSENT}. */
  public void add(int relation, int subject, int object) {
    pairs
        .computeIfAbsent(relation, unused -> new IdList())
        .add((long) subject << 32 | Integer.toUnsignedLong(object));
  }

  public boolean touches(int relation) {
    return pairs.containsKey(relation);
  }

  /** Returns the subjects of a relation's changed statements or, for its inverse, their objects. */
  public RoaringBitmap sources(int relation, boolean inverted) {
    return ends(relation, inverted, target -> true);
  }

  /** Returns the subjects and the objects of all changed statements. */
  public RoaringBitmap individuals() {
    RoaringBitmap all = new RoaringBitmap();
    for (int relation : pairs.keySet()) {
      all.or(sources(relation, false));
      all.or(sources(relation, true));
    }
    return all;
  }

  /** Returns one end of those of a relation's changed statements whose other end passes a test. */
  public RoaringBitmap ends(int relation, boolean inverted, IntPredicate other) {
    RoaringBitmap found = new RoaringBitmap();
    IdList changed = pairs.get(relation);
    for (int i = 0; changed != null && i < changed.size(); i++) {
      int subject = (int) (changed.array()[i] >>> 32);
      int object = (int) changed.array()[i];
      if ((inverted ? object : subject) != Keys.ABSENT && other.test(inverted ? subject : object)) {
        found.add(inverted ? object : subject);
      }
    }
    return found;
  }
}
