package io.cairn.app.commands;

import static java.util.Objects.requireNonNull;

import io.cairn.Cairn;
import io.cairn.app.output.Console;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** A command whose first argument is an index. It succeeds by returning and fails by throwing. */
abstract class IndexCommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;

  @Parameters(index = "0", paramLabel = "INDEX", description = "The folder of the index.")
  private @Nullable Path index;

  abstract void run() throws IOException, InterruptedException;

  @Override
  public final Integer call() throws IOException, InterruptedException {
    run();
    return ExitCode.OK;
  }

  final Path index() {
    return requireNonNull(index);
  }

  /** Returns the index as it was written, which for a cluster may be a URI. */
  final String location() {
    return requireNonNull(spec).positionalParameters().stream()
        .filter(parameter -> parameter.paramLabel().equals("INDEX"))
        .findFirst()
        .orElseThrow()
        .originalStringValues()
        .get(0);
  }

  final Console console() {
    return ((RootCommand) requireNonNull(spec).root().userObject()).console();
  }

  /** Opens the index for writing. Unlike {@link Cairn#open}, this never makes one. */
  final Cairn openExisting() {
    Cairn.openReadOnly(index()).close();
    return Cairn.open(index());
  }

  /** Returns what to throw for arguments that do not go together. */
  final ParameterException wrongCall(String message) {
    return new ParameterException(requireNonNull(spec).commandLine(), message);
  }
}
