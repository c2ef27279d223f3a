package io.cairn.app.commands;

import com.google.gson.GsonBuilder;
import io.cairn.Cairn;
import io.cairn.Snapshot;
import io.cairn.app.output.Console;
import io.cairn.app.output.TermSyntax;
import java.util.List;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.out.NodeFmtLib;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that reads all graphs of an index, and shows the first of what it finds. */
abstract class ExploringCommand extends IndexCommand {
  enum Format {
    TABLE,
    JSON
  }

  @Option(
      names = "--limit",
      paramLabel = "N",
      description = "The most results. Default: ${DEFAULT-VALUE}.")
  private int limit;

  @Mixin private ViewOptions view = new ViewOptions();

  ExploringCommand() {
    this(10);
  }

  ExploringCommand(int defaultLimit) {
    limit = defaultLimit;
  }

  abstract void run(Snapshot snapshot, TermSyntax terms);

  @Override
  final void run() {
    atLeast(0, limit, "--limit");
    open(view);
  }

  void open(ViewOptions options) {
    try (Cairn cairn = openForReading();
        Snapshot snapshot = cairn.snapshot()) {
      run(
          options.applyTo(snapshot).withUnion(true),
          new TermSyntax(snapshot.prefixes(), this::wrongCall));
    }
  }

  final int limit() {
    return limit;
  }

  final int atLeast(int least, int value, String option) {
    if (value < least) {
      throw wrongCall(option + " must be at least " + least);
    }
    return value;
  }

  final void printJson(Object value) {
    console()
        .println(
            new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create().toJson(value));
  }

  final void print(String line) {
    console().println(Console.printable(line));
  }

  /** Returns an IRI as it is, and any other term as in N-Triples. */
  static String identifier(Node term) {
    return term.isURI() ? term.getURI() : NodeFmtLib.strNT(term);
  }

  static List<List<String>> rows(List<Triple> triples) {
    return triples.stream()
        .map(
            t ->
                Stream.of(t.getSubject(), t.getPredicate(), t.getObject())
                    .map(NodeFmtLib::strNT)
                    .toList())
        .toList();
  }
}
