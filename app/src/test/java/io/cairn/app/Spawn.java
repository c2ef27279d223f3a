package io.cairn.app;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Runs a program in a process of its own, on this JDK and with no inherited JVM options. Cairn's
 * launcher is told to spare the optimising compiler, which a short run only pays for.
 */
public final class Spawn {
  private Spawn() {}

  public static Run in(Path folder, Object... command) throws IOException, InterruptedException {
    Path out = Files.createTempFile("cairn", ".out");
    Path err = Files.createTempFile("cairn", ".err");
    var builder = new ProcessBuilder(Run.strings(command)).directory(folder.toFile());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    List.of("JAVA_OPTS", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")
        .forEach(builder.environment()::remove);
    builder.environment().put("JAVA_OPTS", "-XX:TieredStopAtLevel=1");
    Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    try {
      process.getOutputStream().close();
      if (!process.waitFor(5, TimeUnit.MINUTES)) {
        throw new AssertionError(builder.command() + " hangs");
      }
      return new Run(process.exitValue(), Files.readString(out), Files.readString(err));
    } finally {
      process.destroyForcibly();
      Files.delete(out);
      Files.delete(err);
    }
  }

  /** Runs a bash script. It goes through a file, so that this JVM's locale cannot garble it. */
  public static Run script(Path folder, String script) throws IOException, InterruptedException {
    return in(folder, "bash", Files.writeString(folder.resolve("script.sh"), script));
  }
}
