package io.cairn.updater.internal.live;

import io.cairn.internal.rdf.input.TextFiles;
import io.cairn.updater.internal.fetch.TransientFailure;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Optional;

/**
 * Where changesets are found. Each method makes one attempt, and may meet a {@link
 * TransientFailure}.
 */
public abstract class Publisher {
  static final String POINTER = "lastPublishedFile.txt";

  /**
   * A file that has been fetched.
   *
   * @param name what messages call it
   * @param age for how long it had not changed; zero if that is unknown
   */
  record Fetched(Path file, String name, Duration age) {}

  Publisher() {}

  /** Returns the newest changeset that has been announced. */
  abstract ChangesetId pointer() throws IOException;

  /** Returns the oldest changeset, if that can be known. */
  abstract Optional<ChangesetId> first() throws IOException;

  /** Returns the highest number in an hour, or -1 for none; or nothing if there is no listing. */
  abstract Optional<Integer> lastListed(LocalDateTime hour) throws IOException;

  /** Returns a part, unless the source says for certain that there is none. */
  abstract Optional<Fetched> fetch(ChangesetId id, ChangesetPart part) throws IOException;

  /** Lets go of a part that has been read. */
  abstract void discard(Fetched fetched) throws IOException;

  /** Reads the pointer, which is empty or cut short while it is being written. */
  static ChangesetId parsePointer(byte[] content, Object name) {
    return ChangesetId.tryParse(
            TextFiles.read(new ByteArrayInputStream(content), name.toString(), null))
        .orElseThrow(
            () ->
                new TransientFailure(
                    name + " does not hold the name of a changeset, YYYY-MM-DD-HH-NNNNNN"));
  }
}
