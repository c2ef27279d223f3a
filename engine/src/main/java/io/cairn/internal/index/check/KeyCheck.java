package io.cairn.internal.index.check;

import static io.cairn.internal.index.check.Violation.require;

import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.store.DocumentAddress;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.Segment;
import java.io.IOException;
import java.util.Arrays;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.NumericDocValues;

/** Keys ascend in each segment, are of a known kind, and occur once in the index. */
final class KeyCheck {
  private KeyCheck() {}

  /** Returns false if documents cannot be found by their keys, which all other checks do. */
  static boolean run(CheckContext survey) throws IOException {
    Findings found = survey.findings("keys");
    for (Segment segment : survey.view.segments()) {
      // Not through the segment's own column, which takes the order for granted.
      NumericDocValues keys = DocValues.getNumeric(segment.reader(), Fields.KEY);
      long previous = 0;
      for (int doc = 0; doc < segment.size(); doc++) {
        if (!keys.advanceExact(doc) || keys.longValue() <= previous) {
          found.problem(
              "the keys of segment %s do not ascend at document %d".formatted(segment.name(), doc));
          return false;
        }
        previous = keys.longValue();
      }
    }
    survey.examineAll(found, 0, Long.MAX_VALUE, place -> check(survey.view, place));
    return found.isSound();
  }

  private static void check(IndexView view, DocumentAddress place) {
    long key = place.key();
    require(
        key < Keys.BLOCKS_END || Arrays.stream(Keys.Kind.values()).anyMatch(kind -> kind.has(key)),
        "is of no known kind");
    require(place.equals(view.find(key)), "is there twice");
  }
}
