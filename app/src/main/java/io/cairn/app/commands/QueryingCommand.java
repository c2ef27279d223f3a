package io.cairn.app.commands;

import static java.util.Objects.requireNonNull;

import io.cairn.CairnException;
import io.cairn.app.output.Console;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that is given a query: its text, or a file that has it. */
abstract class QueryingCommand extends IndexCommand {
  @Parameters(index = "1", arity = "0..1", paramLabel = "SPARQL", description = "The query.")
  private @Nullable String sparql;

  @Option(
      names = "--file",
      paramLabel = "FILE",
      description = "Read the query from a file, or with - from standard input.")
  private @Nullable Path file;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The encoding of that file, if it is not UTF-8 or UTF-16.")
  private @Nullable Charset encoding;

  final String text() {
    if ((sparql == null) == (file == null)) {
      throw wrongCall("give either a query or --file FILE");
    }
    return file == null
        ? requireNonNull(sparql)
        : new TextArgument(file, encoding, console()).read();
  }

  /** Runs what parses the query, and names the file in its errors. */
  final <T> T parse(Supplier<T> parser) {
    try {
      return parser.get();
    } catch (CairnException e) {
      if (file == null || Console.isStandardInput(file) || e.kind() != CairnException.Kind.QUERY) {
        throw e;
      }
      throw new CairnException(CairnException.Kind.QUERY, file + ": " + e.getMessage(), e);
    }
  }
}
