package io.cairn.internal.facts.text;

import io.cairn.internal.facts.Scope;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.index.store.IndexView;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Tells which values of an individual a query may match.
 *
 * @param relations the properties that count, or null for all
 * @param literals whether literals count at all
 */
public record ValueFilter(
    Scope scope, @Nullable RoaringBitmap relations, @Nullable String language, boolean literals) {

  public static ValueFilter all(Scope scope) {
    return new ValueFilter(scope, null, null, true);
  }

  /** Tells whether a tag falls in a language range, as en-GB does in en. */
  public static boolean isIn(String tag, String range) {
    return tag.regionMatches(true, 0, range, 0, range.length())
        && (tag.length() == range.length() || tag.charAt(range.length()) == '-');
  }

  public boolean accepts(Literal value) {
    return literals
        && scope.includes(value.graph())
        && (relations == null || relations.contains(value.relation()))
        && (language == null || isIn(value.language(), language));
  }

  public boolean acceptsLocalName() {
    return relations == null && language == null;
  }

  /** Tells whether every kind of value counts, within the scope. */
  public boolean isUnconfined() {
    return literals && acceptsLocalName();
  }

  public boolean acceptsAll(IndexView view) {
    return isUnconfined() && scope.covers(view);
  }
}
