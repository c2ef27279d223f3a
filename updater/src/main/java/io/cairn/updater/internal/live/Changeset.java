package io.cairn.updater.internal.live;

import com.google.common.collect.Comparators;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.Source;
import io.cairn.updater.internal.fetch.Retries;
import io.cairn.updater.internal.fetch.TransientFailure;
import io.cairn.updater.internal.live.Publisher.Fetched;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import org.apache.lucene.util.IOFunction;

/** The parts of one changeset that have been found so far. */
final class Changeset {
  private final ChangesetId id;
  private final Publisher publisher;
  private final Retries retries;
  private final Map<ChangesetPart, Fetched> parts = new EnumMap<>(ChangesetPart.class);

  Changeset(ChangesetId id, Publisher publisher, Retries retries) {
    this.id = id;
    this.publisher = publisher;
    this.retries = retries;
  }

  ChangesetId id() {
    return id;
  }

  Set<ChangesetPart> parts() {
    return parts.keySet();
  }

  /** Asks for the parts that have not been found, and tells whether any came. */
  @CanIgnoreReturnValue
  boolean fetchMissing() throws IOException {
    int before = parts.size();
    for (ChangesetPart part : ChangesetPart.values()) {
      if (!parts.containsKey(part)) {
        retries
            .call(() -> publisher.fetch(id, part))
            .ifPresent(fetched -> parts.put(part, fetched));
      }
    }
    return parts.size() > before;
  }

  boolean hasAllParts() {
    return parts.size() == ChangesetPart.values().length;
  }

  /** Returns for how long no part had changed when it was fetched. */
  Duration age() {
    Duration age =
        parts.values().stream()
            .map(Fetched::age)
            .min(Comparator.naturalOrder())
            .orElse(Duration.ZERO);
    return Comparators.max(age, Duration.ZERO);
  }

  /** Reads a part. If it is damaged it is fetched again, and never taken for absent. */
  <T> T read(ChangesetPart part, IOFunction<Source, T> reader) throws IOException {
    return retries.call(
        () -> {
          Fetched kept = parts.get(part);
          Fetched fetched =
              kept != null
                  ? kept
                  : publisher
                      .fetch(id, part)
                      .orElseThrow(
                          () ->
                              new TransientFailure(
                                  id.path(part) + " was damaged, and is now gone"));
          parts.put(part, fetched);
          try (InputStream in = Files.newInputStream(fetched.file())) {
            return reader.apply(Source.of(in, fetched.name()));
          } catch (CairnException e) {
            parts.remove(part);
            throw e.kind() == Kind.INPUT ? new TransientFailure(e) : e;
          } finally {
            publisher.discard(fetched);
          }
        });
  }
}
