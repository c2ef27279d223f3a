package io.cairn.updater.internal.run;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;

/**
 * How far a feed has been applied. It is stored as the position, a line end, and the detail.
 *
 * @param position a version or a changeset
 * @param detail one line on what exactly was applied there, which only its feed understands
 */
public record Cursor(String position, String detail) {
  public static Cursor decode(String text) {
    int end = text.lastIndexOf('\n');
    if (end < 0) {
      throw new CairnException(Kind.CORRUPT, "the index has a malformed sync cursor: " + text);
    }
    return new Cursor(text.substring(0, end), text.substring(end + 1));
  }

  String encode() {
    return position + "\n" + detail;
  }
}
