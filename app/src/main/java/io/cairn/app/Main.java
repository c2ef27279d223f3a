package io.cairn.app;

import io.cairn.app.commands.RootCommand;
import io.cairn.app.output.Console;
import io.cairn.app.output.ErrorReporter;

/** The entry point of the {@code cairn} command. */
public final class Main {
  private Main() {}

  /** Runs a command, and exits with 0 for success, 1 for a failure or 2 for a wrong call. */
  public static void main(String[] args) {
    Console console = Console.ofProcess();
    // A worker's failure reaches the command that waits for it, which reports it once.
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, failure) -> ErrorReporter.trace(failure, console));
    System.exit(RootCommand.run(console, args));
  }
}
