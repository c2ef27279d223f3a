package io.cairn.app.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Strings;
import com.google.gson.JsonPrimitive;
import io.cairn.AnswerChange;
import io.cairn.Cairn;
import io.cairn.CairnException;
import io.cairn.StandingQuery;
import io.cairn.Watch;
import io.cairn.app.output.JsonRowWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;

/** A standing query, as server-sent events. The id of an event is that of its commit. */
record WatchApi(Cairn cairn) {
  /** A comment is sent after so much silence, by which a client that has left is noticed. */
  private static final Duration HEARTBEAT = Duration.ofSeconds(5);

  void watch(Exchange exchange) throws IOException {
    StandingQuery query =
        StandingQuery.of(exchange.operation("query", SparqlProtocol.MOST_QUERY_BYTES))
            .withInference(exchange.inference())
            .withUnion(exchange.flag("union", exchange.settings().union()))
            .withTimeout(exchange.timeLimit());
    // A browser that reconnects repeats the URL, and says in the header how far it has come since.
    String header = Strings.emptyToNull(exchange.header("Last-Event-ID"));
    String since = header != null ? header : exchange.parameter("since");
    if (!exchange.parameters("default-graph-uri").isEmpty()
        || !exchange.parameters("named-graph-uri").isEmpty()) {
      throw new HttpError(400, "a standing query names its graphs with FROM and FROM NAMED");
    }
    OutputStream out = exchange.reply(200, "text/event-stream");
    exchange.setHeader("X-Accel-Buffering", "no");
    Watch watch = cairn.watch(since == null ? query : since(query, since));
    exchange.continueWith(new Events(watch, since != null, exchange, out));
  }

  private static StandingQuery since(StandingQuery query, String commit) {
    try {
      return query.since(UUID.fromString(commit));
    } catch (IllegalArgumentException e) {
      return query.since(Exchange.commit("since", commit).orElseThrow());
    }
  }

  private record Events(Watch watch, boolean resumes, Exchange exchange, OutputStream out)
      implements Streams.Stream {
    @Override
    public void run() throws IOException {
      try {
        while (true) {
          Optional<AnswerChange> change = watch.next(Duration.ZERO);
          if (change.isEmpty()) {
            exchange.flush();
            change = watch.next(HEARTBEAT);
          }
          if (change.isPresent()) {
            send(change.get());
          } else {
            write(":\n\n");
          }
        }
      } catch (CairnException e) {
        // An interrupt is the server's end, after which the client does well to reconnect.
        if (!Thread.interrupted()) {
          write(
              "event: error\ndata: " + new JsonPrimitive(String.valueOf(e.getMessage())) + "\n\n");
        }
      }
    }

    private void send(AnswerChange change) throws IOException {
      write("id: " + change.id() + "\ndata: ");
      JsonRowWriter.write(
          change, watch.variables(), resumes && change.kind() == AnswerChange.Kind.WHOLE, out);
      write("\n\n");
    }

    private void write(String text) throws IOException {
      out.write(text.getBytes(UTF_8));
    }

    @Override
    public void close() {
      watch.close();
    }
  }
}
