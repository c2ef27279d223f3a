package io.cairn.updater;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Publishes changesets in a folder, and applies them one by one to a plain set of lines. */
final class LiveFeed {
  static final List<String> PARTS = List.of("clear", "removed", "added", "reinserted");

  final Path root;
  final Set<String> expected = new TreeSet<>();

  /** What the index must hold when its cursor is at each changeset. */
  final Map<String, Set<String>> history = new HashMap<>();

  private LocalDateTime hour = LocalDateTime.of(2019, 12, 31, 22, 0);
  private int number;

  LiveFeed(Path root) {
    this.root = root;
  }

  static String clear(String subject) {
    return subject + " <http://dbpedia.org/delete> \" ?p ?o \" .";
  }

  Path file(String id, String part) {
    return root.resolve(id.replace('-', '/') + "." + part + ".nt.gz");
  }

  void point(String id) throws IOException {
    Files.createDirectories(root);
    Files.writeString(root.resolve("lastPublishedFile.txt"), id);
  }

  void publish(String id, String part, Collection<String> lines) throws IOException {
    point(id);
    Fixtures.write(file(id, part), lines);
    for (String line : lines) {
      String asInDumps =
          line.replace("%C5%84", "ń").replace("^^<http://www.w3.org/2001/XMLSchema#string>", "");
      switch (part) {
        case "clear" ->
            expected.removeIf(
                held -> held.startsWith(asInDumps.substring(0, asInDumps.indexOf(' ') + 1)));
        case "removed" -> expected.remove(asInDumps);
        default -> expected.add(asInDumps);
      }
    }
    history.put(id, new TreeSet<>(expected));
  }

  /** Publishes changesets over few subjects, with gaps, new hours and idle ones. */
  void publishRandom(Random random, int count) throws IOException {
    for (int i = 0; i < count; i++) {
      String id =
          hour.format(DateTimeFormatter.ofPattern("uuuu-MM-dd-HH-")) + "%06d".formatted(number);
      int certain = random.nextInt(PARTS.size());
      for (String part : PARTS) {
        if (part.equals(PARTS.get(certain)) || random.nextBoolean()) {
          boolean clears = part.equals("clear");
          publish(
              id,
              part,
              Stream.generate(() -> clears ? clear(resource(random)) : statement(random))
                  .limit(1 + random.nextInt(clears ? 2 : 25))
                  .toList());
        }
      }
      number += random.nextInt(8) == 0 ? 5 : 1;
      if (random.nextInt(6) == 0) {
        hour = hour.plusHours(1 + random.nextInt(2));
        number = 0;
      }
    }
  }

  private static String resource(Random random) {
    return "<http://dbpedia.org/resource/"
        + List.of("A", "AB", "%22B%22", "Pozna%C5%84", "Poznań", "C").get(random.nextInt(6))
        + ">";
  }

  private static String statement(Random random) {
    String object =
        random.nextBoolean()
            ? resource(random)
            : "\""
                + random.nextInt(3)
                + "\""
                + List.of("", "@en", "^^<http://www.w3.org/2001/XMLSchema#string>")
                    .get(random.nextInt(3));
    return resource(random) + " <urn:p" + random.nextInt(2) + "> " + object + " .";
  }
}
