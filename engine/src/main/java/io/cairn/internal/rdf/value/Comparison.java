package io.cairn.internal.rdf.value;

/** The six comparison operators of SPARQL. */
public enum Comparison {
  EQUAL,
  NOT_EQUAL,
  LESS,
  LESS_OR_EQUAL,
  GREATER,
  GREATER_OR_EQUAL;

  /** Returns the id of a boolean, or {@link Ids#UNBOUND} for an error. */
  public long apply(Value one, Value other) {
    return apply(Value.compare(one, other));
  }

  public long apply(Order order) {
    if (order == Order.TIED) {
      return isEquality() ? Ids.UNBOUND : apply(Order.EQUAL);
    } else if (order == Order.UNKNOWN || (order == Order.DIFFERENT && !isEquality())) {
      return Ids.UNBOUND;
    }
    return InlineLiterals.ofBoolean(
        switch (this) {
          case EQUAL -> order == Order.EQUAL;
          case NOT_EQUAL -> order != Order.EQUAL;
          case LESS -> order == Order.LESS;
          case LESS_OR_EQUAL -> order == Order.LESS || order == Order.EQUAL;
          case GREATER -> order == Order.GREATER;
          case GREATER_OR_EQUAL -> order == Order.GREATER || order == Order.EQUAL;
        });
  }

  public boolean isEquality() {
    return this == EQUAL || this == NOT_EQUAL;
  }
}
