package io.cairn.bench.internal.suite;

import static java.util.Objects.requireNonNull;

import com.google.common.io.Closer;
import io.cairn.Cairn;
import io.cairn.CairnException;
import io.cairn.Snapshot;
import io.cairn.bench.internal.data.Dataset;
import io.cairn.bench.internal.engines.AnswerFormat;
import io.cairn.bench.internal.engines.Endpoint;
import io.cairn.bench.internal.engines.Endpoint.Request;
import io.cairn.bench.internal.engines.Engine;
import io.cairn.bench.internal.engines.Servers;
import io.cairn.bench.internal.engines.Virtuoso;
import io.cairn.bench.internal.measure.Figure;
import io.cairn.bench.internal.run.Folders;
import io.cairn.bench.internal.run.Forks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.jena.graph.Node;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryException;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.query.Syntax;

/** The data of a suite over HTTP, in each engine's store, and the servers on those. */
final class ServedData {
  private static final double MOST_BYTES = 75;

  /** Work with servers that are running. */
  interface Session {
    void run(List<Endpoint> servers) throws IOException;
  }

  private final Bench bench;
  private final Dataset data;
  private final Servers servers;
  private final Map<Engine, Path> stores = new EnumMap<>(Engine.class);

  /** Makes the data and the peers' stores, unless the work folder has them. */
  ServedData(Bench bench) throws IOException {
    this.bench = bench;
    HttpSettings http = bench.settings().http();
    data = bench.datasets().copies(http.data(), http.copies(), http.rename());
    servers = new Servers(bench.workspace(), bench.forks());
    for (Engine peer : bench.settings().engines()) {
      if (peer == Engine.VIRTUOSO && !Virtuoso.isInstalled()) {
        bench.report().state(peer.title(), "skipped, as " + Virtuoso.MISSING);
      } else if (peer != Engine.CAIRN) {
        String name = data.key() + ".served-" + peer.name().toLowerCase(Locale.ROOT);
        stores.put(
            peer, bench.workspace().obtain(name, draft -> servers.load(peer, data.file(), draft)));
      }
    }
  }

  Dataset data() {
    return data;
  }

  /** Returns a request, or fails if its text is not standard SPARQL. */
  static Request request(Bench bench, String name, String sparql) {
    try {
      Query query = QueryFactory.create(sparql, Syntax.syntaxSPARQL_11);
      if (query.isSelectType()) {
        return new Request(name, sparql, bench.settings().http().format());
      }
      return new Request(
          name, sparql, query.isAskType() ? AnswerFormat.JSON : AnswerFormat.TRIPLES);
    } catch (QueryException e) {
      throw new CairnException(
          CairnException.Kind.INPUT,
          name
              + " is not SPARQL 1.1: "
              + String.valueOf(e.getMessage()).lines().findFirst().orElse(""),
          e);
    }
  }

  /** Returns the test of whether a query was asked for, or fails if none has a name that was. */
  static Predicate<String> chosen(Bench bench, Collection<String> names) {
    Set<String> only = bench.settings().http().only();
    for (String name : only) {
      if (!names.contains(name)) {
        throw new CairnException(
            CairnException.Kind.INPUT,
            "no query is named " + name + "; there are " + String.join(", ", names));
      }
    }
    return name -> only.isEmpty() || only.contains(name);
  }

  /**
   * Loads Cairn's index, and starts all servers for the time of a session. Cairn's is the first.
   */
  void serve(Session session) throws IOException {
    if (bench.settings().engines().contains(Engine.CAIRN)) {
      stores.put(Engine.CAIRN, index());
    }
    bench.report().state("Rows", "sent as " + bench.settings().http().format());
    try (Closer closer = Closer.create()) {
      List<Endpoint> running = new ArrayList<>();
      for (Engine engine : stores.keySet()) {
        Endpoint server = start(engine, Forks.HEAP);
        closer.register(server::close);
        running.add(server);
      }
      session.run(running);
    }
  }

  Endpoint start(Engine engine, String heap) throws IOException {
    Path store = requireNonNull(stores.get(engine));
    return bench
        .forks()
        .announce(engine.title() + ": starting", () -> servers.start(engine, store, heap));
  }

  private Path index() throws IOException {
    Path index = bench.settings().http().index();
    if (index == null) {
      index = bench.stores().measured(Engine.CAIRN, data).folder();
    } else if (!Files.exists(index)) {
      Folders.copy(bench.stores().measured(Engine.CAIRN, data).folder(), index);
    } else {
      bench.report().state("Cairn's index", "taken from " + index + " as it was");
    }
    long statements;
    try (Cairn cairn = Cairn.openReadOnly(index);
        Snapshot snapshot = cairn.snapshot()) {
      statements = snapshot.count(Node.ANY, Node.ANY, Node.ANY, Node.ANY);
    }
    bench.report().state("Data", data.title() + ", " + Figure.count(statements) + " statements");
    bench
        .report()
        .atMost(
            "Cairn's bytes a statement",
            Folders.bytes(index) / (double) Math.max(1, statements),
            MOST_BYTES);
    return index;
  }
}
