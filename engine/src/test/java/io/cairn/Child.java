package io.cairn;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Another JVM, with what an application has on its class path: no logger, and no Chronicle Map. */
final class Child implements AutoCloseable {
  private final Process process;
  private final BufferedReader output;

  Child(Class<?> main, List<String> flags, Object... arguments) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData"));
    command.addAll(flags);
    command.addAll(List.of("-cp", classPath(), main.getName()));
    Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    // The JVM would announce them.
    builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
    process = builder.start();
    output = process.inputReader(UTF_8);
  }

  private static String classPath() {
    return Splitter.on(File.pathSeparator)
        .splitToStream(System.getProperty("java.class.path"))
        .filter(
            entry ->
                !entry.contains("slf4j-nop")
                    && !entry.contains("lucene-test-framework")
                    && !entry.contains("openhft"))
        .collect(Collectors.joining(File.pathSeparator));
  }

  /** Returns the flags that let this JVM use Chronicle Map. */
  static List<String> chronicleFlags() {
    return ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(flag -> flag.startsWith("--add-"))
        .toList();
  }

  /** Reads the output up to a line that starts so, and returns all that was read. */
  List<String> await(String start) throws IOException {
    List<String> lines = new ArrayList<>();
    for (String line = output.readLine(); line != null; line = output.readLine()) {
      lines.add(line);
      if (line.startsWith(start)) {
        return lines;
      }
    }
    throw new AssertionError("the child ended before \"" + start + "\": " + lines);
  }

  /** Ends the child's input, waits for it to succeed, and returns the rest of its output. */
  List<String> finish() throws IOException, InterruptedException {
    process.getOutputStream().close();
    List<String> lines = output.lines().toList();
    assertThat(process.waitFor()).as("%s", lines).isZero();
    return lines;
  }

  /** Kills the JVM as {@code kill -9} does, and returns the rest of its output. */
  List<String> kill() {
    assertThat(process.isAlive()).as("the child is running").isTrue();
    process.toHandle().destroyForcibly();
    process.onExit().join();
    return output.lines().toList();
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
