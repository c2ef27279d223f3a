package io.cairn.internal.query.eval;

import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.jspecify.annotations.Nullable;

/** A solution that knows the numbers of its terms, which spares decoding and looking them up. */
public interface Numbered {
  int UNKNOWN = -1;

  /** Returns the number of a variable's value, or a negative one if it is not at hand. */
  int number(Var variable);

  static int of(@Nullable Binding solution, Var variable) {
    return solution instanceof Numbered numbered ? numbered.number(variable) : UNKNOWN;
  }
}
