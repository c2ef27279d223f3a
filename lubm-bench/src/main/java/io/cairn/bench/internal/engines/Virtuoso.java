package io.cairn.bench.internal.engines;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import io.cairn.CairnException;
import io.cairn.bench.internal.run.Forks;
import io.cairn.bench.internal.run.Workspace;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Virtuoso Open Source 7, run from the programs on the {@code PATH}. */
public final class Virtuoso {
  public static final String MISSING =
      "virtuoso-t and isql-vt are not on the PATH; Debian has them in virtuoso-opensource-7-bin";

  private static final String SERVER = "virtuoso-t";
  private static final String CLIENT = "isql-vt";
  private static final String GRAPH = "urn:cairn:bench";

  /** Pages of 8 KiB, as much memory as the other engines have for a heap. */
  private static final int BUFFERS = 500_000;

  private static final Pattern DESCRIBE = Pattern.compile("(?im)^\\s*DESCRIBE\\b");

  @SuppressWarnings("InlineFormatString") // a whole file
  private static final String SETTINGS =
      """
      [Database]
      DatabaseFile = virtuoso.db
      TransactionFile = virtuoso.trx
      ErrorLogFile = %1$s/virtuoso.log
      TempStorage = TempDatabase
      MaxCheckpointRemap = %2$d
      [TempDatabase]
      DatabaseFile = %1$s/temp.db
      TransactionFile = %1$s/temp.trx
      [Parameters]
      ServerPort = %3$s:%4$d
      DisableUnixSocket = 1
      DirsAllowed = %1$s
      CheckpointInterval = 0
      NumberOfBuffers = %2$d
      MaxDirtyBuffers = %6$d
      MaxQueryMem = 2G
      ThreadsPerQuery = %7$d
      AsyncQueueMaxThreads = %8$d
      MaxSortedTopRows = 1000000
      [HTTPServer]
      ServerPort = %3$s:%5$d
      ServerThreads = 10
      MaxKeepAlives = 10
      KeepAliveTimeout = 600
      [SPARQL]
      ResultSetMaxRows = 1048575
      MaxQueryExecutionTime = %9$d
      """;

  private Virtuoso() {}

  public static boolean isInstalled() {
    List<String> folders =
        Splitter.on(File.pathSeparatorChar).splitToList(System.getenv().getOrDefault("PATH", ""));
    return Stream.of(SERVER, CLIENT)
        .allMatch(
            name -> folders.stream().anyMatch(folder -> Files.isExecutable(Path.of(folder, name))));
  }

  /** Loads N-Triples into a new folder with the bulk loader. */
  static void load(Path file, Path folder, Workspace workspace, Forks forks) throws IOException {
    Path scratch = Files.createDirectory(workspace.fresh("virtuoso"));
    Files.createSymbolicLink(scratch.resolve("data.nt"), file.toAbsolutePath());
    int[] ports = Endpoint.freePorts();
    Path log = scratch.resolve("load.log");
    String script =
        "exec=ld_dir('%s', 'data.nt', '%s'); rdf_loader_run(); checkpoint;"
                .formatted(scratch.toString().replace("'", "''"), GRAPH)
            + " select concat('state ', ll_state, ':', coalesce(ll_error, 'whole')) from DB.DBA.LOAD_LIST;";
    Endpoint server = start(Files.createDirectory(folder), scratch, ports, forks);
    try (server) {
      // Every new database has this account.
      var client = new ProcessBuilder(CLIENT, Endpoint.HOST + ":" + ports[0], "dba", "dba", script);
      forks.launch(client, log).onExit().join();
    }
    String said = new String(Files.readAllBytes(log), UTF_8);
    if (!said.contains("state 2:whole") || said.contains("*** Error")) {
      throw new CairnException(
          CairnException.Kind.STORAGE, "Virtuoso did not load " + file + ": " + said.strip());
    }
  }

  static Endpoint serve(Path folder, Workspace workspace, Forks forks) throws IOException {
    return start(
        folder, Files.createDirectory(workspace.fresh("virtuoso")), Endpoint.freePorts(), forks);
  }

  private static Endpoint start(Path folder, Path scratch, int[] ports, Forks forks)
      throws IOException {
    int cores = Runtime.getRuntime().availableProcessors();
    String settings =
        String.format(
            Locale.ROOT,
            SETTINGS,
            scratch,
            BUFFERS,
            Endpoint.HOST,
            ports[0],
            ports[1],
            BUFFERS / 4 * 3,
            cores,
            Math.max(10, 2 * cores),
            Endpoint.TIME_LIMIT.toSeconds());
    Path ini = Files.writeString(scratch.resolve("virtuoso.ini"), settings);
    Path log = scratch.resolve("server.log");
    var server = new ProcessBuilder(SERVER, "+foreground", "+configfile", ini.toString());
    return new Endpoint(
        Engine.VIRTUOSO.title(),
        forks.launch(server.directory(folder.toFile()), log),
        log,
        ports[1],
        "/sparql?default-graph-uri=" + GRAPH + "&",
        Virtuoso::dialect);
  }

  /** By default its DESCRIBE also gives the links to a resource, which is more work. */
  private static String dialect(String query) {
    return DESCRIBE.matcher(query).find() ? "DEFINE sql:describe-mode \"SPO\"\n" + query : query;
  }
}
