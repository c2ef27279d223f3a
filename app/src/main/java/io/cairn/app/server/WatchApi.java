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
import java.util.OptionalLong;

/** A standing query, as server-sent events. The id of an event is the number of its commit. */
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
    OptionalLong header =
        Exchange.commit("Last-Event-ID", Strings.emptyToNull(exchange.header("Last-Event-ID")));
    OptionalLong since = header.isPresent() ? header : exchange.commit("since");
    OutputStream out = exchange.reply(200, "text/event-stream");
    exchange.setHeader("X-Accel-Buffering", "no");
    Watch watch = cairn.watch(since.isPresent() ? query.since(since.getAsLong()) : query);
    exchange.continueWith(new Events(watch, since.isPresent(), exchange, out));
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
      write("id: " + change.commit() + "\ndata: ");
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
