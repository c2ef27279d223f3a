package io.cairn.spark.internal.storage;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;

/**
 * The folder of a sharded index, which the driver and every executor reach. Paths are within it.
 */
public sealed interface Storage extends Serializable permits MountedStorage, HadoopStorage {
  /** Takes a path that all machines have mounted, or the URI of a Hadoop file system. */
  static Storage at(String location, Configuration hadoop) {
    if (location.startsWith("file:/")) {
      return new MountedStorage(new org.apache.hadoop.fs.Path(location).toUri().getPath());
    }
    return location.matches("(?s)[A-Za-z][A-Za-z0-9+.-]+:/.*")
        ? new HadoopStorage(location, hadoop)
        : new MountedStorage(Path.of(location).toAbsolutePath().normalize().toString());
  }

  String location();

  /** Returns the folder as a local path, if it is one. */
  Optional<Path> mounted();

  /** Returns the names in a folder, which are none if it is absent. */
  List<String> list(String folder) throws IOException;

  InputStream read(String file) throws IOException;

  /** Writes a file durably, and the folders that it needs. */
  void write(String file, InputStream content) throws IOException;

  /** Gives a file another name at once, unless that is taken, and tells whether it did. */
  boolean renameIfAbsent(String from, String to) throws IOException;

  /** Deletes a file or a whole folder, if it is there. */
  void delete(String path) throws IOException;
}
