package io.cairn.internal.query.eval;

import io.cairn.internal.facts.ReadContext;

/** A stage that extends each row of the stage before in any number of ways: a nested loop. */
abstract class Step implements Rows {
  /** What every step is given: where its rows come from, and where it reports. */
  record Link(Rows upstream, Row row, ReadContext reading, Plan plan) {}

  final Row row;
  final ReadContext reading;
  private final Rows upstream;
  private final Plan plan;
  private boolean open;

  Step(Link link) {
    this.upstream = link.upstream;
    this.row = link.row;
    this.reading = link.reading;
    this.plan = link.plan;
  }

  /** Starts on the row that the stage before has just produced. */
  abstract void open();

  /** Extends that row in the next way, and tells whether there was one. */
  abstract boolean advance();

  @Override
  public final boolean next() {
    while (!open || !advance()) {
      reading.tick();
      open = upstream.next();
      if (!open) {
        plan.produced(0);
        return false;
      }
      open();
    }
    plan.produced(1);
    return true;
  }
}
