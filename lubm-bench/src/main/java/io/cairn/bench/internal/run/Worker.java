package io.cairn.bench.internal.run;

import io.cairn.CairnException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.jena.sys.JenaSystem;

/** The main class of a fork: runs the task in a folder, and leaves its result or failure there. */
public final class Worker {
  static final String TASK = "task";
  static final String RESULT = "result";
  static final String FAILURE = "failure";

  private Worker() {}

  public static void main(String[] args) throws IOException {
    ProcessHandle.current().parent().ifPresent(Worker::endWith);
    System.exit(run(Path.of(args[0])));
  }

  /** Returns the exit status. */
  static int run(Path folder) throws IOException {
    JenaSystem.init();
    try {
      Wire.write(((Task<?>) Wire.read(folder.resolve(TASK))).call(), folder.resolve(RESULT));
      return 0;
    } catch (CairnException e) {
      Files.writeString(folder.resolve(FAILURE), String.valueOf(e.getMessage()));
    } catch (IOException | RuntimeException | Error e) {
      Files.writeString(folder.resolve(FAILURE), e + " at " + origin(e));
    }
    return 1;
  }

  /** A parent that is killed outright cannot stop its fork. */
  private static void endWith(ProcessHandle parent) {
    var watch =
        new Thread(
            () -> {
              parent.onExit().join();
              System.exit(1);
            });
    watch.setDaemon(true);
    watch.start();
  }

  private static String origin(Throwable failure) {
    StackTraceElement[] frames = failure.getStackTrace();
    return frames.length == 0 ? "an unknown place" : frames[0].toString();
  }
}
