package io.cairn.bench.internal;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** The benchmark's published files. A test that asks for one that is absent is skipped. */
public final class OfficialData {
  private OfficialData() {}

  public static Path file(String name) {
    Path file = Path.of(System.getProperty("cairn.data", ""), "lubm", name);
    assumeTrue(Files.exists(file), file + " is absent");
    return file;
  }
}
