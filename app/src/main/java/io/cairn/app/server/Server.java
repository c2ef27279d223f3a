package io.cairn.app.server;

import static io.cairn.app.server.Route.Kind.INSTANT;
import static io.cairn.app.server.Route.Kind.READ;
import static io.cairn.app.server.Route.Kind.WRITE;
import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Throwables;
import com.google.common.net.InetAddresses;
import io.cairn.Cairn;
import io.cairn.CairnException;
import io.cairn.Snapshot;
import java.net.InetAddress;
import java.net.URI;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.jena.fuseki.FusekiException;
import org.apache.jena.fuseki.main.FusekiServer;
import org.apache.jena.fuseki.main.sys.FusekiModules;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.ServerConnector;

/**
 * An index over HTTP, on embedded Fuseki. The routes are Cairn's own: Fuseki's gather a CONSTRUCT
 * on the heap, end a result that failed as if it were whole, and read uploads with other parsers.
 */
public final class Server implements AutoCloseable {
  private static final int HELD_BACK_BYTES = 1 << 16;
  private static final int SPARE_THREADS = 24;

  private final Dispatcher dispatcher;
  private final FusekiServer fuseki;
  private final InetAddress address;

  /**
   * Starts serving an index, which stays the caller's to close.
   *
   * @param feeds tells, by name, how the index stands towards each feed that it follows
   * @param faults hears of the failures that are the server's and not a client's
   */
  public Server(
      Cairn cairn,
      ServerSettings settings,
      Supplier<Map<String, ?>> feeds,
      Consumer<Throwable> faults) {
    Admission admission = new Admission(settings.limits());
    Streams streams = new Streams();
    Metrics metrics = new Metrics(cairn, admission, streams);
    address = settings.address();
    UnaryOperator<Route.Handler> inPlace =
        settings.access().writable() ? new ServedFolder(cairn.folder())::guard : handler -> handler;
    dispatcher = new Dispatcher(settings, admission, streams, metrics, inPlace, faults);
    dispatcher.add("GET", "/metrics", INSTANT, metrics::serve);
    addRoutes(cairn, new StatusApi(cairn, feeds), inPlace);
    fuseki =
        FusekiServer.create()
            .port(settings.port())
            .fusekiModules(FusekiModules.empty())
            .enableCors(false)
            .numServerThreads(4, admission.capacity() + Streams.PLACES + SPARE_THREADS)
            .addServlet("/*", dispatcher)
            .build();
    ServerConnector connector = (ServerConnector) fuseki.getJettyServer().getConnectors()[0];
    connector.setHost(address.getHostAddress());
    HttpConfiguration http =
        connector.getConnectionFactory(HttpConnectionFactory.class).getHttpConfiguration();
    http.setOutputBufferSize(HELD_BACK_BYTES);
    http.setOutputAggregationSize(HELD_BACK_BYTES);
    http.setRequestHeaderSize(HELD_BACK_BYTES);
    try {
      fuseki.start();
    } catch (FusekiException e) {
      close();
      throw new CairnException(
          CairnException.Kind.INPUT,
          "cannot listen on %s port %d: %s"
              .formatted(
                  address.getHostAddress(),
                  settings.port(),
                  Throwables.getRootCause(e).getMessage()),
          e);
    }
  }

  private void addRoutes(Cairn cairn, StatusApi status, UnaryOperator<Route.Handler> inPlace) {
    SparqlProtocol sparql = new SparqlProtocol(cairn, new SharedCommits(cairn));
    dispatcher.add("GET", "/sparql", READ, sparql::query);
    dispatcher.add("POST", "/sparql", READ, sparql::query);
    dispatcher.add("POST", "/update", WRITE, sparql::update);

    WatchApi watches = new WatchApi(cairn);
    dispatcher.add("GET", "/watch", READ, watches::watch);
    dispatcher.add("POST", "/watch", READ, watches::watch);
    ChangesApi changes = new ChangesApi(cairn);
    dispatcher.add("GET", "/changes", READ, changes::patches);
    dispatcher.add("GET", "/changes/N", READ, changes::patch);
    dispatcher.add("GET", "/changes/snapshot", READ, changes::snapshot);
    dispatcher.add("POST", "/$/rpc", READ, changes::describe);
    GraphStore graphs = new GraphStore(cairn);
    dispatcher.add("GET", "/data", READ, graphs::get);
    dispatcher.add("PUT", "/data", WRITE, graphs::put);
    dispatcher.add("POST", "/data", WRITE, graphs::post);
    dispatcher.add("DELETE", "/data", WRITE, graphs::delete);
    dispatcher.add("PATCH", "/data", WRITE, graphs::patch);
    dispatcher.add("POST", "/patch", WRITE, graphs::patch);

    Map.<String, BiFunction<Snapshot, Exchange, Object>>of(
            "/search",
            SearchApi::search,
            "/facets",
            SearchApi::facets,
            "/suggest",
            SearchApi::suggest,
            "/entity",
            EntityApi::entity,
            "/connect",
            ConnectApi::connect)
        .forEach((path, api) -> dispatcher.add("GET", path, READ, json(cairn, api)));

    dispatcher.add("GET", "/health", INSTANT, inPlace.apply(status::health));
    dispatcher.add("GET", "/status", INSTANT, status::status);
    PageFiles.files().forEach((path, file) -> dispatcher.add("GET", path, INSTANT, file));
  }

  private static Route.Handler json(Cairn cairn, BiFunction<Snapshot, Exchange, Object> api) {
    return exchange -> {
      Object answer;
      try (Snapshot snapshot = cairn.snapshot()) {
        String language = requireNonNullElse(exchange.parameter("labels"), "en");
        answer =
            api.apply(
                snapshot.withUnion(true).withInference(exchange.inference()).withLanguage(language),
                exchange);
      }
      exchange.replyJson(200, answer);
    };
  }

  /** Returns where the page is. */
  public URI uri() {
    InetAddress reachable =
        address.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : address;
    return URI.create(
        "http://" + InetAddresses.toUriString(reachable) + ":" + fuseki.getHttpPort() + "/");
  }

  /** Stops, after the requests at work have ended or have been stopped. */
  @Override
  public void close() {
    dispatcher.drain();
    fuseki.stop();
  }
}
