package io.cairn.app.commands;

import io.cairn.Cairn;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.CheckReport;
import io.cairn.CheckReport.Structure;
import io.cairn.app.output.Console;
import io.cairn.app.output.StandardOutput;
import io.cairn.app.output.TextTable;
import java.util.List;
import picocli.CommandLine.Command;

/** {@code cairn check}. */
@Command(
    name = "check",
    description = {
      "Verify the checksums and the invariants of an index.",
      "Nothing is repaired or written. The exit status is 1 if anything is wrong."
    })
final class CheckCommand extends IndexCommand {
  @Override
  void run() {
    CheckReport report = Cairn.check(index());
    var table = new TextTable(console(), List.of("structure", "checked", "problems"));
    for (Structure part : report.structures()) {
      table.add(
          List.of(part.name(), Long.toString(part.checked()), Long.toString(part.problemCount())));
    }
    table.finish();
    if (report.isSound()) {
      console().println("The index is sound.");
      return;
    }
    report.problems().stream().map(Console::printable).forEach(console()::println);
    var damage =
        new CairnException(Kind.CORRUPT, index() + " is damaged: " + report.problems().get(0));
    try {
      console().out().flush();
    } catch (StandardOutput.Failure e) {
      // The exit status must tell of the damage, even to a pipeline that stopped reading.
      damage.addSuppressed(e);
    }
    throw damage;
  }
}
