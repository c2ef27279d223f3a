package io.cairn.app.commands;

import io.cairn.Ontology;
import io.cairn.app.output.Console;
import io.cairn.reasoner.OntologyCompiler;
import io.cairn.reasoner.UnusedAxiom;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how an ontology is compiled. */
final class OntologyOptions {
  @Option(
      names = "--merge-individuals",
      description = "Let owl:sameAs and inverse functional properties merge individuals.")
  private boolean merge;

  @Option(
      names = "--catalog",
      paramLabel = "FILE",
      description = "Find imports through this XML catalog. Default: catalog-v001.xml.")
  private @Nullable Path catalog;

  @Option(names = "--network-imports", description = "Fetch imports that have no local file.")
  private boolean network;

  boolean anyGiven() {
    return merge || network || catalog != null;
  }

  Ontology compile(Path file, Consumer<UnusedAxiom> unused) {
    OntologyCompiler compiler =
        new OntologyCompiler()
            .withMergedIndividuals(merge)
            .withNetworkImports(network)
            .withUnusedAxiomListener(unused);
    return (catalog == null ? compiler : compiler.withCatalog(catalog)).compile(file);
  }

  static void warnOfUnused(Ontology ontology, Console console) {
    if (!ontology.unusedAxioms().isEmpty()) {
      var kinds =
          ontology.unusedAxioms().entrySet().stream()
              .map(kind -> kind.getKey() + " (" + kind.getValue() + ")")
              .toList();
      console.warn("warning: axioms not used in full: " + String.join(", ", kinds));
    }
  }
}
