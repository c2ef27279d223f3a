package io.cairn.bench.internal;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.bench.internal.engines.Engine;
import io.cairn.bench.internal.engines.Virtuoso;
import io.cairn.bench.internal.measure.Budget;
import io.cairn.bench.internal.measure.Budget.Work;
import io.cairn.bench.internal.report.Report;
import io.cairn.bench.internal.run.Forks;
import io.cairn.bench.internal.run.Workspace;
import io.cairn.bench.internal.suite.Settings;
import io.cairn.bench.internal.suite.Suite;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The options of a run, and its course. */
@Command(
    name = "cairn bench",
    description =
        "Measures Cairn, alone or beside Jena, RDF4J and Virtuoso, and checks every answer.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Parts:",
      "  lubm     load, queries, after-commit, throughput, open",
      "  updates  commits, locality, hubs, aging, blocks, growth, tree-queries;",
      "           and only if it is named, scale",
      "  search   lubm, films, after-commit, throughput, links",
      "  relevance  judged, names, speed",
      "  operators  queries, small-heap",
      "  bsbm     explore, bi",
      "",
      "cairn bench micro [the options of JMH] times the inner loops.",
      "cairn bench cluster measures sharded indexes, and has its own --help."
    })
final class SuiteCommand implements Callable<Integer> {
  private static final int DEFAULT_UNIVERSITIES = 2;
  private static final int RELEVANCE_UNIVERSITIES = 50;
  private static final int MAX_UNIVERSITIES = 100_000;

  @Spec private CommandSpec spec = CommandSpec.create();

  @Parameters(
      paramLabel = "SUITE",
      arity = "1",
      description = "lubm, updates, search, relevance, operators or bsbm.")
  private Suite suite = Suite.LUBM;

  @Option(
      names = "--universities",
      paramLabel = "N",
      description =
          "How many universities to generate; by default 2, and 50 for relevance. The targets are meant for 50.")
  private @Nullable Integer universities;

  @Option(
      names = "--data",
      paramLabel = "FILE|DIR",
      description =
          "Use the official LUBM generator's files instead. For operators and bsbm, the RDF to load;"
              + " by default ../shared/data/bsbm/bsbm-1m.nt.xz.")
  private @Nullable Path data;

  @Option(
      names = "--next",
      paramLabel = "FILE",
      description = "Also insert this university in the part commits.")
  private @Nullable Path next;

  @Option(
      names = "--peers",
      description =
          "Also run Jena TDB2 with jena-text, RDF4J's NativeStore, and for operators and bsbm Virtuoso.")
  private boolean peers;

  @Option(
      names = "--report",
      paramLabel = "DIR",
      description = "Also write the report there, as Markdown and JSON with plots.")
  private @Nullable Path reportFolder;

  @Option(
      names = "--dbpedia",
      paramLabel = "DIR",
      description = "A folder with the subfolders films, links and releases.")
  private @Nullable Path dbpedia;

  @Option(
      names = "--judged",
      paramLabel = "DIR",
      description =
          "A folder of collections, each a folder with queries.tsv, qrels.txt and RDF files. One"
              + " without RDF uses its namesake in --dbpedia, which by default lies beside DIR."
              + " Default: ../shared/data/judged.")
  private @Nullable Path judged;

  @Option(
      names = "--work",
      paramLabel = "DIR",
      description = "Keep data, answers and the peers' stores there, and reuse them.")
  private @Nullable Path work;

  @Option(names = "--prepare", description = "Only fill the work folder.")
  private boolean prepare;

  @Option(names = "--parts", split = ",", paramLabel = "PART", description = "Run only these.")
  private List<String> parts = new ArrayList<>();

  @Option(
      names = "--engines",
      split = ",",
      paramLabel = "ENGINE",
      description = "Run these, of cairn, jena, rdf4j and virtuoso.")
  private List<Engine> engines = new ArrayList<>();

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "How long a query is timed; by default 0.3.")
  private double seconds = 0.3;

  @Option(
      names = "--block-sizes",
      split = ",",
      paramLabel = "N",
      defaultValue = "16,32,64,128,256,512,1024,4096",
      description = "Those that the part blocks tries.")
  private List<Integer> blockSizes = new ArrayList<>();

  @Mixin private HttpOptions http = new HttpOptions();

  @Option(
      names = "--jvm-option",
      paramLabel = "OPTION",
      description = "Give an option, such as a profiler's, to every JVM that is started.")
  private List<String> jvmOptions = new ArrayList<>();

  @Option(names = "--no-fork", description = "Start no other JVM. For debugging, not for figures.")
  private boolean noFork;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  @Override
  public Integer call() throws IOException {
    Settings settings = settings();
    for (Path given : Stream.of(data, next, dbpedia, judged).filter(Objects::nonNull).toList()) {
      if (!Files.exists(given)) {
        throw new CairnException(Kind.INPUT, given + ": no such file or folder");
      }
    }
    for (Path folder : Stream.of(reportFolder, work).filter(Objects::nonNull).toList()) {
      if (Files.exists(folder) && !Files.isDirectory(folder)) {
        throw new CairnException(Kind.INPUT, folder + " is not a folder");
      }
      Files.createDirectories(folder);
    }
    try (var workspace = new Workspace(work)) {
      var forks = new Forks(workspace, jvmOptions, !noFork, spec.commandLine().getErr());
      var cleanUp = new Thread(() -> abandon(forks, workspace));
      Runtime.getRuntime().addShutdownHook(cleanUp);
      try {
        run(settings, workspace, forks);
      } finally {
        Runtime.getRuntime().removeShutdownHook(cleanUp);
      }
    }
    return 0;
  }

  private void run(Settings settings, Workspace workspace, Forks forks) throws IOException {
    List<String> args = spec.commandLine().getParseResult().originalArgs();
    var report = new Report(suite.toString(), "cairn bench " + String.join(" ", args));
    report.state("JVMs", suite.isOverHttp() ? forks.describeServers() : forks.describe());
    List<Work> measurements = suite.prepare(settings, workspace, forks, report);
    if (prepare) {
      return;
    }
    try {
      for (Work measurement : measurements) {
        measurement.run();
      }
    } catch (IOException | RuntimeException e) {
      report.state("**Failed**", e.getMessage() + "; the figures are those measured before");
      throw e;
    } finally {
      spec.commandLine().getOut().print(report.markdown(false));
      if (reportFolder != null) {
        report.write(reportFolder);
      }
    }
  }

  private Settings settings() {
    boolean relevance = suite == Suite.RELEVANCE;
    int size =
        Objects.requireNonNullElse(
            universities, relevance ? RELEVANCE_UNIVERSITIES : DEFAULT_UNIVERSITIES);
    require(!relevance || data == null, "relevance takes its data from --judged, not --data");
    require(size >= 1 && size <= MAX_UNIVERSITIES, "--universities must be from 1 to 100000");
    require(universities == null || data == null, "give --universities or --data, not both");
    require(!peers || engines.isEmpty(), "give --peers or --engines, not both");
    require(!prepare || work != null, "--prepare needs --work");
    require(seconds > 0 && Double.isFinite(seconds), "--seconds must be above 0");
    require(
        blockSizes.stream().allMatch(each -> each >= 1 && each <= 65_536),
        "a block size must be from 1 to 65536");
    for (String part : parts) {
      require(
          suite.parts().contains(part),
          suite + " has no part '" + part + "'; it has " + String.join(", ", suite.parts()));
    }
    require(
        !suite.isOverHttp() || universities == null, suite + " takes --data, not --universities");
    boolean virtuoso = engines.contains(Engine.VIRTUOSO);
    require(!virtuoso || suite.isOverHttp(), "Virtuoso runs only in operators and bsbm");
    require(!virtuoso || Virtuoso.isInstalled(), Virtuoso.MISSING);
    List<Engine> chosen =
        Stream.of(Engine.values())
            .filter(e -> e != Engine.VIRTUOSO || suite.isOverHttp())
            .filter(e -> peers || (engines.isEmpty() ? e == Engine.CAIRN : engines.contains(e)))
            .toList();
    Set<String> names = Set.copyOf(parts.isEmpty() ? suite.defaultParts() : parts);
    Path collections =
        judged != null
            ? judged
            : Path.of(System.getProperty("cairn.data", "../shared/data"), "judged");
    Path films = relevance && dbpedia == null ? collections.resolve("../dbpedia") : dbpedia;
    var budget = new Budget(seconds);
    return new Settings(
        size,
        data,
        next,
        films,
        collections,
        chosen,
        names,
        blockSizes,
        budget,
        http.settings(suite, data, budget, this::require));
  }

  private void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new ParameterException(spec.commandLine(), otherwise);
    }
  }

  /** Cleans up after a signal. */
  private static void abandon(Forks forks, Workspace workspace) {
    forks.stop();
    try {
      workspace.close();
    } catch (IOException e) {
      System.err.println("cairn bench: cannot clean up: " + e);
    }
  }
}
