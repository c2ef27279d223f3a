package io.cairn.updater.internal.release;

import com.google.common.base.CharMatcher;
import com.google.common.collect.Comparators;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.updater.internal.fetch.Reply;
import io.cairn.updater.internal.fetch.Urls;
import io.cairn.updater.internal.release.Release.Part;
import io.cairn.updater.internal.run.Run;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.lucene.util.IOFunction;
import org.jspecify.annotations.Nullable;

/**
 * Releases on a Databus. Each artifact gives its own newest version, and the release is named after
 * the newest of those.
 */
public final class DatabusCatalog implements Catalog {
  private static final String METADATA = "application/ld+json, text/turtle;q=0.5";

  private final List<URI> urls;
  private final Run run;
  private final Downloads downloads;

  public DatabusCatalog(List<URI> urls, Run run) {
    this.urls = urls;
    this.run = run;
    this.downloads = new Downloads(run);
  }

  @Override
  public Optional<Release> find(@Nullable String version, FileChoice choice) throws IOException {
    List<Release> found = new ArrayList<>();
    for (URI url : urls) {
      if (DatabusCollection.isCollection(url)) {
        found.addAll(collection(url));
      } else {
        DatabusDocument document = require(url);
        boolean group = document.parts().isEmpty() && document.versions().isEmpty();
        for (URI artifact : group ? document.artifacts() : List.of(url)) {
          Optional<Release> release =
              release(artifact, group ? require(artifact) : document, version);
          if (release.isEmpty()) {
            return Optional.empty();
          }
          found.add(release.get());
        }
      }
    }
    return found.stream()
        .map(Release::version)
        .max(Comparator.naturalOrder())
        .filter(newest -> version == null || newest.equals(version))
        .map(newest -> choice.apply(new Release(newest, oneSyntaxEach(found))));
  }

  private Optional<Release> release(URI url, DatabusDocument document, @Nullable String wanted)
      throws IOException {
    if (!document.parts().isEmpty()) {
      return Optional.of(of(url, document.parts()));
    }
    Optional<URI> version =
        document.versions().stream()
            .filter(each -> wanted == null || wanted.equals(Urls.segment(each, 0)))
            .max(Comparator.comparing(each -> Urls.segment(each, 0)));
    return version.isEmpty()
        ? Optional.empty()
        : Optional.of(of(version.get(), require(version.get()).parts()));
  }

  /** Names files after their artifact, since two artifacts may have files of one name. */
  private static Release of(URI version, List<Part> parts) {
    int back = PartName.of(Urls.segment(version, 0)).syntax() < 0 ? 0 : 1;
    String artifact = Urls.segment(version, back + 2) + "/" + Urls.segment(version, back + 1) + "/";
    return new Release(
        Urls.segment(version, back),
        parts.stream()
            .map(part -> new Part(artifact + part.name(), part.location(), part.stamp()))
            .toList());
  }

  /** A collection lists no checksums, but the version that each file lies in does. */
  private List<Release> collection(URI url) throws IOException {
    Map<URI, List<URI>> byVersion = new LinkedHashMap<>();
    for (URI file : run.settings().retries().call(() -> DatabusCollection.files(url, run.http()))) {
      URI version = URI.create(CharMatcher.is('/').trimTrailingFrom(file.resolve(".").toString()));
      byVersion.computeIfAbsent(version, key -> new ArrayList<>()).add(file);
    }
    if (byVersion.isEmpty()) {
      throw new CairnException(Kind.INPUT, url + ": the collection has no files");
    }
    List<Release> releases = new ArrayList<>();
    for (Map.Entry<URI, List<URI>> version : byVersion.entrySet()) {
      Map<String, String> checksums = new HashMap<>();
      describe(version.getKey())
          .ifPresent(
              document ->
                  document.parts().forEach(part -> checksums.put(part.name(), part.stamp())));
      releases.add(
          of(
              version.getKey(),
              version.getValue().stream()
                  .map(
                      file ->
                          DatabusDocument.part(
                              file, checksums.getOrDefault(Urls.segment(file, 0), "")))
                  .toList()));
    }
    return releases;
  }

  /** Leaves out what is not RDF, and the same data in a second syntax or compression. */
  private static List<Part> oneSyntaxEach(List<Release> releases) {
    Comparator<Part> cheapest =
        Comparator.<Part>comparingInt(part -> PartName.of(part.name()).syntax())
            .thenComparing(Part::name);
    Map<String, Part> byStem = new TreeMap<>();
    for (Release release : releases) {
      for (Part part : release.parts()) {
        PartName name = PartName.of(part.name());
        if (name.syntax() >= 0) {
          byStem.merge(
              name.stem() + "\0" + release.version(),
              part,
              (one, other) -> Comparators.min(one, other, cheapest));
        }
      }
    }
    return List.copyOf(byStem.values());
  }

  private DatabusDocument require(URI url) throws IOException {
    return describe(url)
        .orElseThrow(
            () ->
                new CairnException(Kind.INPUT, url + ": the server has no such page (status 404)"));
  }

  private Optional<DatabusDocument> describe(URI url) throws IOException {
    return run.settings()
        .retries()
        .call(
            () -> {
              try (Reply reply = run.http().get(url, METADATA)) {
                return reply.isAbsent()
                    ? Optional.empty()
                    : Optional.of(DatabusDocument.parse(reply.bytes(), reply.location()));
              }
            });
  }

  @Override
  public List<String> versionsAtHand() {
    return List.of();
  }

  @Override
  public <T> Optional<T> read(Release release, IOFunction<List<Path>, T> reader)
      throws IOException {
    return Optional.of(downloads.read(release, reader));
  }

  @Override
  public String describe() {
    return FileChoice.some(urls.stream().map(URI::toString).toList());
  }
}
