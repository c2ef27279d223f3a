package io.cairn.app;

import static java.nio.charset.StandardCharsets.UTF_8;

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

/** The {@code cairn} command. */
@Command(
    name = "cairn",
    description = "A search engine for RDF data that changes often.",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    subcommands = {
      DemoCommand.class,
      LoadCommand.class,
      QueryCommand.class,
      SearchCommand.class,
      ConnectCommand.class,
      SuggestCommand.class,
      PathsCommand.class,
      LookupCommand.class,
      UpdateCommand.class,
      OntologyCommand.class,
      SyncCommand.class,
      ServeCommand.class,
      DumpCommand.class,
      StatsCommand.class,
      CheckCommand.class,
      BackupCommand.class,
      ClusterCommand.class,
      BenchCommand.class,
      HelpCommand.class,
    })
public final class Main {
  private final Console console;

  private Main(Console console) {
    this.console = console;
  }

  /** Runs a command, and exits with 0 for success, 1 for a failure or 2 for a wrong call. */
  public static void main(String[] args) {
    Console console = Console.ofProcess();
    // A worker's failure reaches the command that waits for it, which reports it once.
    Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> Errors.trace(failure, console));
    System.exit(run(console, args));
  }

  /** Runs a command and returns its exit status. */
  static int run(Console console, String... args) {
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
      return Errors.report(failure, console);
    }
  }

  static CommandLine commandLine(Console console) {
    var completion = new CommandLine(new GenerateCompletion());
    completion
        .getCommandSpec()
        .name("completion")
        .usageMessage()
        .description(
            "Print a completion script for bash or zsh.", "Use: source <(cairn completion)");
    return new CommandLine(new Main(console))
        .addSubcommand("completion", completion)
        .setErr(console.err())
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .registerConverter(Path.class, Arguments::path)
        .registerConverter(Charset.class, Arguments::encoding)
        .registerConverter(Node.class, Arguments::iri);
  }

  Console console() {
    return console;
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"cairn " + Objects.requireNonNullElse(version, "(unpackaged)")};
    }
  }
}
