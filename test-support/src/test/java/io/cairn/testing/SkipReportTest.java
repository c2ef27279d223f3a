package io.cairn.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;
import static org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder.request;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Disabled;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/** Runs small suites in a JUnit of their own, and reads what the build would say of them. */
class SkipReportTest {
  private final Properties original = (Properties) System.getProperties().clone();
  @TempDir Path folder;
  private Path log;

  static class NeedsData {
    private static Path suite;

    @BeforeAll
    static void find() {
      suite = PublicData.file("suite.txt");
    }

    @Test
    void reads() {
      assertThat(suite).hasContent("cases");
    }
  }

  static class OptIn {
    @Test
    @Disabled("no browser")
    void clicks() {
      throw new AssertionError("a disabled test ran");
    }
  }

  @BeforeEach
  void redirect() throws IOException {
    log = Files.createFile(folder.resolve("log"));
    System.setProperty("cairn.skipLog", log.toString());
    System.setProperty("cairn.data", folder.toString());
    System.clearProperty("cairn.data.required");
  }

  @AfterEach
  void restore() {
    System.setProperties(original);
  }

  private static TestExecutionSummary run() {
    var listener = new SummaryGeneratingListener();
    LauncherFactory.create()
        .execute(
            request().selectors(selectClass(NeedsData.class), selectClass(OptIn.class)).build(),
            listener);
    return listener.getSummary();
  }

  @Test
  void namesWhatWasSkippedAndWhereTheDataIs() throws IOException {
    assertThat(run().getFailures()).isEmpty();
    assertThat(SkipReport.summarize(Files.readAllLines(log)))
        .satisfiesExactly(
            line -> assertThat(line).contains("OptIn (no browser)").doesNotContain("NeedsData"),
            line -> assertThat(line).contains("NeedsData", "docs/testing.md"));
  }

  @Test
  void saysNothingOfDataThatIsThere() throws IOException {
    Files.writeString(folder.resolve("suite.txt"), "cases");
    assertThat(run().getTestsSucceededCount()).isOne();
    assertThat(SkipReport.summarize(Files.readAllLines(log)))
        .singleElement()
        .asString()
        .contains("OptIn");
  }

  @Test
  void aRequiredFileThatIsMissingFailsByName() {
    System.setProperty("cairn.data.required", "true");
    assertThat(run().getFailures())
        .singleElement()
        .satisfies(failure -> assertThat(failure.getException()).hasMessageContaining("suite.txt"));
  }
}
