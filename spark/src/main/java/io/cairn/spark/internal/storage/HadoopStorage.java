package io.cairn.spark.internal.storage;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.util.SerializableConfiguration;

/** A folder of a Hadoop file system, whose rename must be atomic and never replace, as in HDFS. */
final class HadoopStorage implements Storage {
  private static final long serialVersionUID = 1L;

  private final String location;
  private final SerializableConfiguration hadoop;

  HadoopStorage(String location, Configuration hadoop) {
    this.location = location;
    this.hadoop = new SerializableConfiguration(hadoop);
  }

  private Path resolve(String path) {
    return path.isEmpty() ? new Path(location) : new Path(location, path);
  }

  private FileSystem files() throws IOException {
    return resolve("").getFileSystem(hadoop.value());
  }

  @Override
  public String location() {
    return location;
  }

  @Override
  public Optional<java.nio.file.Path> mounted() {
    return Optional.empty();
  }

  @Override
  public List<String> list(String folder) throws IOException {
    try {
      return Stream.of(files().listStatus(resolve(folder)))
          .map(entry -> entry.getPath().getName())
          .sorted()
          .toList();
    } catch (FileNotFoundException e) {
      return List.of();
    }
  }

  @Override
  public InputStream read(String file) throws IOException {
    return files().open(resolve(file));
  }

  @Override
  public void write(String file, InputStream content) throws IOException {
    try (var out = files().create(resolve(file), false)) {
      content.transferTo(out);
      if (out.hasCapability("hsync")) {
        out.hsync();
      }
    }
  }

  @Override
  public boolean renameIfAbsent(String from, String to) throws IOException {
    if (!files().exists(resolve(to)) && files().rename(resolve(from), resolve(to))) {
      return true;
    }
    if (!files().exists(resolve(to))) {
      throw new IOException("cannot rename " + resolve(from) + " to " + resolve(to));
    }
    return false;
  }

  @Override
  public void delete(String path) throws IOException {
    files().delete(resolve(path), true);
  }
}
