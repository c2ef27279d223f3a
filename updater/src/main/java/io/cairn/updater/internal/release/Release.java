package io.cairn.updater.internal.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import io.cairn.internal.rdf.input.ReadSettings;
import java.net.URI;
import java.util.List;

/** The files of one version. */
public record Release(String version, List<Part> parts) {
  /**
   * One file.
   *
   * @param name its path within the release, without the version
   * @param location where it is
   * @param stamp what changes with its content: a checksum, or a size and time; or else ""
   */
  public record Part(String name, URI location, String stamp) {}

  /** Returns what tells this release from another of the same version, or read otherwise. */
  String fingerprint(ReadSettings reading) {
    Hasher hasher = Hashing.sha256().newHasher();
    hasher.putString(reading.encoding() + " " + reading.syntax() + " " + reading.base(), UTF_8);
    parts.stream()
        .map(
            part ->
                part.name()
                    + "\0"
                    + (part.stamp().isEmpty() ? part.location() : part.stamp())
                    + "\0")
        .sorted()
        .forEach(part -> hasher.putString(part, UTF_8));
    return hasher.hash().toString().substring(0, 32);
  }

  List<String> names() {
    return parts.stream().map(Part::name).toList();
  }
}
