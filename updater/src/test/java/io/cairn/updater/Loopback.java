package io.cairn.updater;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.MoreFiles;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Serves a folder on the loopback interface, and fails as a test tells it to. */
final class Loopback implements AutoCloseable {
  enum Fault {
    NONE,
    DROP,
    SILENCE,
    STALL,
    CUT,
    SHORT,
    GARBLE,
    BUSY,
    ERROR,
    FORBIDDEN,
    NO_RANGE
  }

  static {
    // Or each small reply waits 40 ms for an acknowledgement.
    System.setProperty("sun.net.httpserver.nodelay", "true");
  }

  /** Each request, as its path and any range. */
  final List<String> requests = new CopyOnWriteArrayList<>();

  final Map<String, String> redirects = new ConcurrentHashMap<>();
  volatile Function<String, Fault> faults = path -> Fault.NONE;
  volatile boolean listsFolders;
  volatile boolean datesFiles;
  volatile String retryAfter = "0";
  volatile String posted = "";

  private final Path root;
  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();

  Loopback(Path root) throws IOException {
    this.root = root;
    server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
    server.setExecutor(threads);
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            answer(exchange);
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
          }
        });
    server.start();
  }

  URI url(String path) {
    return URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/" + path);
  }

  /** Makes the next requests for the paths with this ending fail in these ways. */
  void fail(String ending, Fault... ways) {
    Queue<Fault> left = new ConcurrentLinkedQueue<>(List.of(ways));
    faults =
        path ->
            path.endsWith(ending)
                ? Objects.requireNonNullElse(left.poll(), Fault.NONE)
                : Fault.NONE;
  }

  private void answer(HttpExchange exchange) throws IOException, InterruptedException {
    String path = exchange.getRequestURI().getPath().substring(1);
    String range = exchange.getRequestHeaders().getFirst("Range");
    requests.add(range == null ? path : path + " " + range);
    if (exchange.getRequestMethod().equals("POST")) {
      posted =
          URLDecoder.decode(new String(exchange.getRequestBody().readAllBytes(), UTF_8), UTF_8);
    }
    Fault fault = faults.apply(path);
    switch (fault) {
      case DROP -> throw new IOException("dropped");
      case SILENCE -> Thread.sleep(Long.MAX_VALUE);
      case ERROR -> exchange.sendResponseHeaders(502, -1);
      case FORBIDDEN -> exchange.sendResponseHeaders(403, -1);
      case BUSY -> {
        exchange.getResponseHeaders().set("Retry-After", retryAfter);
        exchange.sendResponseHeaders(429, -1);
      }
      default -> serve(exchange, path, fault == Fault.NO_RANGE ? null : range, fault);
    }
  }

  private void serve(HttpExchange exchange, String path, String range, Fault fault)
      throws IOException, InterruptedException {
    if (redirects.containsKey(path)) {
      exchange.getResponseHeaders().set("Location", url(redirects.get(path)).toString());
      exchange.sendResponseHeaders(307, -1);
      return;
    }
    byte[] body = content(root.resolve(path));
    int start = range == null ? 0 : Integer.parseInt(range.replaceAll("\\D", ""));
    if (body == null || (start > 0 && start >= body.length)) {
      exchange.sendResponseHeaders(body == null ? 404 : 416, -1);
      return;
    }
    if (start > 0) {
      exchange
          .getResponseHeaders()
          .set("Content-Range", "bytes %d-%d/%d".formatted(start, body.length - 1, body.length));
    }
    if (datesFiles) {
      exchange.getResponseHeaders().set("Last-Modified", "Wed, 01 Jan 2020 00:00:00 GMT");
    }
    if (fault == Fault.GARBLE) {
      body[body.length / 2] ^= 0x55;
    }
    int length = body.length - start;
    boolean half = fault == Fault.CUT || fault == Fault.SHORT || fault == Fault.STALL;
    exchange.sendResponseHeaders(start > 0 ? 206 : 200, fault == Fault.SHORT ? length / 2 : length);
    exchange.getResponseBody().write(body, start, half ? length / 2 : length);
    exchange.getResponseBody().flush();
    if (fault == Fault.STALL) {
      Thread.sleep(Long.MAX_VALUE);
    }
  }

  private byte[] content(Path file) throws IOException {
    if (Files.isRegularFile(file)) {
      return Files.readAllBytes(file);
    }
    if (Files.exists(file.resolve("index"))) {
      return Files.readAllBytes(file.resolve("index"));
    }
    return listsFolders && Files.isDirectory(file)
        ? MoreFiles.listFiles(file).stream()
            .map(entry -> "<a href=\"" + entry.getFileName() + "\">")
            .collect(Collectors.joining())
            .getBytes(UTF_8)
        : null;
  }

  @Override
  public void close() {
    threads.shutdownNow();
    server.stop(0);
  }
}
