package io.cairn.app.server;

import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * The one way in: every request passes the same access control, limits and handling of failures.
 */
final class Dispatcher extends HttpServlet {
  private static final long serialVersionUID = 1L;
  private static final Pattern NUMBER = Pattern.compile("/\\d+$");
  private static final Duration GRACE = Duration.ofSeconds(5);

  private final transient ServerSettings settings;
  private final transient AccessControl access;
  private final transient Admission admission;
  private final transient Streams streams;
  private final transient Metrics metrics;
  private final transient UnaryOperator<Route.Handler> writeGuard;
  private final transient Consumer<Throwable> faults;
  private final transient Watchdog watchdog = new Watchdog();
  private final transient Map<String, Map<String, Route>> routes = new HashMap<>();
  private volatile boolean stopping;

  Dispatcher(
      ServerSettings settings,
      Admission admission,
      Streams streams,
      Metrics metrics,
      UnaryOperator<Route.Handler> writeGuard,
      Consumer<Throwable> faults) {
    this.settings = settings;
    this.access = new AccessControl(settings.access());
    this.admission = admission;
    this.streams = streams;
    this.metrics = metrics;
    this.writeGuard = writeGuard;
    this.faults = faults;
  }

  void add(String method, String path, Route.Kind kind, Route.Handler handler) {
    Route route = new Route(kind, kind == Route.Kind.WRITE ? writeGuard.apply(handler) : handler);
    routes.computeIfAbsent(path, unused -> new TreeMap<>()).put(method, route);
    if (method.equals("GET")) {
      add("HEAD", path, kind, handler);
    }
  }

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    long start = System.nanoTime();
    Exchange exchange = new Exchange(request, response, settings);
    // The last step of a path may be a number, which its route reads.
    String given = request.getRequestURI();
    String path = routes.containsKey(given) ? given : NUMBER.matcher(given).replaceFirst("/N");
    HttpError error = null;
    try {
      serve(exchange, path);
    } catch (IOException | RuntimeException | InterruptedException | VirtualMachineError e) {
      error = HttpError.of(e);
      if (error.status() == 500) {
        faults.accept(e);
      }
    }
    metrics.served(
        routes.containsKey(path) ? path : "other",
        error == null ? response.getStatus() : error.status(),
        Duration.ofNanos(System.nanoTime() - start));
    if (error != null) {
      exchange.fail(error);
    }
  }

  private void serve(Exchange exchange, String path) throws IOException, InterruptedException {
    access.admit(exchange);
    if (stopping) {
      throw shuttingDown();
    }
    Map<String, Route> methods = routes.get(path);
    if (methods == null) {
      throw new HttpError(404, "there is nothing at this path; queries go to /sparql");
    }
    Route route = methods.get(exchange.method());
    if (route == null) {
      String allowed = String.join(", ", methods.keySet());
      exchange.setHeader("Allow", allowed);
      if (!exchange.method().equals("OPTIONS")) {
        throw new HttpError(405, exchange.request().getRequestURI() + " takes " + allowed);
      }
      exchange.replyEmpty(204);
      return;
    }
    if (route.kind() == Route.Kind.WRITE) {
      access.admitWrite(exchange);
    }
    exchange.addParameters(exchange.request().getQueryString());
    if (route.kind() == Route.Kind.INSTANT) {
      route.handler().serve(exchange);
      return;
    }
    try {
      work(exchange, route);
      Streams.Stream rest = exchange.rest();
      if (rest != null && !exchange.method().equals("HEAD")) {
        streams.run(rest);
      }
    } finally {
      Optional.ofNullable(exchange.rest()).ifPresent(Streams.Stream::close);
    }
  }

  private void work(Exchange exchange, Route route) throws IOException, InterruptedException {
    Watchdog.Watch watch = watchdog.watch(exchange, route.kind());
    try (watch;
        Admission.Turn turn =
            admission.take(route.kind(), () -> watchdog.stopStalled(route.kind()))) {
      exchange.client().start(turn);
      route.handler().serve(exchange);
    } catch (OutOfMemoryError e) {
      watchdog.ranOut(watch);
      throw e;
    } catch (IOException | RuntimeException | InterruptedException e) {
      HttpError reason = watch.reason();
      if (reason != null) {
        throw reason;
      }
      throw e;
    }
  }

  private static HttpError shuttingDown() {
    return new HttpError(503, "the server is shutting down");
  }

  /** Refuses new requests, gives those at work a moment to end, and then stops them. */
  void drain() {
    stopping = true;
    streams.stopAll();
    if (!admission.awaitIdle(GRACE)) {
      watchdog.stopAll(shuttingDown());
      admission.awaitIdle(GRACE);
    }
    watchdog.close();
  }
}
