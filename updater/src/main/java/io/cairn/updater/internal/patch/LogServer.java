package io.cairn.updater.internal.patch;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Ascii;
import io.cairn.CairnException;
import io.cairn.updater.internal.fetch.Reply;
import io.cairn.updater.internal.fetch.Urls;
import io.cairn.updater.internal.run.Run;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.util.Optional;
import org.apache.jena.atlas.json.JSON;
import org.apache.jena.atlas.json.JsonException;
import org.apache.jena.atlas.json.JsonObject;
import org.apache.jena.atlas.json.JsonValue;

/**
 * The server of a patch log. Each request is tried again for as long as the run's retries allow.
 */
public final class LogServer {
  /**
   * How a log stands.
   *
   * @param latest the id of the newest patch, or nothing
   * @param hasSnapshots whether it is Cairn's, and so also serves a snapshot and many patches at
   *     once
   */
  record State(long oldest, long newest, String latest, boolean hasSnapshots) {}

  final URI url;
  private final Run run;
  private int files;

  public LogServer(URI url, Run run) {
    this.url = url;
    this.run = run;
  }

  State state() throws IOException {
    String name = Urls.segment(url, 0);
    JsonObject source = call("describe_datasource", "name", name);
    JsonObject log =
        source.hasKey("id") ? call("describe_log", "datasource", text(source, "id")) : source;
    if (!log.hasKey("max_version")) {
      throw new CairnException(
          CairnException.Kind.INPUT, url + ": the server has no log named " + name);
    }
    return new State(
        number(log, "min_version"),
        number(log, "max_version"),
        PatchFile.bareId(text(log, "latest")),
        log.hasKey("snapshots"));
  }

  private JsonObject call(String operation, String key, String value) throws IOException {
    URI calls = url.resolve("$/rpc");
    JsonObject call =
        JSON.buildObject(
            all ->
                all.pair("operation", operation)
                    .pair("opid", "1")
                    .key("arg")
                    .startObject()
                    .pair(key, value)
                    .finishObject());
    return run.settings()
        .retries()
        .call(
            () -> {
              try (Reply reply =
                  run.http()
                      .send(
                          HttpRequest.newBuilder(calls)
                              .header("Content-Type", "application/json")
                              .POST(
                                  HttpRequest.BodyPublishers.ofString(JSON.toStringFlat(call))))) {
                if (reply.status() == 403) {
                  throw new CairnException(
                      CairnException.Kind.INPUT,
                      url
                          + " refuses: "
                          + Ascii.truncate(new String(reply.bytes(), UTF_8).strip(), 200, "..."));
                }
                reply.requireOk();
                return JSON.parse(new String(reply.bytes(), UTF_8));
              } catch (JsonException e) {
                throw new CairnException(
                    CairnException.Kind.INPUT,
                    calls + ": the reply is not the JSON of a patch log's server",
                    e);
              }
            });
  }

  private static String text(JsonObject object, String key) {
    JsonValue value = object.get(key);
    return value != null && value.isString() ? value.getAsString().value() : "";
  }

  private long number(JsonObject object, String key) {
    JsonValue value = object.get(key);
    if (value == null || !value.isNumber()) {
      throw new CairnException(
          CairnException.Kind.INPUT, url + ": the server gives no number for " + key);
    }
    return value.getAsNumber().value().longValue();
  }

  /** Fetches the patch of a version, unless the server does not have it. */
  Optional<PatchFile> patch(long version) throws IOException {
    return fetch("/" + version, false);
  }

  /** Fetches some of the patches after a version, unless the log does not go on from there. */
  Optional<PatchFile> after(long version) throws IOException {
    return fetch("?after=" + version, true);
  }

  PatchFile snapshot() throws IOException {
    return fetch("/snapshot", false)
        .orElseThrow(
            () ->
                new CairnException(
                    CairnException.Kind.INPUT, url + ": the server has no snapshot"));
  }

  private Optional<PatchFile> fetch(String suffix, boolean hasSeveral) throws IOException {
    URI source = URI.create(url + suffix);
    Path file = run.scratch().resolve("patch-" + files++);
    return run.settings()
        .retries()
        .call(
            () -> {
              try (Reply reply = run.http().get(source, "application/rdf-patch")) {
                if (reply.status() == 410 || reply.isAbsent()) {
                  return Optional.empty();
                }
                reply.save(file, false);
                return Optional.of(PatchFile.scan(file, source.toString(), hasSeveral));
              }
            });
  }
}
