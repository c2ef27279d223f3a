package io.cairn.updater.internal.fetch;

import com.google.common.hash.Hashing;
import com.google.common.io.MoreFiles;
import com.google.common.primitives.Longs;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Fetches one file, and resumes where an earlier attempt or process stopped. The file has its name
 * only once it is whole; until then it ends in {@code .part}.
 */
public final class Download {
  private static final Pattern RANGE = Pattern.compile("bytes (\\d{1,18})-\\d+/(\\d{1,18}|\\*)");

  private final Http http;
  private final URI url;
  private final @Nullable String sha256;
  private final Path file;
  private final Path part;

  /** Holds the ETag or date of what {@link #part} is a part of. */
  private final Path validator;

  private long furthest;

  public Download(Http http, URI url, @Nullable String sha256, Path file) {
    this.http = http;
    this.url = url;
    this.sha256 = sha256;
    this.file = file;
    part = file.resolveSibling(file.getFileName() + ".part");
    validator = file.resolveSibling(file.getFileName() + ".validator");
  }

  /** Returns the SHA-256 of a file, in lower-case hex. */
  public static String sha256(Path file) throws IOException {
    return MoreFiles.asByteSource(file).hash(Hashing.sha256()).toString();
  }

  /** Tells whether a file is there, and has the checksum if one is known. */
  public static boolean isWhole(Path file, @Nullable String sha256) throws IOException {
    return Files.isRegularFile(file) && (sha256 == null || sha256.equals(sha256(file)));
  }

  public void run(Retries retries) throws IOException {
    MoreFiles.createParentDirectories(file);
    furthest = partSize();
    retries.call(this::attempt);
  }

  private Path attempt() throws IOException {
    try {
      receive();
    } catch (TransientFailure e) {
      boolean progressed = partSize() > furthest;
      furthest = Math.max(furthest, partSize());
      throw new TransientFailure(e.kind, e.getMessage(), e.wait, progressed);
    }
    String actual = sha256 == null ? null : sha256(part);
    if (!Objects.equals(actual, sha256)) {
      Files.delete(part);
      throw new TransientFailure(
          url + ": the checksum is wrong: the SHA-256 should be " + sha256 + " but is " + actual);
    }
    IOUtils.fsync(part, false);
    Files.deleteIfExists(validator);
    return Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
  }

  private void receive() throws IOException {
    String version = Files.exists(validator) ? Files.readString(validator) : "";
    // With neither, nothing would show that two halves belong to different files.
    long have = sha256 != null || !version.isEmpty() ? partSize() : 0;
    HttpRequest.Builder request = HttpRequest.newBuilder(url);
    if (have > 0) {
      request.header("Range", "bytes=" + have + "-");
      if (!version.isEmpty()) {
        request.header("If-Range", version);
      }
    }
    try (Reply reply = http.send(request)) {
      if (have > 0 && (reply.status() == 206 || reply.status() == 416)) {
        resume(reply, have);
      } else {
        reply.requireOk();
        Files.deleteIfExists(part);
        Files.writeString(
            validator,
            reply
                .header("ETag")
                .filter(tag -> !tag.startsWith("W/"))
                .or(() -> reply.header("Last-Modified"))
                .orElse(""));
        reply.save(part, false);
      }
    }
  }

  private void resume(Reply reply, long have) throws IOException {
    if (reply.status() == 416 && sha256 != null) {
      return; // All of it may have come already; the checksum will tell.
    }
    Matcher range = RANGE.matcher(reply.header("Content-Range").orElse(""));
    if (!range.matches() || Long.parseLong(range.group(1)) != have) {
      Files.delete(part);
      throw new TransientFailure(url + ": the server did not resume at byte " + have);
    }
    reply.save(part, true);
    Long total = Longs.tryParse(range.group(2));
    if (total != null && partSize() < total) {
      throw new TransientFailure(
          url + ": the reply is truncated: " + partSize() + " of " + total + " bytes came");
    }
  }

  private long partSize() throws IOException {
    return Files.exists(part) ? Files.size(part) : 0;
  }
}
