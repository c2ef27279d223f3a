package io.cairn.testing;

import static org.junit.jupiter.api.Assertions.fail;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Holds facts about the API, one to a line, against a list of those that were true of a release.
 *
 * <p>Most facts are offers, such as a method: new ones may come, and none may go. A fact of the
 * form {@code OFFER requires SOMETHING} is a demand on the user, such as an abstract method or a
 * required option: it may go, but an offer that was released may not gain one.
 */
public final class ReleasedApi {
  public static final String REQUIRES = " requires ";

  private ReleasedApi() {}

  /** Fails if a promise is broken. If none is, {@code -Dcairn.release} adds the new facts. */
  public static void assertKept(Path list, Collection<String> present) throws IOException {
    Set<String> released = new TreeSet<>(Files.readAllLines(list));
    List<String> broken = broken(released, new TreeSet<>(present));
    if (!broken.isEmpty()) {
      fail(
          "A program written for a release would break ("
              + list
              + "):\n"
              + String.join("\n", broken));
    }
    if (Boolean.getBoolean("cairn.release")) {
      released.addAll(present);
      Files.write(list, released);
    }
  }

  static List<String> broken(Set<String> released, Set<String> present) {
    return Stream.concat(
            released.stream()
                .filter(fact -> !fact.contains(REQUIRES) && !present.contains(fact))
                .map(fact -> "no longer true: " + fact),
            present.stream()
                .filter(fact -> fact.contains(REQUIRES) && !released.contains(fact))
                .filter(fact -> released.contains(fact.substring(0, fact.indexOf(REQUIRES))))
                .map(fact -> "newly demanded: " + fact))
        .toList();
  }
}
