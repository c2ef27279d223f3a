package io.cairn.app.commands;

import io.cairn.Cairn;
import io.cairn.Ontology;
import io.cairn.Snapshot;
import io.cairn.Transaction;
import io.cairn.app.output.Console;
import io.cairn.internal.index.store.IndexFolder;
import io.cairn.reasoner.UnusedAxiom;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cairn ontology}. */
@Command(
    name = "ontology",
    description = {"Show, replace or remove the ontology.", "Nothing has to be loaded again."})
final class OntologyCommand extends IndexCommand {
  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "FILE",
      description = "An OWL or RDFS ontology to replace the present one.")
  private @Nullable Path file;

  @Option(names = "--remove", description = "Remove the ontology.")
  private boolean remove;

  @Option(names = "--unused", description = "List each axiom of FILE that is not used in full.")
  private boolean listUnused;

  @Mixin private OntologyOptions compiler = new OntologyOptions();

  @Override
  void run() {
    if (file != null && remove) {
      throw wrongCall("give either a FILE or --remove");
    }
    if (file == null && (listUnused || compiler.anyGiven())) {
      throw wrongCall("--unused, --merge-individuals, --catalog and --network-imports need a FILE");
    }
    if (file != null) {
      IndexFolder.requireCommit(index());
      replace(file);
      return;
    }
    Ontology present;
    try (Cairn cairn = openForReading();
        Snapshot snapshot = cairn.snapshot()) {
      present = snapshot.ontology().orElse(null);
    }
    if (present == null) {
      console().println("The index has no ontology.");
    } else if (remove) {
      commit(null);
      console().println("Removed the ontology.");
    } else {
      describe(present);
      present
          .unusedAxioms()
          .forEach((kind, n) -> console().println("Not used in full: " + kind + " (" + n + ")"));
    }
  }

  private void replace(Path source) {
    List<UnusedAxiom> unused = new ArrayList<>();
    Ontology ontology = compiler.compile(source, unused::add);
    Ontology present = commit(ontology);
    if (present != null && present.mergesIndividuals() && !ontology.mergesIndividuals()) {
      console().warn("individuals are no longer merged; --merge-individuals would keep that on");
    }
    OntologyOptions.warnOfUnused(ontology, console());
    describe(ontology);
    if (listUnused) {
      unused.forEach(a -> console().println(a.kind() + "\t" + Console.printable(a.axiom())));
    }
  }

  /** Returns the ontology that was replaced. */
  private @Nullable Ontology commit(@Nullable Ontology ontology) {
    try (Cairn cairn = openExisting();
        Transaction transaction = cairn.begin();
        Snapshot before = cairn.snapshot()) {
      transaction.setOntology(ontology);
      transaction.commit();
      return before.ontology().orElse(null);
    }
  }

  private void describe(Ontology ontology) {
    console()
        .println(
            "The ontology has %s, %s and %s%s."
                .formatted(
                    Console.count(ontology.conceptCount(), "concept"),
                    Console.count(ontology.relationCount(), "relation"),
                    Console.count(ontology.ruleCount(), "rule"),
                    ontology.mergesIndividuals() ? ", and merges individuals" : ""));
  }
}
