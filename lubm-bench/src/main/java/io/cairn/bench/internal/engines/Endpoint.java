package io.cairn.bench.internal.engines;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Ascii;
import com.google.common.net.InetAddresses;
import com.google.common.util.concurrent.Uninterruptibles;
import io.cairn.CairnException;
import io.cairn.bench.internal.run.Forks;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URL;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/** A SPARQL server in a process of its own on loopback, and the one client that asks them all. */
public final class Endpoint implements AutoCloseable {
  /** The longest that any server may work on a query, which is also Cairn's default. */
  static final Duration TIME_LIMIT = Duration.ofMinutes(1);

  static final String HOST = "127.0.0.1";

  private static final Duration START_LIMIT = Duration.ofMinutes(5);
  private static final int LONGEST_REASON = 300;

  /** The headers with which Virtuoso marks a result that it cut short, under status 200. */
  private static final List<String> CUT_SHORT = List.of("X-SQL-State", "X-SPARQL-MaxRows");

  /** A query with the name under which it is reported, and the format of its answer. */
  public record Request(String name, String sparql, AnswerFormat format) {}

  /** An answer, and the time from sending the request to reading the last byte. */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  public record Reply(byte[] body, double seconds) {}

  private final String title;
  private final Process process;
  private final String prefix;
  private final UnaryOperator<String> dialect;
  private byte[] buffer = new byte[1 << 16];

  /**
   * Waits until a server answers.
   *
   * @param path the path of a request, up to the parameter {@code query}
   */
  Endpoint(
      String title, Process process, Path log, int port, String path, UnaryOperator<String> dialect)
      throws IOException {
    this.title = title;
    this.process = process;
    this.prefix = "http://" + HOST + ":" + port + path + "query=";
    this.dialect = dialect;
    try {
      awaitStart(log);
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Returns ports that are free now. */
  static int[] freePorts() throws IOException {
    try (var one = new ServerSocket(0, 1, InetAddresses.forString(HOST));
        var other = new ServerSocket(0, 1, InetAddresses.forString(HOST))) {
      return new int[] {one.getLocalPort(), other.getLocalPort()};
    }
  }

  private void awaitStart(Path log) throws IOException {
    long start = System.nanoTime();
    String reason = "";
    while (process.isAlive() && System.nanoTime() - start < START_LIMIT.toNanos()) {
      try {
        send(new Request("start", "ASK {}", AnswerFormat.JSON));
        return;
      } catch (IOException e) {
        reason = e instanceof ConnectException ? "" : e.getMessage() + "\n";
        Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(100));
      }
    }
    throw new CairnException(
        CairnException.Kind.STORAGE,
        title + " did not start: " + reason + new String(Files.readAllBytes(log), UTF_8).strip());
  }

  public String title() {
    return title;
  }

  /**
   * Sends a query on a connection that is kept alive.
   *
   * @throws IOException unless the whole answer arrives in the format that was asked for
   */
  public Reply send(Request request) throws IOException {
    var url = new URL(prefix + URLEncoder.encode(dialect.apply(request.sparql), UTF_8));
    String format = request.format.mediaType();
    var connection = (HttpURLConnection) url.openConnection(Proxy.NO_PROXY);
    connection.setInstanceFollowRedirects(false);
    connection.setRequestProperty("Accept", format);
    connection.setReadTimeout((int) TIME_LIMIT.multipliedBy(2).toMillis());
    long start = System.nanoTime();
    int status = connection.getResponseCode();
    int length;
    try (InputStream in =
        status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
      length = in == null ? 0 : read(in);
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    if (status != 200) {
      String reason = new String(buffer, 0, length, UTF_8).strip().replaceAll("\\s+", " ");
      throw new IOException(
          "status " + status + ": " + Ascii.truncate(reason, LONGEST_REASON, "…"));
    }
    for (String header : CUT_SHORT) {
      if (connection.getHeaderField(header) != null) {
        throw new IOException(
            "the result was cut short (" + header + ": " + connection.getHeaderField(header) + ")");
      }
    }
    if (!String.valueOf(connection.getContentType()).startsWith(format)) {
      throw new IOException("the result is " + connection.getContentType() + ", not " + format);
    }
    return new Reply(Arrays.copyOf(buffer, length), seconds);
  }

  private int read(InputStream in) throws IOException {
    int length = 0;
    for (int count; (count = in.read(buffer, length, buffer.length - length)) >= 0; ) {
      length += count;
      if (length == buffer.length) {
        if (length > Integer.MAX_VALUE / 2) {
          throw new IOException("the result is larger than 1 GiB");
        }
        buffer = Arrays.copyOf(buffer, 2 * length);
      }
    }
    return length;
  }

  /** Stops the server, and waits until it has let go of its files. */
  @Override
  public void close() {
    Forks.end(process);
  }
}
