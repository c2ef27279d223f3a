package io.cairn.app.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cairn.app.output.Console;
import io.cairn.app.output.ErrorReporter;
import io.cairn.app.output.TermSyntax;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Objects;
import org.apache.jena.graph.Node;
import picocli.AutoComplete.GenerateCompletion;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ScopeType;

/** The {@code cairn} command, which lists all others. */
@Command(
    name = "cairn",
    description = "A search engine for RDF data that changes often.",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = RootCommand.Version.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    subcommands = {
      DemoCommand.class,
      LoadCommand.class,
      QueryCommand.class,
      WatchCommand.class,
      SearchCommand.class,
      EvaluateCommand.class,
      ConnectCommand.class,
      SuggestCommand.class,
      PathsCommand.class,
      LookupCommand.class,
      UpdateCommand.class,
      OntologyCommand.class,
      RankingCommand.class,
      SyncCommand.class,
      ServeCommand.class,
      DumpCommand.class,
      StatsCommand.class,
      CheckCommand.class,
      BackupCommand.class,
      UpgradeCommand.class,
      ClusterCommand.class,
      BenchCommand.class,
      HelpCommand.class,
    })
public final class RootCommand {
  private final Console console;

  private RootCommand(Console console) {
    this.console = console;
  }

  /** Runs a command and returns its exit status. */
  public static int run(Console console, String... args) {
    var help = new PrintWriter(new OutputStreamWriter(console.out(), UTF_8));
    try {
      CommandLine line = commandLine(console).setOut(help);
      var parsed = line.parseArgs(args);
      if (args.length == 0) {
        line.usage(console.err());
        return ExitCode.USAGE;
      }
      int status = line.getExecutionStrategy().execute(parsed);
      help.flush();
      return status;
    } catch (RuntimeException | Error failure) {
      return ErrorReporter.report(failure, console);
    }
  }

  public static CommandLine commandLine(Console console) {
    var completion = new CommandLine(new GenerateCompletion());
    completion
        .getCommandSpec()
        .name("completion")
        .usageMessage()
        .description(
            "Print a completion script for bash or zsh.", "Use: source <(cairn completion)");
    return new CommandLine(new RootCommand(console))
        .addSubcommand("completion", completion)
        .setErr(console.err())
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .registerConverter(Path.class, Arguments::path)
        .registerConverter(Charset.class, Arguments::encoding)
        .registerConverter(Node.class, TermSyntax::absoluteIri);
  }

  Console console() {
    return console;
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = RootCommand.class.getPackage().getImplementationVersion();
      return new String[] {"cairn " + Objects.requireNonNullElse(version, "(unpackaged)")};
    }
  }
}
