package io.cairn.internal.index.log;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where the log goes on after a checkpoint. It is part of the checkpoint's commit data.
 *
 * @param file the serial number of a file of the log
 * @param offset where in that file the record of the next commit starts
 */
public record LogPosition(long file, long offset) {
  private static final String FILE = "log.file";
  private static final String OFFSET = "log.offset";

  /** Returns the position in commit data, or null if its writer had closed or kept no log. */
  public static @Nullable LogPosition decode(Map<String, String> data) {
    String file = data.get(FILE);
    return file == null
        ? null
        : new LogPosition(Long.parseLong(file), Long.parseLong(data.getOrDefault(OFFSET, "")));
  }

  public Map<String, String> encode() {
    return Map.of(FILE, Long.toString(file), OFFSET, Long.toString(offset));
  }

  public String fileName() {
    return LogFiles.name(file);
  }
}
