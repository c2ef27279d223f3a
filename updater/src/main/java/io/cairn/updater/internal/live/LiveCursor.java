package io.cairn.updater.internal.live;

import com.google.common.base.Splitter;
import io.cairn.updater.internal.run.Cursor;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The cursor of a live feed. Its detail is the spelling, and then the parts, between spaces.
 *
 * @param parts the parts of the changeset that were there to be applied
 * @param iriEncoding how the index spells IRIs, which is decided once
 */
record LiveCursor(ChangesetId id, Set<ChangesetPart> parts, IriEncoding iriEncoding) {
  static LiveCursor of(Cursor cursor) {
    List<String> words = Splitter.on(' ').splitToList(cursor.detail());
    return new LiveCursor(
        ChangesetId.parse(cursor.position()),
        words.stream().skip(1).map(ChangesetPart::valueOf).collect(Collectors.toSet()),
        IriEncoding.valueOf(words.get(0)));
  }

  Cursor cursor() {
    return new Cursor(
        id.toString(),
        iriEncoding
            + parts.stream().sorted().map(part -> " " + part).collect(Collectors.joining()));
  }
}
