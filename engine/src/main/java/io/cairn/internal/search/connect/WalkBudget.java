package io.cairn.internal.search.connect;

import io.cairn.Bound;
import io.cairn.internal.facts.ReadContext;
import java.util.EnumSet;
import java.util.Set;

/** The work that a walk has left, and the bounds that it has met. */
public final class WalkBudget {
  private final ReadContext reading;
  private final Set<Bound> hit = EnumSet.noneOf(Bound.class);
  private long left;
  private boolean refused;

  public WalkBudget(ReadContext reading, long work) {
    this.reading = reading;
    this.left = work;
  }

  public Set<Bound> boundsHit() {
    return hit;
  }

  /** Pays for one statement, if that is still possible. */
  boolean spend() {
    reading.tick();
    if (left == 0) {
      hit.add(Bound.WORK);
      refused = true;
      return false;
    }
    left--;
    return true;
  }

  boolean isSpent() {
    return refused;
  }

  long left() {
    return left;
  }

  void note(Bound bound) {
    hit.add(bound);
  }
}
