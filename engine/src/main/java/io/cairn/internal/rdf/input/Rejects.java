package io.cairn.internal.rdf.input;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import com.google.common.io.MoreFiles;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/** The lines that one read has skipped. Their file appears only once the read has succeeded. */
final class Rejects implements AutoCloseable {
  private static final int MAX_PROBLEMS = 10;

  private final @Nullable Path file;
  private final List<String> problems = new ArrayList<>();
  private long count;
  private @Nullable Path draft;
  private @Nullable OutputStream out;

  Rejects(@Nullable Path file) {
    this.file = file;
  }

  /** Takes a line, with its line end if it has one. */
  void add(Supplier<String> problem, byte[] bytes, int start, int end) {
    if (count++ < MAX_PROBLEMS) {
      problems.add(problem.get());
    }
    if (file == null) {
      return;
    }
    try {
      if (out == null) {
        out = new BufferedOutputStream(open(file));
      }
      out.write(bytes, start, end - start);
      if (bytes[end - 1] != '\n' && bytes[end - 1] != '\r') {
        out.write('\n');
      }
    } catch (IOException e) {
      throw cannotWrite(e);
    }
  }

  long count() {
    return count;
  }

  List<String> problems() {
    return problems;
  }

  /** Puts the file in place and returns it, if there is one. */
  Optional<Path> publish() {
    if (out == null || file == null) {
      return Optional.empty();
    }
    try {
      out.close();
      if (draft != null) {
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        draft = null;
      }
      return Optional.of(file);
    } catch (IOException e) {
      throw cannotWrite(e);
    }
  }

  @Override
  public void close() {
    IOUtils.closeWhileHandlingException(out);
    if (draft != null) {
      IOUtils.deleteFilesIgnoringExceptions(draft);
    }
  }

  private OutputStream open(Path target) throws IOException {
    // A link, pipe or device is written through, not replaced.
    if (Files.exists(target, NOFOLLOW_LINKS) && !Files.isRegularFile(target, NOFOLLOW_LINKS)) {
      return Files.newOutputStream(target);
    }
    MoreFiles.createParentDirectories(target);
    draft = target.resolveSibling(".rejects-" + UUID.randomUUID());
    return Files.newOutputStream(draft);
  }

  private CairnException cannotWrite(IOException cause) {
    InputErrors.checkInterrupt();
    return new CairnException(
        Kind.STORAGE, file + ": cannot save skipped lines: " + InputErrors.reason(cause), cause);
  }
}
