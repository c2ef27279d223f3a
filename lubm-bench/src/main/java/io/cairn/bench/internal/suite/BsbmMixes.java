package io.cairn.bench.internal.suite;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Streams;
import io.cairn.bench.internal.data.BsbmParameters;
import io.cairn.bench.internal.engines.Endpoint.Request;
import io.cairn.bench.internal.measure.Budget.Work;
import io.cairn.bench.internal.measure.Contest;
import io.cairn.bench.internal.measure.Figure;
import io.cairn.bench.internal.measure.Figure.Unit;
import io.cairn.bench.internal.workload.Template;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The query mixes of the Berlin SPARQL Benchmark, over HTTP with one client. */
final class BsbmMixes {
  private static final String MIX = "A whole mix";

  /**
   * A mix, whose templates are in the folder that is named as its part.
   *
   * @param budgets how long it is timed, in times for which one query is
   * @param lead how many times as fast as Virtuoso Cairn is meant to be
   */
  private record Mix(String part, String title, int budgets, double lead) {}

  private static final List<Mix> MIXES =
      List.of(new Mix("explore", "Explore", 30, 5), new Mix("bi", "Business intelligence", 60, 3));

  private BsbmMixes() {}

  static Work prepare(Bench bench) throws IOException {
    HttpSettings http = bench.settings().http();
    Map<Mix, List<Template>> mixes = new LinkedHashMap<>();
    MIXES.stream()
        .filter(mix -> bench.wants(mix.part))
        .forEach(mix -> mixes.put(mix, Template.mix(http.queries().resolve(mix.part))));
    Predicate<String> chosen =
        ServedData.chosen(bench, names(mixes.values().stream().flatMap(List::stream)));
    mixes
        .values()
        .forEach(templates -> templates.removeIf(template -> !chosen.test(template.name())));
    mixes.values().removeIf(List::isEmpty);

    var served = new ServedData(bench);
    BsbmParameters parameters = BsbmParameters.of(served.data(), bench.workspace(), bench.forks());
    Map<Mix, LongFunction<List<Request>>> drawn = new HashMap<>();
    mixes.forEach((mix, templates) -> drawn.put(mix, drawing(bench, templates, parameters)));
    return () ->
        served.serve(
            servers -> {
              for (Map.Entry<Mix, List<Template>> mix : mixes.entrySet()) {
                time(
                    bench,
                    mix.getKey(),
                    new Contest(servers),
                    requireNonNull(drawn.get(mix.getKey())),
                    names(mix.getValue().stream()));
              }
            });
  }

  private static List<String> names(Stream<Template> templates) {
    return templates
        .map(Template::name)
        .distinct()
        .sorted(Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()))
        .toList();
  }

  /** Returns what gives the same queries whenever it is asked for the mix of the same number. */
  private static LongFunction<List<Request>> drawing(
      Bench bench, List<Template> templates, BsbmParameters parameters) {
    long seed = bench.settings().http().seed();
    List<Request> examples =
        templates.stream()
            .map(
                each ->
                    ServedData.request(
                        bench, each.name(), each.fill(parameters.drawer(new Random(seed)))))
            .toList();
    return number -> {
      var random = new Random(new SplittableRandom((seed << 32) + number).nextLong());
      return Streams.zip(
              templates.stream(),
              examples.stream(),
              (template, example) ->
                  new Request(
                      example.name(), template.fill(parameters.drawer(random)), example.format()))
          .toList();
    };
  }

  private static void time(
      Bench bench, Mix mix, Contest contest, LongFunction<List<Request>> drawn, List<String> names)
      throws IOException {
    bench.step(
        mix.title + ": warming up", () -> contest.warmUp(drawn, bench.settings().http().warmUp()));
    int count =
        bench
            .forks()
            .announce(
                mix.title + ": timing and comparing",
                () -> contest.runMixes(drawn, bench.budget().times(mix.budgets)));
    var table =
        new ContestTable(
            bench.report(),
            mix.title,
            contest,
            names,
            times -> Figure.of(Unit.SECONDS, Arrays.stream(times).average().orElseThrow()));
    table.putMix(MIX, count);
    table.requireLead(MIX, mix.lead);
    table.putWorst(OptionalDouble.empty());
    table.table().note("The figures are means over " + count + " mixes, not medians.");
  }
}
