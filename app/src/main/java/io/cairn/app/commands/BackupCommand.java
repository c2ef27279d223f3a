package io.cairn.app.commands;

import static java.util.Objects.requireNonNull;

import io.cairn.Cairn;
import io.cairn.app.output.Console;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code cairn backup}. */
@Command(
    name = "backup",
    description = {"Copy the latest commit, while writes go on.", "The copy is itself an index."})
final class BackupCommand extends IndexCommand {
  @Parameters(
      index = "1",
      paramLabel = "DESTINATION",
      description = "A folder that is absent or empty.")
  private @Nullable Path destination;

  @Override
  void run() {
    try (Cairn cairn = Cairn.openReadOnly(index())) {
      long statements = cairn.backup(requireNonNull(destination)).statements();
      console()
          .println("Copied " + Console.count(statements, "statement") + " to " + destination + ".");
    }
  }
}
