package io.cairn.internal.index.check;

/** Ends the check of one item. The message continues a sentence that starts with the item. */
final class Violation extends RuntimeException {
  private static final long serialVersionUID = 1L;

  Violation(String predicate) {
    super(predicate, null, false, false);
  }

  static void require(boolean invariant, String otherwise) {
    if (!invariant) {
      throw new Violation(otherwise);
    }
  }
}
