package io.cairn.app.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.CountingOutputStream;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import io.cairn.Cairn;
import io.cairn.CairnException;
import io.cairn.ChangeLog;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.UUID;

/**
 * The log of commits, as an RDF Delta server with one log named {@code changes} serves it by
 * version. Two routes go beyond that protocol: many patches in one reply, and a snapshot.
 */
record ChangesApi(Cairn cairn) {
  private static final String RDF_PATCH = "application/rdf-patch";
  private static final String NAME = "changes";

  /** The id of the one log. A patch's own id tells which index it is of. */
  private static final String ID = "id:" + UUID.nameUUIDFromBytes(NAME.getBytes(UTF_8));

  /** A reply ends with the patch that takes it past this. */
  private static final long REPLY_BYTES = 8 << 20;

  private static final long MOST_CALL_BYTES = 1 << 16;

  /** Serves the patch whose version ends the path. */
  void patch(Exchange exchange) throws IOException {
    String path = exchange.request().getRequestURI();
    long version =
        Exchange.commit("the version", path.substring(path.lastIndexOf('/') + 1)).orElseThrow();
    try (ChangeLog log = cairn.changes()) {
      if (!log.writePatch(version, exchange.reply(200, RDF_PATCH))) {
        throw new HttpError(404, "the log has no patch " + version);
      }
    }
  }

  /** Serves the patches after a version, or else from the oldest that can be served. */
  void patches(Exchange exchange) throws IOException {
    OptionalLong after = exchange.commit("after");
    stream(
        exchange,
        (log, reply) -> {
          CountingOutputStream out = new CountingOutputStream(reply);
          long version = after.isPresent() ? after.getAsLong() : log.oldest() - 1;
          for (; version < log.latest() && out.getCount() < REPLY_BYTES; version++) {
            if (!writeIfSound(log, version + 1, out) && (after.isPresent() || out.getCount() > 0)) {
              break;
            }
          }
          if (after.isPresent() && out.getCount() == 0 && version != log.latest()) {
            throw new HttpError(
                410,
                "the log does not go on from commit " + version + "; start from /changes/snapshot");
          }
        });
  }

  /** A damaged record is for a check to report. A follower does without it, as if it were gone. */
  private static boolean writeIfSound(ChangeLog log, long version, OutputStream out)
      throws IOException {
    try {
      return log.writePatch(version, out);
    } catch (CairnException e) {
      if (e.kind() != CairnException.Kind.CORRUPT) {
        throw e;
      }
      return false;
    }
  }

  void snapshot(Exchange exchange) throws IOException {
    stream(exchange, ChangeLog::writeSnapshot);
  }

  private interface Body {
    void write(ChangeLog log, OutputStream out) throws IOException;
  }

  /** Replies without a time limit, for a follower cannot ask for less. */
  private void stream(Exchange exchange, Body body) throws IOException {
    OutputStream out = exchange.reply(200, RDF_PATCH);
    ChangeLog log = cairn.changes();
    exchange.continueWith(
        new Streams.Stream() {
          @Override
          public void run() throws IOException {
            body.write(log, out);
          }

          @Override
          public void close() {
            log.close();
          }
        });
  }

  /** Answers the two calls of RDF Delta that a follower needs. */
  void describe(Exchange exchange) throws IOException {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    exchange.receive(body, MOST_CALL_BYTES);
    JsonObject call = object(body.toString(UTF_8));
    JsonObject argument = call.get("arg") instanceof JsonObject given ? given : new JsonObject();
    Map<String, Object> reply = new LinkedHashMap<>();
    if (is(call, "operation", "describe_datasource")) {
      reply.putAll(
          is(argument, "name", NAME) || is(argument, "datasource", ID)
              ? Map.of("id", ID, "name", NAME)
              : Map.of());
    } else if (!is(call, "operation", "describe_log")) {
      throw new HttpError(400, "the operation must be describe_datasource or describe_log");
    } else if (is(argument, "datasource", ID)) {
      try (ChangeLog log = cairn.changes()) {
        reply.put("id", ID);
        reply.put("name", NAME);
        reply.put("min_version", Math.min(log.oldest(), log.latest()));
        reply.put("max_version", log.latest());
        reply.put("latest", "id:" + log.latestId());
        reply.put("snapshots", true);
      }
    }
    exchange.replyJson(200, reply);
  }

  private static JsonObject object(String json) {
    try {
      return JsonParser.parseString(json).getAsJsonObject();
    } catch (JsonParseException | IllegalStateException e) {
      throw new HttpError(400, "the body must be a JSON object");
    }
  }

  private static boolean is(JsonObject object, String key, String value) {
    return new JsonPrimitive(value).equals(object.get(key));
  }
}
