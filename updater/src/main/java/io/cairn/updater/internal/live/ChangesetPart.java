package io.cairn.updater.internal.live;

import java.util.Locale;

/** The parts of a changeset, in the order in which they apply. */
enum ChangesetPart {
  CLEAR,
  REMOVED,
  ADDED,
  REINSERTED;

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
