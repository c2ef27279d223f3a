package io.cairn.bench.internal.run;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Runs tasks one at a time, each in a new JVM, so that none inherits a heap or compiled code. */
public final class Forks {
  /** The heap of every JVM but those in which Cairn loads. */
  public static final String HEAP = "4g";

  private static final String COLLECTOR = "-XX:+UseParallelGC";

  /** What Chronicle Map needs to map the landmark table. */
  private static final List<String> MODULE_FLAGS =
      List.of(
          "--add-opens=java.base/java.lang=ALL-UNNAMED",
          "--add-opens=java.base/java.lang.reflect=ALL-UNNAMED",
          "--add-exports=java.base/sun.nio.ch=ALL-UNNAMED",
          "--add-exports=java.base/jdk.internal.ref=ALL-UNNAMED",
          "--add-exports=jdk.compiler/com.sun.tools.javac.file=ALL-UNNAMED");

  private final Workspace workspace;
  private final List<String> options;
  private final boolean forking;
  private final PrintWriter progress;
  private final AtomicReference<@Nullable Process> running = new AtomicReference<>();

  /**
   * Takes JVM options, which come last and so override the heap.
   *
   * @param forking false to run the tasks in this JVM after all, as a debugger needs
   */
  public Forks(Workspace workspace, List<String> options, boolean forking, PrintWriter progress) {
    this.forking = forking;
    this.workspace = workspace;
    this.options = new ArrayList<>(options);
    if (options.stream().noneMatch(option -> option.matches("-XX:\\+Use\\w+GC"))) {
      this.options.add(0, COLLECTOR);
    }
    this.progress = progress;
  }

  /** Returns the settings of the JVMs, for a report. */
  public String describe() {
    if (!forking) {
      return "one for everything, so that no stated heap applies and the times are not comparable";
    }
    return "a new one for each engine and measurement, with `-Xmx%s %s` unless a heap is stated"
        .formatted(HEAP, String.join(" ", options));
  }

  public <R> R run(String what, Task<R> task) throws IOException {
    return run(what, HEAP, task);
  }

  /**
   * Returns a task's result.
   *
   * @throws CairnException if the task fails or its JVM dies
   */
  public <R> R run(String what, String heap, Task<R> task) throws IOException {
    progress.print(what + " ... ");
    progress.flush();
    long start = System.nanoTime();
    Path folder = Files.createDirectory(workspace.fresh("fork"));
    try {
      Wire.write(task, folder.resolve(Worker.TASK));
      int status = forking ? await(start(heap, folder)) : Worker.run(folder);
      if (status != 0) {
        Path failure = folder.resolve(Worker.FAILURE);
        String reason =
            Files.exists(failure)
                ? Files.readString(failure)
                : "its JVM ended with status " + status;
        throw new CairnException(Kind.STORAGE, what + " failed: " + reason);
      }
      @SuppressWarnings("unchecked") // the worker wrote what this task returned
      R result = (R) Wire.read(folder.resolve(Worker.RESULT));
      return result;
    } finally {
      progress.printf("%.0f s%n", (System.nanoTime() - start) / 1e9);
      Path log = folder.resolve("log");
      if (Files.exists(log)) {
        progress.print(Files.readString(log, ISO_8859_1));
      }
      progress.flush();
      Folders.delete(folder);
    }
  }

  /** Ends the task that is running, if any, and waits until it has let go of its files. */
  public void stop() {
    Process process = running.get();
    if (process != null) {
      process.destroyForcibly().onExit().join();
    }
  }

  private Process start(String heap, Path folder) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-Xmx" + heap);
    command.add("-Djava.io.tmpdir=" + folder);
    command.addAll(MODULE_FLAGS);
    command.addAll(options);
    command.addAll(List.of(Worker.class.getName(), folder.toString()));
    File log = folder.resolve("log").toFile();
    var builder = new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log);
    builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    return builder.start();
  }

  private int await(Process process) {
    running.set(process);
    try {
      return process.waitFor();
    } catch (InterruptedException e) {
      stop();
      Thread.currentThread().interrupt();
      throw new CairnException(Kind.CANCELLED, "the benchmark was interrupted", e);
    }
  }
}
