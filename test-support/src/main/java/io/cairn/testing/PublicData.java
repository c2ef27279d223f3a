package io.cairn.testing;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.nio.file.Files;
import java.nio.file.Path;

/** The public test data that {@code docs/testing.md} lists, which is not part of a checkout. */
public final class PublicData {
  /** Starts the reason of a test that is skipped here, by which the report tells it from others. */
  static final String MISSING = "public data is missing: ";

  private PublicData() {}

  /**
   * Returns a file or folder, such as {@code lubm/univ-bench.ttl}. Where it is missing the test is
   * skipped, or with {@code -Dcairn.data.required} fails. Call it from a test or a {@code @Before}
   * method: in a static initializer, skipping would be an error.
   */
  public static Path file(String name) {
    Path path = resolve(name);
    if (Files.exists(path)) {
      return path;
    }
    return Boolean.getBoolean("cairn.data.required")
        ? fail(MISSING + path + ". docs/testing.md says where to get it.")
        : abort(MISSING + path);
  }

  /** Tells whether a file or folder is there, for a test that stands in when it is not. */
  public static boolean has(String name) {
    return Files.exists(resolve(name));
  }

  private static Path resolve(String name) {
    // The default serves an IDE, which runs tests in their module's folder.
    return Path.of(System.getProperty("cairn.data", "../../shared/data"), name);
  }
}
