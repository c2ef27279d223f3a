package io.cairn.bench.internal.suite;

import static java.util.Objects.requireNonNull;

import io.cairn.Cairn;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.Results;
import io.cairn.Search;
import io.cairn.Snapshot;
import io.cairn.bench.internal.data.Dataset;
import io.cairn.bench.internal.data.Datasets;
import io.cairn.bench.internal.engines.LuceneBaseline;
import io.cairn.bench.internal.measure.Budget;
import io.cairn.bench.internal.measure.Budget.Trial;
import io.cairn.bench.internal.measure.Budget.Work;
import io.cairn.bench.internal.measure.Figure;
import io.cairn.bench.internal.report.Table;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;

/** The time of the top 10 for a word and for a sentence, in Cairn and in bare Lucene. */
final class TopTen {
  private static final int LIMIT = 10;
  private static final List<Integer> COMMON_RANKS = List.of(1, 3, 10, 30, 100);
  private static final int SHORTEST_SENTENCE = 8;
  private static final int LONGEST_SENTENCE = 12;
  private static final int RAREST_RANK = 20_000;

  /** For so many times the time of one measurement, the words are run before any is timed. */
  private static final int WORD_WARM_UP = 60;

  private static final List<String> COLUMNS = List.of("Cairn", "Lucene", "Lucene with a total");

  /**
   * The measurement of one query.
   *
   * @param full whether Cairn gave as many results as Lucene
   * @param times one for each of the columns
   */
  private record Timing(String text, long total, boolean full, List<Figure> times)
      implements Serializable {}

  private TopTen() {}

  static Work prepare(Bench bench) throws IOException {
    Dataset data = bench.datasets().lubmWithText(bench.settings().universities());
    Path lucene = bench.stores().lucene(data);
    return () -> {
      Path index = bench.stores().reasoning(data);
      Budget budget = bench.budget();
      List<Timing> timings =
          bench.forks().run("The top 10: " + data.title(), () -> measure(index, lucene, budget));
      Table table = bench.report().table("The top 10 on " + data.title(), "Query");
      report(bench, table, "a common word", timings.subList(0, COMMON_RANKS.size()));
      report(bench, table, "a sentence", timings.subList(COMMON_RANKS.size(), timings.size()));
      table.putRatios(COLUMNS.get(0), COLUMNS.get(1));
      table.putRatios(COLUMNS.get(0), COLUMNS.get(2));
    };
  }

  private static void report(Bench bench, Table table, String kind, List<Timing> timings) {
    for (Timing timing : timings) {
      table.put(timing.text, "With every word", Figure.count(timing.total));
      for (int i = 0; i < COLUMNS.size(); i++) {
        table.put(timing.text, COLUMNS.get(i), timing.times.get(i));
      }
    }
    List<Figure> means = new ArrayList<>();
    for (String column : COLUMNS) {
      means.add(
          Figure.geometricMean(
              timings.stream().map(t -> requireNonNull(table.get(t.text, column))).toList()));
      table.put("Geometric mean for " + kind, column, means.get(means.size() - 1));
    }
    long full = timings.stream().filter(Timing::full).count();
    if (full == timings.size()) {
      String target = "The top 10 for " + kind + ": Cairn / Lucene";
      bench.report().atMost(target, means.get(0).over(means.get(1)), 1.5);
    } else {
      // An empty page is quick to make, and must not pass for a fast one.
      bench.report().atLeast("Full pages for " + kind, (double) full, timings.size());
    }
  }

  /** Returns the common words, and then a sentence of each length. */
  private static List<String> queries(LuceneBaseline lucene) throws IOException {
    List<String> queries = new ArrayList<>(COMMON_RANKS.stream().map(Datasets.TEXT::word).toList());
    var random = new Random(1);
    for (int length = SHORTEST_SENTENCE; length <= LONGEST_SENTENCE; length++) {
      String sentence;
      do {
        sentence = sentence(length, random);
      } while (lucene.countWithAll(sentence) > 0);
      queries.add(sentence);
    }
    return queries;
  }

  /** Spreads the ranks evenly on a logarithmic scale, as Zipf's law spreads those of a text. */
  private static String sentence(int length, Random random) {
    Set<String> words = new LinkedHashSet<>();
    while (words.size() < length) {
      double rank = Math.pow(RAREST_RANK, (words.size() + random.nextDouble()) / length);
      words.add(Datasets.TEXT.word((int) rank));
    }
    List<String> shuffled = new ArrayList<>(words);
    Collections.shuffle(shuffled, random);
    return String.join(" ", shuffled);
  }

  private static List<Timing> measure(Path index, Path baseline, Budget budget) throws IOException {
    try (Cairn cairn = Cairn.openReadOnly(index);
        var lucene = new LuceneBaseline(baseline)) {
      List<String> queries = queries(lucene);
      List<Trial> all = queries.stream().flatMap(t -> trials(cairn, lucene, t).stream()).toList();
      // What runs once in a query is compiled only after thousands of queries. Only those for a
      // word
      // are quick enough to get so far, and both engines get the same number of them.
      budget
          .times(WORD_WARM_UP)
          .spend(
              () -> {
                for (String word : queries.subList(0, COMMON_RANKS.size())) {
                  search(cairn, word);
                  lucene.search(word, LIMIT, false);
                }
              });
      Budget each = budget.times(0.5);
      each.times(all.size())
          .warmUp(
              () -> {
                for (Trial trial : all) {
                  each.spend(trial::run);
                }
              });
      List<Timing> timings = new ArrayList<>();
      for (String text : queries) {
        Results results = search(cairn, text);
        int expected = lucene.countWithAll(text);
        if (results.total() != expected) {
          throw new CairnException(
              Kind.QUERY, "'%s' gave %d hits, not %d".formatted(text, results.total(), expected));
        }
        int shown = results.hits().size() + results.close().size();
        boolean full = shown >= lucene.search(text, LIMIT, false).size();
        timings.add(
            new Timing(text, expected, full, budget.sampleInTurn(trials(cairn, lucene, text))));
      }
      return timings;
    }
  }

  private static List<Trial> trials(Cairn cairn, LuceneBaseline lucene, String text) {
    return Stream.<Work>of(
            () -> search(cairn, text),
            () -> lucene.search(text, LIMIT, false),
            () -> lucene.search(text, LIMIT, true))
        .<Trial>map(work -> () -> Budget.time(work))
        .toList();
  }

  private static Results search(Cairn cairn, String text) {
    try (Snapshot snapshot = cairn.snapshot()) {
      return snapshot.search(Search.of(text).withLimit(LIMIT));
    }
  }
}
