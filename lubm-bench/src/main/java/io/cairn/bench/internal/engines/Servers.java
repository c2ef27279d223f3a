package io.cairn.bench.internal.engines;

import io.cairn.app.Main;
import io.cairn.bench.internal.run.Forks;
import io.cairn.bench.internal.run.Workspace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.apache.jena.fuseki.main.FusekiServer;
import org.apache.jena.fuseki.main.sys.FusekiModules;
import org.apache.jena.query.ARQ;
import org.eclipse.jetty.server.ServerConnector;

/** Puts each engine behind HTTP. */
public record Servers(Workspace workspace, Forks forks) {
  private static final String PATH = "/sparql";

  /** Loads a peer's store for queries of any shape, with no text index. */
  public void load(Engine peer, Path file, Path folder) throws IOException {
    String what = peer.title() + ": loading " + file.getFileName();
    if (peer == Engine.VIRTUOSO) {
      forks.announce(
          what,
          () -> {
            Virtuoso.load(file, folder, workspace, forks);
            return folder;
          });
      return;
    }
    forks.run(
        what,
        () -> {
          if (peer == Engine.JENA) {
            JenaDatabase.load(file, folder, false);
            JenaDatabase.writeStatistics(folder);
          } else {
            Rdf4jDatabase.load(file, folder, Rdf4jDatabase.ALL_INDEXES);
          }
          return folder;
        });
  }

  /** Starts a server on a store. The heap is that of its JVM, if it has one. */
  public Endpoint start(Engine engine, Path store, String heap) throws IOException {
    if (engine == Engine.VIRTUOSO) {
      return Virtuoso.serve(store, workspace, forks);
    }
    int port = Endpoint.freePorts()[0];
    Path log = workspace.fresh("server.log");
    Process process =
        forks.serve(
            heap,
            log,
            () -> {
              serve(engine, store, port);
              return store;
            });
    String title = engine.title() + (heap.equals(Forks.HEAP) ? "" : " in " + heap);
    return new Endpoint(title, process, log, port, PATH + "?", UnaryOperator.identity());
  }

  private static void serve(Engine engine, Path store, int port) {
    if (engine == Engine.CAIRN) {
      Main.main(new String[] {"serve", store.toString(), "--port", Integer.toString(port)});
      return;
    }
    FusekiServer.Builder builder =
        FusekiServer.create().port(port).fusekiModules(FusekiModules.empty());
    if (engine == Engine.JENA) {
      ARQ.getContext().set(ARQ.queryTimeout, Long.toString(Endpoint.TIME_LIMIT.toMillis()));
      builder.add(PATH, JenaDatabase.connect(store), false);
    } else {
      builder.addServlet(
          PATH, new Rdf4jServlet(Rdf4jDatabase.open(store, Rdf4jDatabase.ALL_INDEXES, false)));
    }
    FusekiServer server = builder.build();
    ((ServerConnector) server.getJettyServer().getConnectors()[0]).setHost(Endpoint.HOST);
    server.start().join();
  }
}
