package io.cairn.bench.internal.run;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;

/** Carries a task or a result between two JVMs of one run, through a file in its private folder. */
final class Wire {
  private record PathName(String name) implements Serializable {
    private Object readResolve() {
      return Path.of(name);
    }
  }

  private Wire() {}

  static void write(Object value, Path file) throws IOException {
    try (ObjectOutputStream out =
        new ObjectOutputStream(new BufferedOutputStream(Files.newOutputStream(file))) {
          {
            enableReplaceObject(true);
          }

          @Override
          protected Object replaceObject(Object object) {
            return object instanceof Path path ? new PathName(path.toString()) : object;
          }
        }) {
      out.writeObject(value);
    }
  }

  static Object read(Path file) throws IOException {
    try (var in = new ObjectInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
      return in.readObject();
    } catch (ClassNotFoundException e) {
      throw new IOException("the classes changed during the run", e);
    }
  }
}
