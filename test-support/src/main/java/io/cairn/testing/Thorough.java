package io.cairn.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

/** The switch {@code -Dcairn.thorough}, which turns the long runs on. */
public final class Thorough {
  private Thorough() {}

  public static boolean isOn() {
    return Boolean.getBoolean("cairn.thorough");
  }

  /** Skips the calling test unless the switch is on. */
  public static void assume() {
    assumeTrue(isOn(), "needs -Dcairn.thorough");
  }

  /** Returns how many seeds a random test tries. {@code -Dcairn.seeds} overrides both numbers. */
  public static int seeds(int usual, int thorough) {
    return count("cairn.seeds", usual, thorough);
  }

  /** Returns the number in a system property, or else the one that the switch chooses. */
  public static int count(String property, int usual, int thorough) {
    return Integer.getInteger(property, isOn() ? thorough : usual);
  }
}
