package io.cairn.bench.internal.run;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** Runs tasks one at a time, each in a new JVM, so that none inherits a heap or compiled code. */
public final class Forks {
  /** The heap of every JVM but those in which Cairn loads. */
  public static final String HEAP = "4g";

  private static final String COLLECTOR = "-XX:+UseParallelGC";

  /** What Chronicle Map needs. */
  private static final List<String> MODULE_FLAGS =
      List.of(
          "--add-opens=java.base/java.lang=ALL-UNNAMED",
          "--add-opens=java.base/java.lang.reflect=ALL-UNNAMED",
          "--add-exports=java.base/sun.nio.ch=ALL-UNNAMED",
          "--add-exports=java.base/jdk.internal.ref=ALL-UNNAMED",
          "--add-exports=jdk.compiler/com.sun.tools.javac.file=ALL-UNNAMED");

  private final Workspace workspace;
  private final List<String> options;
  private final List<String> serverOptions;
  private final boolean forking;
  private final PrintWriter progress;
  private final Set<Process> running = ConcurrentHashMap.newKeySet();

  /**
   * Takes JVM options, which come last and so override the heap.
   *
   * @param forking false to run the tasks in this JVM after all, as a debugger needs
   */
  public Forks(Workspace workspace, List<String> options, boolean forking, PrintWriter progress) {
    this.forking = forking;
    this.workspace = workspace;
    this.options = new ArrayList<>(options);
    this.serverOptions = List.copyOf(options);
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

  /** Returns the settings of the JVMs that {@link #serve} starts. */
  public String describeServers() {
    return "one for each server, with `%s` and the default collector unless another is stated"
        .formatted(("-Xmx" + HEAP + " " + String.join(" ", serverOptions)).strip());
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
    Path folder = Files.createDirectory(workspace.fresh("fork"));
    Path log = folder.resolve("log");
    try {
      Wire.write(task, folder.resolve(Worker.TASK));
      int status =
          announce(
              what, () -> forking ? await(start(heap, options, folder, log)) : Worker.run(folder));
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
      if (Files.exists(log)) {
        progress.print(Files.readString(log, ISO_8859_1));
      }
      progress.flush();
      Folders.delete(folder);
    }
  }

  /** Runs a task in this JVM, and tells the user of it and of the time that it took. */
  public <R> R announce(String what, Task<R> task) throws IOException {
    progress.print(what + " ... ");
    progress.flush();
    long start = System.nanoTime();
    try {
      return task.call();
    } finally {
      progress.printf("%.0f s%n", (System.nanoTime() - start) / 1e9);
      progress.flush();
    }
  }

  /**
   * Starts a task that does not end. It has the JVM's own collector, as {@code cairn serve} has.
   */
  public Process serve(String heap, Path log, Task<?> task) throws IOException {
    Path folder = Files.createDirectory(workspace.fresh("fork"));
    Wire.write(task, folder.resolve(Worker.TASK));
    Files.createSymbolicLink(folder.resolve(Worker.FAILURE), log);
    return start(heap, serverOptions, folder, log);
  }

  /** Starts a program, which {@link #stop} ends if it still runs. */
  public Process launch(ProcessBuilder program, Path log) throws IOException {
    Process process = program.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    running.removeIf(each -> !each.isAlive());
    running.add(process);
    return process;
  }

  /** Asks a process to end, kills it if it does not, and waits until it has let go of its files. */
  public static void end(Process process) {
    process.destroy();
    process.onExit().completeOnTimeout(process, 15, TimeUnit.SECONDS).join();
    process.destroyForcibly().onExit().join();
  }

  /** Ends all that is running. */
  public void stop() {
    running.forEach(Forks::end);
  }

  private Process start(String heap, List<String> jvmOptions, Path folder, Path log)
      throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-Xmx" + heap);
    command.add("-Djava.io.tmpdir=" + folder);
    command.addAll(MODULE_FLAGS);
    command.addAll(jvmOptions);
    command.addAll(List.of(Worker.class.getName(), folder.toString()));
    var builder = new ProcessBuilder(command);
    builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    return launch(builder, log);
  }

  private int await(Process process) {
    try {
      return process.waitFor();
    } catch (InterruptedException e) {
      stop();
      Thread.currentThread().interrupt();
      throw new CairnException(Kind.CANCELLED, "the benchmark was interrupted", e);
    }
  }
}
