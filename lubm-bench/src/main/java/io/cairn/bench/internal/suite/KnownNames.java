package io.cairn.bench.internal.suite;

import io.cairn.Cairn;
import io.cairn.Concept;
import io.cairn.Hit;
import io.cairn.Results;
import io.cairn.Search;
import io.cairn.Snapshot;
import io.cairn.bench.internal.data.Dataset;
import io.cairn.bench.internal.engines.Engine;
import io.cairn.bench.internal.measure.Budget.Work;
import io.cairn.bench.internal.measure.Figure;
import io.cairn.bench.internal.report.Table;
import io.cairn.bench.internal.workload.Names;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;

/** How often the name of a film or a person, typed well or badly, puts one of that name first. */
final class KnownNames {
  private static final int SAMPLE = 500;
  private static final int MISSES_SHOWN = 20;

  private record Outcome(int names, List<String> misses) implements Serializable {}

  private KnownNames() {}

  static Work prepare(Bench bench) throws IOException {
    Path films = bench.dbpedia("films");
    if (films == null) {
      return () -> {};
    }
    Dataset data = bench.datasets().merged("films", films);
    return () -> {
      Path index = bench.stores().asserted(Engine.CAIRN, data);
      Table table = bench.report().table("Names of films and people", "Typed");
      for (boolean typo : List.of(false, true)) {
        String row = typo ? "With one typo" : "Exactly";
        Outcome outcome = bench.forks().run("Cairn: names", () -> search(index, typo));
        Figure names = Figure.count(outcome.names);
        Figure first = Figure.count(outcome.names - outcome.misses.size());
        table.put(row, "Names", names);
        table.put(row, "First", first);
        if (outcome.names > 0) {
          String target = "Share of names that come first" + (typo ? ", with one typo" : "");
          bench.report().atLeast(target, first, names, typo ? 0.9 : 0.99);
        }
        if (!outcome.misses.isEmpty()) {
          List<String> shown = outcome.misses.stream().limit(MISSES_SHOWN).toList();
          table.note(row + ", the first misses: " + String.join("; ", shown) + ".");
        }
      }
    };
  }

  private static Outcome search(Path index, boolean typo) {
    try (Cairn cairn = Cairn.openReadOnly(index);
        Snapshot snapshot = cairn.snapshot();
        Stream<Node> all = snapshot.find(Concept.iriPrefix(Names.DBPEDIA))) {
      List<String> names =
          new ArrayList<>(
              all.sorted(Comparator.comparing(Node::getURI)).map(Names::typed).toList());
      var random = new Random(1);
      Collections.shuffle(names, random);
      List<String> sample = names.stream().limit(SAMPLE).toList();
      List<String> misses = new ArrayList<>();
      for (String name : sample) {
        String typed = typo ? Names.withTypo(name, random) : name;
        Results results = snapshot.search(Search.of(typed));
        String first =
            Stream.concat(results.hits().stream(), results.close().stream())
                .findFirst()
                .map(Hit::term)
                .filter(Node::isURI)
                .map(Names::typed)
                .orElse("");
        if (!first.equals(name)) {
          misses.add("`" + typed + "` finds " + (first.isEmpty() ? "nothing" : "`" + first + "`"));
        }
      }
      return new Outcome(sample.size(), misses);
    }
  }
}
