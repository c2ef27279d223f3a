package io.cairn.bench.internal;

import static java.util.Objects.requireNonNullElse;

import io.cairn.bench.internal.engines.AnswerFormat;
import io.cairn.bench.internal.measure.Budget;
import io.cairn.bench.internal.suite.HttpSettings;
import io.cairn.bench.internal.suite.Suite;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the suites that run over HTTP. */
final class HttpOptions {
  /** The default warm-up, in times for which a query is timed. */
  private static final int WARM_UP = 60;

  @Option(
      names = "--queries",
      paramLabel = "FILE|DIR",
      description =
          "For operators, lines of a name, a tab and a query, below their prefixes. For bsbm, a folder"
              + " with the templates in explore and bi. Default: those in ../shared/data/bsbm.")
  private @Nullable Path queries;

  @Option(
      names = "--copies",
      paramLabel = "N",
      description = "Use so many copies of the data; by default 1. The targets are meant for 5.")
  private int copies = 1;

  @Option(
      names = "--rename",
      paramLabel = "TEXT",
      description = "The part of an IRI that gains the number of its copy. Default: /instances/.")
  private String rename = "/instances/";

  @Option(
      names = "--only",
      split = ",",
      paramLabel = "QUERY",
      description = "Run only the queries with these names.")
  private List<String> only = new ArrayList<>();

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description =
          "Ask for rows as csv, xml or json. The default is csv, which Virtuoso writes fastest.")
  private AnswerFormat format = AnswerFormat.CSV;

  @Option(
      names = "--index",
      paramLabel = "DIR",
      description = "Use Cairn's index there, and load it only if there is no such folder.")
  private @Nullable Path index;

  @Option(
      names = "--warm-up",
      paramLabel = "S",
      description =
          "How long each engine is warmed on each set of queries; by default 60 times --seconds.")
  private @Nullable Double warmUp;

  @Option(
      names = "--small-heap",
      paramLabel = "SIZE",
      description = "Cairn's heap in the part small-heap. Default: 256m.")
  private String smallHeap = "256m";

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Draw other parameters for the mixes. Default: 0.")
  private long seed;

  HttpSettings settings(
      Suite suite, @Nullable Path data, Budget budget, BiConsumer<Boolean, String> require) {
    require.accept(copies >= 1 && copies <= 10_000, "--copies must be from 1 to 10000");
    require.accept(format != AnswerFormat.TRIPLES, "--format takes csv, xml or json");
    require.accept(!rename.isEmpty(), "--rename must not be empty");
    require.accept(
        warmUp == null || (warmUp >= 0 && Double.isFinite(warmUp)), "--warm-up must be 0 or more");
    require.accept(smallHeap.matches("(?i)\\d+[mg]"), "--small-heap takes a size such as 256m");
    Path shared = Path.of(System.getProperty("cairn.data", "../shared/data"), "bsbm");
    return new HttpSettings(
        requireNonNullElse(data, shared.resolve("bsbm-1m.nt.xz")),
        copies,
        rename,
        requireNonNullElse(
            queries, suite == Suite.OPERATORS ? shared.resolve("operators.tsv") : shared),
        Set.copyOf(only),
        format,
        index,
        warmUp == null ? budget.times(WARM_UP) : new Budget(warmUp),
        smallHeap,
        seed);
  }
}
