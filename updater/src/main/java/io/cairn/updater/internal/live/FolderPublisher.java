package io.cairn.updater.internal.live;

import com.google.common.base.CharMatcher;
import com.google.common.io.MoreFiles;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.internal.rdf.input.Compression;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Changesets in a folder. An archive needs no pointer, and its files may have been unpacked. */
public final class FolderPublisher extends Publisher {
  private static final Pattern PART =
      Pattern.compile(
          "(?i)(\\d{6})\\.(clear|removed|added|reinserted)(\\.(nt|ttl))?(\\.("
              + Compression.EXTENSIONS
              + "))?");
  private static final int LEVELS = 4;

  private final Path root;

  /** The files of the hour last listed, by number and part. */
  private Map<String, Path> listed = Map.of();

  public FolderPublisher(Path root) {
    this.root = root;
  }

  @Override
  ChangesetId pointer() throws IOException {
    if (!Files.isDirectory(root)) {
      throw new CairnException(Kind.INPUT, root + ": no such folder");
    }
    Path file = root.resolve(POINTER);
    if (Files.exists(file)) {
      return parsePointer(Files.readAllBytes(file), file);
    }
    return outermost(root, "", Comparator.reverseOrder())
        .orElseThrow(
            () ->
                new CairnException(
                    Kind.INPUT,
                    root
                        + " has neither "
                        + POINTER
                        + " nor changesets such as YYYY/MM/DD/HH/000000.added.nt.gz"));
  }

  @Override
  Optional<ChangesetId> first() throws IOException {
    return outermost(root, "", Comparator.naturalOrder());
  }

  private Optional<ChangesetId> outermost(Path folder, String prefix, Comparator<String> order)
      throws IOException {
    boolean isHour = CharMatcher.is('-').countIn(prefix) == LEVELS;
    for (String name : names(folder).stream().sorted(order).toList()) {
      Optional<ChangesetId> found = Optional.empty();
      if (isHour && PART.matcher(name).matches()) {
        found = ChangesetId.tryParse(prefix + name.substring(0, 6));
      } else if (!isHour && name.matches("\\d+")) {
        found = outermost(folder.resolve(name), prefix + name + "-", order);
      }
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  @Override
  Optional<Integer> lastListed(LocalDateTime hour) throws IOException {
    Path folder = root.resolve(ChangesetId.folderOf(hour));
    listed = new HashMap<>();
    int last = -1;
    for (String name : names(folder)) {
      Matcher named = PART.matcher(name);
      if (named.matches()) {
        int number = Integer.parseInt(named.group(1));
        ChangesetPart part = ChangesetPart.valueOf(named.group(2).toUpperCase(Locale.ROOT));
        listed.put(new ChangesetId(hour, number).path(part), folder.resolve(name));
        last = Math.max(last, number);
      }
    }
    return Optional.of(last);
  }

  /** Lists a folder. One that is absent is empty, but one that cannot be read is a failure. */
  private static List<String> names(Path folder) throws IOException {
    try {
      return MoreFiles.listFiles(folder).stream()
          .map(file -> file.getFileName().toString())
          .toList();
    } catch (NoSuchFileException e) {
      return List.of();
    }
  }

  @Override
  Optional<Fetched> fetch(ChangesetId id, ChangesetPart part) throws IOException {
    Path usual = root.resolve(id.path(part));
    for (Path file : List.of(usual, listed.getOrDefault(id.path(part), usual))) {
      if (!Files.notExists(file)) {
        Duration age = Duration.between(Files.getLastModifiedTime(file).toInstant(), Instant.now());
        return Optional.of(new Fetched(file, file.toString(), age));
      }
    }
    return Optional.empty();
  }

  @Override
  void discard(Fetched fetched) {
    // The files are the publisher's.
  }
}
