package io.cairn.updater;

import com.google.common.hash.Hashing;
import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Publishes artifacts in a folder that a {@link Loopback} serves. */
final class Databus {
  private final Path root;
  private final Loopback server;

  Databus(Path root, Loopback server) {
    this.root = root;
    this.server = server;
  }

  URI artifact(String name) {
    return server.url("dbpedia/generic/" + name);
  }

  Path folder(String artifact, String version) {
    return root.resolve("dbpedia/generic/" + artifact + "/" + version);
  }

  void publish(String artifact, String version, Map<String, Set<String>> files) throws IOException {
    Path folder = folder(artifact, version);
    List<String> parts =
        new ArrayList<>(List.of("{\"@type\": \"Version\", \"hasVersion\": \"" + version + "\"}"));
    for (var file : files.entrySet()) {
      byte[] bytes =
          Files.readAllBytes(Fixtures.write(folder.resolve(file.getKey()), file.getValue()));
      parts.add(
          "{\"@type\": \"Part\", \"file\": \"%s/%s/%s\", \"sha256sum\": \"%s\"}"
              .formatted(
                  artifact(artifact),
                  version,
                  file.getKey().replace("=", "%3d"),
                  Hashing.sha256().hashBytes(bytes)));
    }
    Files.writeString(
        folder.resolve("index"),
        "{\"@context\": \"%s\", \"@graph\": %s}".formatted(server.url("context"), parts));
    List<String> versions =
        MoreFiles.listFiles(folder.getParent()).stream()
            .filter(Files::isDirectory)
            .map(each -> "{\"@id\": \"" + artifact(artifact) + "/" + each.getFileName() + "\"}")
            .toList();
    Files.writeString(
        folder.resolveSibling("index"),
        "{\"databus:hasVersion\": %s}"
            .formatted(versions.size() == 1 ? versions.get(0) : versions));
  }
}
