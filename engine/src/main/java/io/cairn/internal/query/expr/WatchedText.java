package io.cairn.internal.query.expr;

/** A text that ticks while a matcher reads it, since a matcher cannot be stopped otherwise. */
final class WatchedText implements CharSequence {
  private final String text;
  private final Runnable tick;
  private int reads;

  WatchedText(String text, Runnable tick) {
    this.text = text;
    this.tick = tick;
  }

  @Override
  public char charAt(int index) {
    if ((++reads & 0xFF) == 0) {
      tick.run();
    }
    return text.charAt(index);
  }

  @Override
  public int length() {
    return text.length();
  }

  @Override
  public CharSequence subSequence(int start, int end) {
    return text.subSequence(start, end);
  }

  @Override
  public String toString() {
    return text;
  }
}
