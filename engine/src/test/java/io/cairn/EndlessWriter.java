package io.cairn;

import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalInt;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FilterDirectory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.store.Lock;

/** A program that continues a {@link History} until it is killed, and tells what it is doing. */
final class EndlessWriter {
  private static final int COMMITS_AN_OPENING = 7;

  private EndlessWriter() {}

  /** Takes the folder and {@link History#largeEvery}. */
  public static void main(String[] arguments) {
    Path folder = Path.of(arguments[0]);
    History history = new History(Integer.parseInt(arguments[1]));
    // The output fails if the test has died.
    while (!System.out.checkError()) {
      try (Cairn cairn = Cairn.open(folder, OptionalInt.of(History.BLOCK_SIZE), Telling::new)) {
        for (int i = 0; i < COMMITS_AN_OPENING; i++) {
          System.out.println(history.isLarge(History.last(cairn) + 1) ? "large" : "small");
          System.out.println("committed " + history.advance(cairn));
        }
        System.out.println("closing");
      }
    }
  }

  private static final class Telling extends FilterDirectory {
    Telling(Directory directory) {
      super(directory);
    }

    @Override
    public Lock obtainLock(String name) throws IOException {
      System.out.println("locking");
      return super.obtainLock(name);
    }

    @Override
    public IndexOutput createOutput(String name, IOContext context) throws IOException {
      IndexOutput output = super.createOutput(name, context);
      System.out.println((context.mergeInfo != null ? "merging " : "writing ") + name);
      return output;
    }

    @Override
    public void rename(String from, String to) throws IOException {
      System.out.println("renaming " + from);
      super.rename(from, to);
    }
  }
}
