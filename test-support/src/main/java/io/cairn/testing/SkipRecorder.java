package io.cairn.testing;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.UniqueId;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;

/**
 * Appends a line for each skipped test to the file {@code -Dcairn.skipLog}: its class, its place in
 * the class and the reason, with tabs between them. JUnit finds this listener as a service.
 */
public final class SkipRecorder implements TestExecutionListener {
  @Override
  public void executionSkipped(TestIdentifier test, String reason) {
    append(test, reason.replaceFirst(".* ==> ", ""));
  }

  @Override
  public void executionFinished(TestIdentifier test, TestExecutionResult result) {
    if (result.getStatus() == TestExecutionResult.Status.ABORTED) {
      String reason = result.getThrowable().map(Throwable::getMessage).orElse("aborted");
      append(test, reason.replaceFirst("^Assumption failed: ", ""));
    }
  }

  private static void append(TestIdentifier test, String reason) {
    String log = System.getProperty("cairn.skipLog");
    if (log == null) {
      return;
    }
    // The segments are the engine, the class, and then the method and its cases.
    var segments = test.getUniqueIdObject().getSegments();
    String place =
        segments.stream().skip(2).map(UniqueId.Segment::getValue).collect(Collectors.joining(" "));
    String line =
        String.join("\t", segments.get(1).getValue(), place, reason.replaceAll("\\s+", " "));
    try {
      // One appending write keeps the line whole beside those of other test JVMs.
      Files.writeString(Path.of(log), line + "\n", CREATE, APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
