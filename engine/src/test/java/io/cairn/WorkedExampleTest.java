package io.cairn;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.internal.index.format.Block;
import io.cairn.internal.index.format.BlockBounds;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Positions;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.PostingList;
import io.cairn.internal.rdf.input.NQuadsWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Builds the example of {@code docs/architecture.md}, and draws it as the page must. */
class WorkedExampleTest {
  private static final String NAMESPACE = "http://example.org/";
  private static final BlockBounds BOUNDS = BlockBounds.of(2);
  private static final int DIRECTOR = 1;
  private static final int TITLE = 2;
  private static final int GLADIATOR = 6;
  private static final String STATEMENTS =
      """
      :alien     :director :scott .
      :heat      :director :mann .
      :thief     :director :mann .
      :gladiator :title    "Gladiator" .
      :gladiator rdf:type  :Film .
      """;
  private static final String ADDITION = ":gladiator :director :scott";

  @Test
  void thePageDrawsWhatTheIndexHolds(@TempDir Path folder) throws IOException {
    String page = Files.readString(Path.of("..", "docs", "architecture.md"));
    try (Cairn cairn = Cairn.open(folder, BOUNDS.members())) {
      insert(cairn, STATEMENTS);
      try (IndexView before = cairn.store().acquire()) {
        insert(cairn, ADDITION);
        try (IndexView after = cairn.store().acquire()) {
          assertThat(page)
              .containsSubsequence(
                  STATEMENTS,
                  numbers(before),
                  drawing(before),
                  String.join("\n", column(before, before.list(Keys.values(TITLE)))),
                  ADDITION,
                  drawing(after));
          assertThat(cairn.statistics().splits()).isEqualTo(1);
          assertThat(Model.keysWritten(before, after))
              .containsExactlyInAnyOrder(
                  Keys.block(Keys.subjects(DIRECTOR), 0),
                  Keys.block(Keys.subjects(DIRECTOR), 2),
                  Keys.block(Keys.objects(DIRECTOR), 0),
                  Keys.Kind.DIRECTORY.key(Keys.subjects(DIRECTOR)),
                  Keys.record(GLADIATOR),
                  Keys.Kind.RELATION.key(DIRECTOR));
        }
      }
    }
  }

  private static void insert(Cairn cairn, String statements) {
    cairn.update("PREFIX : <%s> INSERT DATA { %s }".formatted(NAMESPACE, statements));
  }

  private static String numbers(IndexView view) {
    return IntStream.range(1, view.numberLimit())
        .mapToObj(number -> number + name(view, number))
        .collect(joining("  "));
  }

  private static String name(IndexView view, int number) {
    return ":" + new Dictionary(view).node(number).getLocalName();
  }

  /** Draws the subjects on the left and the objects on the right. */
  private static String drawing(IndexView view) {
    List<String> left = column(view, view.list(Keys.subjects(DIRECTOR)));
    List<String> right = column(view, view.list(Keys.objects(DIRECTOR)));
    return IntStream.range(0, Math.max(left.size(), right.size()))
        .mapToObj(row -> "%-42s%s".formatted(line(left, row), line(right, row)).stripTrailing())
        .collect(joining("\n", "", "\n```"));
  }

  private static String line(List<String> column, int row) {
    return row < column.size() ? column.get(row) : "";
  }

  private static List<String> column(IndexView view, PostingList list) {
    List<String> lines = new ArrayList<>();
    for (int index = 0; index < list.directory().size(); index++) {
      int landmark = list.directory().landmark(index);
      lines.add("┌─landmark %d, from number %d".formatted(landmark, list.directory().low(index)));
      Block block = list.block(landmark);
      for (int offset = 0; offset < block.byOffset().length; offset++) {
        int member = block.byOffset()[offset];
        lines.add(
            "│ offset %d  %-12s→%s"
                .formatted(offset, member + name(view, member), positions(block, offset)));
      }
    }
    return lines;
  }

  private static String positions(Block block, int offset) {
    if (block.hasValues()) {
      return IntStream.range(block.start(offset), block.start(offset + 1))
          .mapToObj(index -> NQuadsWriter.format(block.values().literal(TITLE, index, 0).node()))
          .collect(joining(" "));
    }
    return Arrays.stream(block.positions(), block.start(offset), block.start(offset + 1))
        .mapToInt(Positions::address)
        .mapToObj(address -> "(%d,%d)".formatted(BOUNDS.landmark(address), BOUNDS.offset(address)))
        .collect(joining());
  }
}
