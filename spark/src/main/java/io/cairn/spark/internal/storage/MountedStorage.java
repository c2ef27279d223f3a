package io.cairn.spark.internal.storage;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.cairn.internal.index.store.IndexFolder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.apache.lucene.util.IOUtils;

/** A folder with the same path on every machine. */
record MountedStorage(String location) implements Storage {
  private Path resolve(String path) {
    return Path.of(location, path);
  }

  @Override
  public Optional<Path> mounted() {
    return Optional.of(Path.of(location));
  }

  @Override
  public List<String> list(String folder) throws IOException {
    if (Files.notExists(resolve(folder))) {
      return List.of();
    }
    return MoreFiles.listFiles(resolve(folder)).stream()
        .map(entry -> entry.getFileName().toString())
        .sorted()
        .toList();
  }

  @Override
  public InputStream read(String file) throws IOException {
    return Files.newInputStream(resolve(file));
  }

  @Override
  public void write(String file, InputStream content) throws IOException {
    MoreFiles.createParentDirectories(resolve(file));
    Files.copy(content, resolve(file));
    IOUtils.fsync(resolve(file), false);
  }

  /** A rename would replace the other file. A link fails, also over NFS. */
  @Override
  public boolean renameIfAbsent(String from, String to) throws IOException {
    try {
      Files.createLink(resolve(to), resolve(from));
    } catch (FileAlreadyExistsException e) {
      return false;
    }
    IndexFolder.syncEntry(resolve(to));
    Files.deleteIfExists(resolve(from));
    return true;
  }

  @Override
  public void delete(String path) throws IOException {
    if (Files.exists(resolve(path))) {
      MoreFiles.deleteRecursively(resolve(path), RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }
}
