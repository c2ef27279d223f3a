package io.cairn.app.commands;

import static java.util.Objects.requireNonNull;

import io.cairn.Cairn;
import io.cairn.CairnException;
import io.cairn.app.output.Console;
import io.cairn.app.output.ProgressBar;
import io.cairn.internal.index.format.Manifest;
import io.cairn.internal.index.upgrade.Upgrade;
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

  /** Opens the index for a command that takes a snapshot, and tells a person why that is slow. */
  final Cairn openForReading() {
    if (console().errIsTerminal() && Upgrade.isNeeded(index())) {
      console()
          .warn(
              "Reading a temporary copy of %s, which has an older format. 'cairn upgrade' ends that."
                  .formatted(index()));
    }
    return Cairn.openReadOnly(index());
  }

  /** Opens the index for writing. Unlike {@link Cairn#open}, this never makes one. */
  final Cairn openExisting() {
    Cairn.openReadOnly(index()).close();
    upgradeBeforeWriting();
    return Cairn.open(index());
  }

  /** Does with progress what opening for writing would do in silence. */
  final void upgradeBeforeWriting() {
    try {
      upgradeIfOutdated();
    } catch (CairnException e) {
      // The command meets the lock again, and knows whether to wait for it.
      if (e.kind() != CairnException.Kind.LOCKED) {
        throw e;
      }
    }
  }

  /** Upgrades the index if it has an older format, and tells whether it had. */
  final boolean upgradeIfOutdated() {
    if (!Upgrade.isNeeded(index())) {
      return false;
    }
    console().warn("Upgrading " + index() + " to format " + Manifest.FORMAT + ".");
    try (ProgressBar bar = new ProgressBar(console())) {
      return Cairn.upgrade(
          index(),
          (read, total) -> {
            bar.update(read, total);
            if (read == total) {
              bar.committing();
            }
          });
    }
  }

  /** Returns what to throw for arguments that do not go together. */
  final ParameterException wrongCall(String message) {
    return new ParameterException(requireNonNull(spec).commandLine(), message);
  }
}
