package io.cairn.app.commands;

import io.cairn.Cairn;
import io.cairn.Snapshot;
import io.cairn.app.output.StatementWriter;
import java.io.IOException;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.jena.riot.Lang;
import org.apache.jena.sparql.core.Quad;
import picocli.CommandLine.Command;

/** {@code cairn dump}. */
@Command(
    name = "dump",
    description = {
      "Write the asserted statements as N-Quads.",
      "The ontology, and what it entails, are left out."
    })
final class DumpCommand extends IndexCommand {
  @Override
  void run() throws IOException {
    try (Cairn cairn = openForReading();
        Snapshot snapshot = cairn.snapshot();
        Stream<Quad> statements = snapshot.statements()) {
      StatementWriter.write(statements::forEachOrdered, Map.of(), Lang.NQUADS, console().out());
    }
  }
}
