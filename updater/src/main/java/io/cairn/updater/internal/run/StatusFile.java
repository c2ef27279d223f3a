package io.cairn.updater.internal.run;

import com.google.common.base.Splitter;
import com.google.common.io.MoreFiles;
import io.cairn.internal.index.store.StorageErrors;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What the runs of a subscription came to, in the file {@code status} of its folder. It is kept
 * outside the commit, because a run that fails or finds nothing has nothing to commit. No run
 * depends on it.
 */
public final class StatusFile {
  private static final String FILE = "status";
  private static final String FEED = "feed";
  private static final String NEWEST = "newest";
  private static final String RUN = "lastRun";
  private static final String SUCCESS = "lastSuccess";
  private static final String ERROR = "lastError";
  private static final String UNREPORTED = "unreported";

  private final Path file;
  private final Properties entries = new Properties();

  StatusFile(Path folder) {
    file = folder.resolve(FILE);
    try (InputStream in = Files.newInputStream(file)) {
      entries.load(in);
    } catch (IOException | IllegalArgumentException absentOrDamaged) {
      entries.clear();
    }
  }

  /** Returns the subscriptions that have a cursor or a status file. */
  public static List<Subscription> subscriptions(Path index, Map<String, String> metadata) {
    Set<String> names = new TreeSet<>();
    metadata.keySet().stream()
        .filter(key -> key.startsWith(Subscription.KEY_PREFIX))
        .forEach(key -> names.add(key.substring(Subscription.KEY_PREFIX.length())));
    Path root = index.resolve(Subscription.FOLDER);
    try {
      for (Path folder : Files.isDirectory(root) ? MoreFiles.listFiles(root) : List.<Path>of()) {
        new StatusFile(folder).text(FEED).ifPresent(names::add);
      }
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
    return names.stream().map(Subscription::new).toList();
  }

  /** Reads the file of a subscription. One that is absent or damaged is empty. */
  public static StatusFile of(Path index, Subscription subscription) {
    return new StatusFile(index.resolve(subscription.folder()));
  }

  public Optional<String> newest() {
    return text(NEWEST);
  }

  public Optional<Instant> lastRun() {
    return time(RUN);
  }

  public Optional<Instant> lastSuccess() {
    return time(SUCCESS);
  }

  public Optional<String> lastError() {
    return text(ERROR);
  }

  private Optional<String> text(String key) {
    return Optional.ofNullable(entries.getProperty(key));
  }

  private Optional<Instant> time(String key) {
    try {
      return text(key).map(Instant::parse);
    } catch (DateTimeParseException e) {
      return Optional.empty();
    }
  }

  void sawNewest(Subscription subscription, String newest) throws IOException {
    if (!newest.equals(entries.setProperty(NEWEST, newest))) {
      save(subscription);
    }
  }

  /** Returns the warnings of runs that committed, and then failed or were killed. */
  List<String> unreported() {
    return Splitter.on('\0').omitEmptyStrings().splitToList(text(UNREPORTED).orElse(""));
  }

  /** Keeps warnings until a run succeeds: once the cursor has moved, none would find them again. */
  void keepUnreported(Subscription subscription, List<String> warnings) throws IOException {
    if (!warnings.equals(unreported())) {
      entries.setProperty(UNREPORTED, String.join("\0", warnings));
      save(subscription);
    }
  }

  void ended(Subscription subscription, @Nullable String error) throws IOException {
    String now = Instant.now().truncatedTo(ChronoUnit.SECONDS).toString();
    entries.setProperty(RUN, now);
    if (error == null) {
      entries.setProperty(SUCCESS, now);
      entries.remove(ERROR);
      entries.remove(UNREPORTED);
    } else {
      entries.setProperty(ERROR, error);
    }
    save(subscription);
  }

  private void save(Subscription subscription) throws IOException {
    entries.setProperty(FEED, subscription.name());
    Path draft = file.resolveSibling(FILE + ".tmp");
    try (OutputStream out = Files.newOutputStream(draft)) {
      entries.store(out, null);
    }
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
  }
}
