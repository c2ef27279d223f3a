package io.cairn.bench.internal.suite;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.gson.Gson;
import io.cairn.bench.internal.data.Dataset;
import io.cairn.bench.internal.engines.CairnDatabase;
import io.cairn.bench.internal.engines.Database;
import io.cairn.bench.internal.engines.Engine;
import io.cairn.bench.internal.measure.Budget;
import io.cairn.bench.internal.measure.Budget.Work;
import io.cairn.bench.internal.measure.Question;
import io.cairn.bench.internal.run.Task;
import io.cairn.bench.internal.workload.QueryFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Queries about words and structure together, in Cairn and in Jena with jena-text. */
final class HybridQueries {
  /**
   * Data with its queries.
   *
   * @param jena the queries as Jena runs them, with its answers; null if it never has
   */
  private record Corpus(
      Dataset data, Map<String, List<String>> queries, @Nullable List<Question> jena) {}

  private HybridQueries() {}

  static Work prepare(Bench bench) throws IOException {
    List<Corpus> corpora = new ArrayList<>();
    if (Stream.of("lubm", "after-commit", "throughput").anyMatch(bench::wants)) {
      Map<String, List<String>> queries = QueryFile.forms("hybrid-lubm.rq");
      boolean generated = bench.settings().data() == null;
      if (generated) {
        queries.putAll(QueryFile.forms("hybrid-lubm-text.rq"));
      }
      Dataset data =
          generated ? bench.datasets().lubmWithText(bench.settings().universities()) : bench.lubm();
      corpora.add(corpus(bench, data, queries, ""));
    }
    Path films = bench.wants("films") ? bench.dbpedia("films") : null;
    if (films != null) {
      Dataset data = bench.datasets().merged("DBpedia films", films);
      corpora.add(
          corpus(
              bench,
              data,
              QueryFile.forms("hybrid-films.rq"),
              "<http://dbpedia.org/ontology/abstract>"));
    }
    return () -> {
      var tables = new QueryTables(bench, "Hybrid queries");
      for (Corpus corpus : corpora) {
        measure(bench, corpus, tables);
      }
      QueryTables.target(
          bench.report(), tables.finish("hybrid"), QueryTables.MEAN, Engine.JENA, 20);
    };
  }

  private static Corpus corpus(
      Bench bench, Dataset data, Map<String, List<String>> queries, String property)
      throws IOException {
    String name =
        data.key()
            + "-jena-"
            + Hashing.murmur3_32_fixed().hashString(queries.toString(), UTF_8)
            + ".json";
    if (bench.settings().engines().contains(Engine.JENA)) {
      Path store = bench.stores().asserted(Engine.JENA, data);
      Budget budget = bench.budget().times(0.5);
      Task<String> choice = () -> new Gson().toJson(choose(store, queries, property, budget));
      String what = "Jena: " + data.title() + ", choosing the order of patterns";
      bench
          .workspace()
          .obtain(name, file -> Files.writeString(file, bench.forks().run(what, choice)));
    }
    Path kept = bench.workspace().find(name);
    return new Corpus(
        data,
        queries,
        kept == null
            ? null
            : List.of(new Gson().fromJson(Files.readString(kept), Question[].class)));
  }

  private static List<Question> choose(
      Path store, Map<String, List<String>> queries, String property, Budget budget)
      throws IOException {
    try (Database jena = Engine.JENA.open(store)) {
      List<Question> questions = new ArrayList<>();
      for (Map.Entry<String, List<String>> query : queries.entrySet()) {
        questions.add(new JenaForms(jena, property).best(query.getKey(), query.getValue(), budget));
      }
      return questions;
    }
  }

  private static void measure(Bench bench, Corpus corpus, QueryTables tables) throws IOException {
    Dataset data = corpus.data;
    if (bench.settings().engines().contains(Engine.CAIRN)) {
      Path store = bench.stores().asserted(Engine.CAIRN, data);
      List<Question> questions = forCairn(bench, corpus, store);
      tables.measure(Engine.CAIRN, data, store, questions, questions);
    }
    if (bench.settings().engines().contains(Engine.JENA) && corpus.jena != null) {
      Path store = bench.stores().asserted(Engine.JENA, data);
      tables.measure(Engine.JENA, data, store, corpus.jena, corpus.jena);
    }
  }

  /** Cairn gets the first form of each query, and must give Jena's answer. */
  private static List<Question> forCairn(Bench bench, Corpus corpus, Path store)
      throws IOException {
    Map<String, List<String>> queries = corpus.queries;
    if (corpus.jena != null) {
      return corpus.jena.stream()
          .map(
              q ->
                  new Question(
                      q.name(), Objects.requireNonNull(queries.get(q.name())).get(0), q.expected()))
          .toList();
    }
    bench.report().state("Answers on " + corpus.data.title(), "not compared, as Jena has not run");
    Task<List<Question>> own =
        () -> {
          try (Database cairn = new CairnDatabase(store)) {
            List<Question> questions = new ArrayList<>();
            queries.forEach(
                (name, forms) ->
                    questions.add(
                        new Question(name, forms.get(0), Question.answer(cairn, forms.get(0)))));
            return questions;
          }
        };
    return bench.forks().run("Cairn: " + corpus.data.title() + ", answers", own);
  }
}
