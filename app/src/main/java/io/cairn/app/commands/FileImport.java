package io.cairn.app.commands;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.Changes;
import io.cairn.ReadReport;
import io.cairn.Source;
import io.cairn.app.output.Console;
import io.cairn.app.output.ProgressBar;
import io.cairn.app.output.RejectsFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/** Takes the files of one command into one commit: shows progress, and tells what it skipped. */
final class FileImport implements AutoCloseable {
  private static final int EXAMPLES = 5;

  private final InputOptions options;
  private final Console console;
  private final RejectsFile rejects;
  private final ProgressBar progress;
  private final List<ReadReport> reports = new ArrayList<>();

  FileImport(Path index, InputOptions options, Console console) {
    this.options = options;
    this.console = console;
    this.rejects = new RejectsFile(index, options.rejects());
    this.progress = new ProgressBar(console);
  }

  /** Returns the sources that some arguments name, having checked that they are there. */
  List<Source> sources(List<Path> arguments) throws IOException {
    List<Path> files = arguments.stream().filter(path -> !Console.isStandardInput(path)).toList();
    List<Source> sources = new ArrayList<>();
    if (!files.isEmpty()) {
      Source source = options.applyTo(Source.of(files));
      source.validate();
      for (Path file : files) {
        if (rejects.wouldBeReadFrom(file)) {
          throw new CairnException(Kind.INPUT, file + ": the rejects file cannot be in the input");
        }
      }
      sources.add(source);
    }
    if (files.size() < arguments.size()) {
      sources.add(options.applyTo(Source.of(console.in(), Console.STANDARD_INPUT)));
    }
    return sources;
  }

  /** Reads sources with a transaction's {@code add} or {@code remove}. */
  void read(List<Source> sources, Function<Source, ReadReport> reader) {
    for (Source source : sources) {
      reports.add(reader.apply(source.rejects(rejects.nextPart()).progress(progress)));
    }
  }

  /** Returns how many statements have been read. */
  long statements() {
    return reports.stream().mapToLong(ReadReport::statements).sum();
  }

  /** Commits, and then warns of whatever was not read. */
  Changes commit(Supplier<Changes> commit) {
    List<Path> parts = reports.stream().flatMap(report -> report.rejects().stream()).toList();
    Path saved = parts.isEmpty() ? null : rejects.save(parts);
    progress.committing();
    Changes changes = commit.get();
    rejects.keep();
    progress.close();

    List<Path> passed = reports.stream().flatMap(report -> report.passedOver().stream()).toList();
    if (!passed.isEmpty()) {
      warn("passed over " + Console.count(passed.size(), "file") + ", hidden or not RDF", passed);
    }
    if (saved != null) {
      long skipped = reports.stream().mapToLong(ReadReport::skippedLines).sum();
      warn(
          "skipped " + Console.count(skipped, "bad line") + ", saved in " + saved,
          reports.stream().flatMap(report -> report.problems().stream()).toList());
    }
    return changes;
  }

  private void warn(String summary, List<?> examples) {
    console.warn("warning: " + summary + (examples.size() > EXAMPLES ? "; the first are:" : ":"));
    examples.stream().limit(EXAMPLES).forEach(example -> console.warn("  " + example));
  }

  @Override
  public void close() throws IOException {
    progress.close();
    rejects.close();
  }
}
