package io.cairn.app.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cairn.Cairn;
import io.cairn.CairnException;
import io.cairn.Changes;
import io.cairn.Snapshot;
import io.cairn.Source;
import io.cairn.Transaction;
import io.cairn.app.output.Console;
import io.cairn.app.output.UnknownNames;
import io.cairn.internal.query.sparql.SparqlText;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code cairn update}. */
@Command(
    name = "update",
    description = {
      "Change an index in one commit.",
      "Removals come first, then additions, the patch and the SPARQL request. One FILE may be -"
          + " for standard input."
    })
class UpdateCommand extends IndexCommand {
  private static final Pattern WHERE = Pattern.compile("(?i)\\bwhere\\s*\\{");

  @Option(
      names = "--remove",
      paramLabel = "FILE",
      description = "Remove the statements of a file or folder. May be repeated.")
  private List<Path> removals = new ArrayList<>();

  @Option(
      names = "--add",
      paramLabel = "FILE",
      description = "Add the statements of a file or folder. May be repeated.")
  private List<Path> additions = new ArrayList<>();

  @Option(names = "--patch", paramLabel = "FILE", description = "Apply an RDF Patch.")
  private @Nullable Path patch;

  @Option(names = "--sparql", paramLabel = "TEXT", description = "Run a SPARQL Update request.")
  private @Nullable String sparql;

  @Option(names = "--sparql-file", paramLabel = "FILE", description = "Run the request in a file.")
  private @Nullable Path sparqlFile;

  @Mixin private InputOptions input = new InputOptions();

  @Override
  void run() throws IOException {
    checkCall();
    try (FileImport fileImport = new FileImport(index(), input, console())) {
      report(write(fileImport, fileImport.sources(removals), fileImport.sources(additions)));
    }
  }

  Changes write(FileImport fileImport, List<Source> going, List<Source> coming) throws IOException {
    String request = sparqlFile == null ? sparql : text(sparqlFile).read();
    try (Cairn cairn = openExisting();
        Transaction transaction = cairn.begin()) {
      fileImport.read(going, transaction::remove);
      fileImport.read(coming, transaction::add);
      if (patch != null) {
        applyPatch(text(patch), transaction);
      }
      if (request != null) {
        warnOfUnknownNames(request, cairn);
        transaction.update(request, input.graph());
      }
      return fileImport.commit(transaction::commit);
    }
  }

  private void warnOfUnknownNames(String request, Cairn cairn) {
    // A request that only lists data may be large, and has no need to be parsed twice.
    if (WHERE.matcher(request).find()) {
      try (Snapshot snapshot = cairn.snapshot()) {
        UnknownNames.in(SparqlText.update(request, snapshot.prefixes()))
            .forEach(warning -> console().warn("warning: " + warning));
      } catch (CairnException ignored) {
        // The transaction may know more prefixes, and otherwise reports the same.
      }
    }
  }

  /** Returns an option that was given and is not a file of statements, if there is one. */
  final @Nullable String requestOption() {
    return patch != null
        ? "--patch"
        : sparql != null ? "--sparql" : sparqlFile != null ? "--sparql-file" : null;
  }

  private void checkCall() {
    List<Path> files = new ArrayList<>(removals);
    files.addAll(additions);
    Stream.of(patch, sparqlFile).filter(Objects::nonNull).forEach(files::add);
    if (files.isEmpty() && sparql == null) {
      throw wrongCall("give at least one of --remove, --add, --patch and --sparql");
    }
    if (sparql != null && sparqlFile != null) {
      throw wrongCall("give either --sparql or --sparql-file");
    }
    if (files.stream().filter(Console::isStandardInput).count() > 1) {
      throw wrongCall("standard input can be read only once");
    }
  }

  private TextArgument text(Path file) {
    return new TextArgument(file, input.encoding(), console());
  }

  private void applyPatch(TextArgument file, Transaction transaction) throws IOException {
    try (Reader text = file.open();
        InputStream utf8 = ReaderInputStream.builder().setReader(text).setCharset(UTF_8).get()) {
      transaction.patch(utf8, file.name(), input.graph());
    }
  }

  private void report(Changes changes) {
    if (!removals.isEmpty() && changes.removed() == 0) {
      boolean alone = additions.isEmpty() && requestOption() == null;
      console()
          .warn(
              "warning: the removals matched nothing"
                  + (alone ? "" : ", or only what was added again")
                  + "; the graph, the language and the datatype must match too");
    }
    String removed = Console.count(changes.removed(), "statement");
    console()
        .println(String.format(Locale.ROOT, "Removed %s, added %,d.", removed, changes.added()));
  }
}
