package io.cairn.app.output;

import static java.nio.file.StandardOpenOption.CREATE_NEW;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Where the lines that a command skips are saved. Each read writes a temporary part, and the parts
 * become one file just before the commit. By default that is a new file beside the index, so no
 * earlier one is lost and a mended one can be loaded from where it is.
 */
public final class RejectsFile implements AutoCloseable {
  /** Files with this ending are passed over when a folder is read. */
  private static final String EXTENSION = ".rejects";

  private static final Path TEMPORARY = Path.of(System.getProperty("java.io.tmpdir"));

  private final Path index;
  private final @Nullable Path chosen;
  private final List<Path> parts = new ArrayList<>();
  private @Nullable Path provisional;

  public RejectsFile(Path index, @Nullable Path chosen) {
    this.index = index.toAbsolutePath().normalize();
    this.chosen = chosen;
  }

  /** Tells whether the file that the user chose is this input, or would be read as part of it. */
  public boolean wouldBeReadFrom(Path input) throws IOException {
    if (chosen == null || !Files.exists(chosen)) {
      return false;
    }
    return Files.isSameFile(chosen, input)
        || (Files.isDirectory(input)
            && Files.isRegularFile(chosen)
            && !chosen.toString().endsWith(EXTENSION)
            && chosen.toRealPath().startsWith(input.toRealPath()));
  }

  public Path nextPart() {
    Path part = TEMPORARY.resolve("cairn-" + UUID.randomUUID() + EXTENSION);
    parts.add(part);
    return part;
  }

  /** Joins the parts that were written, and returns their file. */
  public Path save(List<Path> written) {
    Path file = chosen == null ? unusedName() : chosen;
    boolean isNew = !Files.exists(file, LinkOption.NOFOLLOW_LINKS);
    try (OutputStream out =
        isNew ? Files.newOutputStream(file, CREATE_NEW) : Files.newOutputStream(file)) {
      provisional = isNew ? file : null;
      for (Path part : written) {
        Files.copy(part, out);
      }
    } catch (IOException e) {
      throw new CairnException(
          Kind.STORAGE, "cannot save skipped lines: " + ErrorReporter.describe(e), e);
    }
    return file;
  }

  private Path unusedName() {
    Path parent = index.getParent();
    Path folder = parent != null && Files.isWritable(parent) ? parent : TEMPORARY;
    Path file = folder.resolve(index.getFileName() + EXTENSION);
    for (int n = 2; Files.exists(file, LinkOption.NOFOLLOW_LINKS); n++) {
      file = folder.resolve(index.getFileName() + "." + n + EXTENSION);
    }
    return file;
  }

  /** Keeps the saved file, now that the commit has succeeded. */
  public void keep() {
    provisional = null;
  }

  @Override
  public void close() throws IOException {
    for (Path part : parts) {
      Files.deleteIfExists(part);
    }
    if (provisional != null) {
      Files.deleteIfExists(provisional);
    }
  }
}
