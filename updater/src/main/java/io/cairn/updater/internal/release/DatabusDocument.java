package io.cairn.updater.internal.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.Source;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.rdf.input.ReadSettings;
import io.cairn.updater.internal.fetch.TransientFailure;
import io.cairn.updater.internal.fetch.Urls;
import io.cairn.updater.internal.release.Release.Part;
import io.cairn.updater.internal.sort.StatementKeys;
import java.io.ByteArrayInputStream;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;

/**
 * What the Databus says of a group, an artifact or a version. JSON-LD is read as plain JSON, by the
 * local names of its keys, because its context lies on the network. Older metadata is Turtle.
 */
record DatabusDocument(List<URI> artifacts, List<URI> versions, List<Part> parts) {
  private static final Pattern SHA256 = Pattern.compile("[0-9a-f]{64}");
  private static final int MAX_DEPTH = 32;

  static DatabusDocument parse(byte[] body, URI url) {
    String text = CharMatcher.is('\uFEFF').trimLeadingFrom(new String(body, UTF_8)).strip();
    List<Map<String, List<String>>> nodes = new ArrayList<>();
    try {
      if (text.startsWith("{") || text.startsWith("[")) {
        collect(JsonParser.parseString(text), nodes, 0);
      } else {
        nodes.addAll(fromRdf(body, url));
      }
    } catch (JsonParseException | CairnException e) {
      StorageErrors.checkInterrupt();
      throw new TransientFailure(url + ": the reply is truncated, or is not Databus metadata");
    }
    var document = new DatabusDocument(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    nodes.forEach(node -> document.take(node, url));
    if (document.artifacts.isEmpty() && document.versions.isEmpty() && document.parts.isEmpty()) {
      throw new TransientFailure(url + ": the reply names no version and no file");
    }
    return document;
  }

  private void take(Map<String, List<String>> node, URI url) {
    values(node, "hasArtifact").forEach(artifact -> artifacts.add(Urls.resolve(url, artifact)));
    // On a version or a file, the same key holds a plain name.
    values(node, "hasVersion")
        .filter(version -> version.contains("/"))
        .forEach(version -> versions.add(Urls.resolve(url, version)));
    Optional<URI> file =
        Stream.concat(values(node, "file"), values(node, "downloadURL"))
            .findFirst()
            .map(name -> Urls.resolve(url, name));
    if (file.isPresent()) {
      String sha256 =
          values(node, "sha256sum").findFirst().orElse("").strip().toLowerCase(Locale.ROOT);
      if (!sha256.isEmpty() && !SHA256.matcher(sha256).matches()) {
        throw new CairnException(
            Kind.INPUT, url + ": the checksum of " + file.get() + " is not a SHA-256");
      }
      parts.add(part(file.get(), sha256));
    }
  }

  static Part part(URI file, String sha256) {
    return new Part(Urls.segment(file, 0), file, sha256);
  }

  private static Stream<String> values(Map<String, List<String>> node, String key) {
    return node.getOrDefault(key, List.of()).stream();
  }

  private static void collect(JsonElement json, List<Map<String, List<String>>> nodes, int depth) {
    if (depth > MAX_DEPTH) {
      throw new JsonParseException("nested too deeply");
    }
    if (json.isJsonArray()) {
      json.getAsJsonArray().forEach(item -> collect(item, nodes, depth + 1));
    } else if (json.isJsonObject()) {
      Map<String, List<String>> node = new HashMap<>();
      nodes.add(node);
      json.getAsJsonObject()
          .asMap()
          .forEach(
              (key, value) -> {
                if (!key.equals("@context")) {
                  collect(value, nodes, depth + 1);
                  node.put(localName(key), texts(value).toList());
                }
              });
    }
  }

  private static Stream<String> texts(@Nullable JsonElement value) {
    if (value instanceof JsonArray items) {
      return items.asList().stream().flatMap(DatabusDocument::texts);
    }
    if (value instanceof JsonObject node) {
      return texts(node.get(node.has("@id") ? "@id" : "@value"));
    }
    return value != null && value.isJsonPrimitive()
        ? Stream.of(value.getAsString())
        : Stream.empty();
  }

  private static Collection<Map<String, List<String>>> fromRdf(byte[] body, URI url) {
    Map<Node, Map<String, List<String>>> nodes = new LinkedHashMap<>();
    Source source = Source.of(new ByteArrayInputStream(body), url.toString()).base(url.toString());
    var unused =
        StatementKeys.read(
            ReadSettings.of(source),
            key -> {
              Quad statement = StatementKeys.decode(key);
              Node object = statement.getObject();
              nodes
                  .computeIfAbsent(statement.getSubject(), subject -> new HashMap<>())
                  .computeIfAbsent(
                      localName(statement.getPredicate().getURI()), name -> new ArrayList<>())
                  .add(object.isLiteral() ? object.getLiteralLexicalForm() : object.toString());
            });
    return nodes.values();
  }

  private static String localName(String key) {
    return key.substring(CharMatcher.anyOf(":/#").lastIndexIn(key) + 1);
  }
}
