package io.cairn.updater.internal.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import io.cairn.updater.internal.fetch.Http;
import io.cairn.updater.internal.fetch.Reply;
import io.cairn.updater.internal.fetch.TransientFailure;
import io.cairn.updater.internal.fetch.Urls;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** A collection: its URL gives a query, which the host's endpoint answers with the files. */
final class DatabusCollection {
  private DatabusCollection() {}

  static boolean isCollection(URI url) {
    return Urls.segment(url, 1).equals("collections");
  }

  static List<URI> files(URI collection, Http http) {
    String query;
    try (Reply reply = http.get(collection, "text/sparql")) {
      reply.requireOk();
      query = new String(reply.bytes(), UTF_8);
    }
    URI endpoint = collection.resolve("/sparql");
    HttpRequest.Builder request =
        HttpRequest.newBuilder(endpoint)
            .header("Accept", "application/sparql-results+json")
            .header("Content-Type", "application/x-www-form-urlencoded")
            .POST(HttpRequest.BodyPublishers.ofString("query=" + URLEncoder.encode(query, UTF_8)));
    try (Reply reply = http.send(request)) {
      reply.requireOk();
      return fileColumn(new String(reply.bytes(), UTF_8), endpoint);
    }
  }

  private static List<URI> fileColumn(String results, URI endpoint) {
    List<URI> files = new ArrayList<>();
    try {
      JsonElement rows = member(member(JsonParser.parseString(results), "results"), "bindings");
      for (JsonElement row : rows.getAsJsonArray()) {
        Set<String> columns = row.getAsJsonObject().keySet();
        String column = columns.size() == 1 ? columns.iterator().next() : "file";
        files.add(Urls.resolve(endpoint, member(member(row, column), "value").getAsString()));
      }
    } catch (JsonParseException | IllegalStateException | UnsupportedOperationException e) {
      throw new TransientFailure(
          endpoint + ": the reply is truncated, or is not a SPARQL result that lists files");
    }
    return files;
  }

  private static JsonElement member(JsonElement object, String name) {
    JsonElement value = object.getAsJsonObject().get(name);
    if (value == null) {
      throw new JsonParseException(name + " is missing");
    }
    return value;
  }
}
