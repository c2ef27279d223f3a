package io.cairn;

import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalInt;
import org.apache.lucene.store.FilterDirectory;

/** A program that opens an index for writing, and at a step tells of it and waits to be killed. */
final class StallingWriter {
  private StallingWriter() {}

  /** Takes the folder and the first words of the step. */
  public static void main(String[] arguments) {
    Cairn.open(
            Path.of(arguments[0]),
            OptionalInt.empty(),
            plain ->
                new FilterDirectory(plain) {
                  @Override
                  public void rename(String from, String to) throws IOException {
                    reach("renaming " + from);
                    super.rename(from, to);
                  }

                  @Override
                  public void deleteFile(String name) throws IOException {
                    super.deleteFile(name);
                    reach("deleting " + name);
                  }

                  private void reach(String step) throws IOException {
                    if (step.startsWith(arguments[1])) {
                      System.out.println(step);
                      System.in.readAllBytes(); // ends if the test has died
                    }
                  }
                })
        .close();
  }
}
