package io.cairn.app.commands;

import io.cairn.Cairn;
import io.cairn.Changes;
import io.cairn.Ontology;
import io.cairn.Source;
import io.cairn.Transaction;
import io.cairn.app.output.Console;
import io.cairn.internal.index.store.PinnedCommit;
import io.cairn.internal.index.upgrade.Upgrade;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cairn load}. */
@Command(
    name = "load",
    description = {
      "Add RDF files to an index in one commit, and make the index if need be.",
      "Reads N-Triples, N-Quads, Turtle, TriG, RDF/XML and JSON-LD; plain, gz, bz2, xz or zip."
    })
class LoadCommand extends IndexCommand {
  private static final int MAX_BLOCK_SIZE = 1 << 16;

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "FILE",
      description = "A file, a folder, or - for standard input.")
  private List<Path> files = new ArrayList<>();

  @Mixin private InputOptions input = new InputOptions();

  @Option(
      names = "--block-size",
      paramLabel = "N",
      description =
          "The most members that a block of a new index holds. Default: "
              + Cairn.DEFAULT_BLOCK_SIZE
              + ".")
  private @Nullable Integer blockSize;

  @Option(names = "--ontology", paramLabel = "FILE", description = "Set the ontology too.")
  private @Nullable Path ontologyFile;

  @Mixin private OntologyOptions compiler = new OntologyOptions();

  @Override
  void run() throws IOException {
    if (blockSize != null && (blockSize < 1 || blockSize > MAX_BLOCK_SIZE)) {
      throw wrongCall("--block-size must be from 1 to " + MAX_BLOCK_SIZE);
    }
    if (ontologyFile == null && compiler.anyGiven()) {
      throw wrongCall("--merge-individuals, --catalog and --network-imports need --ontology");
    }
    try (FileImport fileImport = new FileImport(index(), input, console())) {
      List<Source> sources = fileImport.sources(files);
      Ontology ontology = ontologyFile == null ? null : compiler.compile(ontologyFile, axiom -> {});
      Changes changes = write(fileImport, sources, ontology, blockSize);
      if (ontology != null) {
        OntologyOptions.warnOfUnused(ontology, console());
      }
      String statements = Console.count(fileImport.statements(), "statement");
      console()
          .println(String.format(Locale.ROOT, "Read %s, added %,d.", statements, changes.added()));
    }
  }

  Changes write(
      FileImport fileImport,
      List<Source> sources,
      @Nullable Ontology ontology,
      @Nullable Integer size)
      throws IOException {
    if (size == null || (Upgrade.isNeeded(index()) && size == storedBlockSize())) {
      upgradeBeforeWriting();
    }
    try (LoadTarget target = new LoadTarget(index());
        Cairn cairn = target.open(size);
        Transaction transaction = cairn.begin()) {
      fileImport.read(sources, transaction::add);
      if (ontology != null) {
        transaction.setOntology(ontology);
      }
      Changes changes = fileImport.commit(transaction::commit);
      target.keep();
      return changes;
    }
  }

  /** A load that is refused for its block size must leave the index in its format. */
  private int storedBlockSize() {
    try (PinnedCommit commit = PinnedCommit.open(index())) {
      return commit.blockSize();
    }
  }
}
