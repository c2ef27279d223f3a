package io.cairn.bench.internal.report;

/**
 * A measured value against its bound.
 *
 * @param atLeast whether the bound is the least value that meets the target, or else the greatest
 */
record Target(String name, double measured, boolean atLeast, double bound, boolean met) {
  static Target of(String name, double measured, boolean atLeast, double bound) {
    boolean met = atLeast ? measured >= bound : measured <= bound;
    return new Target(name, measured, atLeast, bound, met);
  }
}
