package io.cairn.internal.query.operator;

import io.cairn.internal.rdf.value.Ids;

/**
 * What a sort for the highest values of a variable tells the search that binds it: a row below this
 * value can no longer be among the top.
 */
public final class Cutoff {
  final int slot;
  long id = Ids.UNBOUND;

  public Cutoff(int slot) {
    this.slot = slot;
  }
}
