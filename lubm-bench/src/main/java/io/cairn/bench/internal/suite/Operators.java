package io.cairn.bench.internal.suite;

import static java.util.Objects.requireNonNull;

import io.cairn.bench.internal.engines.Endpoint;
import io.cairn.bench.internal.engines.Endpoint.Request;
import io.cairn.bench.internal.engines.Engine;
import io.cairn.bench.internal.measure.Budget.Work;
import io.cairn.bench.internal.measure.Contest;
import io.cairn.bench.internal.measure.Figure;
import io.cairn.bench.internal.measure.Figure.Unit;
import io.cairn.bench.internal.report.Shape;
import io.cairn.bench.internal.workload.OperatorFile;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** A query for each operator of SPARQL, over HTTP. */
final class Operators {
  private Operators() {}

  static Work prepare(Bench bench) throws IOException {
    Map<String, String> texts = OperatorFile.read(bench.settings().http().queries());
    List<String> names =
        texts.keySet().stream().filter(ServedData.chosen(bench, texts.keySet())).toList();
    List<Request> requests =
        names.stream()
            .map(name -> ServedData.request(bench, name, requireNonNull(texts.get(name))))
            .toList();
    var served = new ServedData(bench);
    return () ->
        served.serve(
            servers -> {
              if (bench.wants("queries")) {
                time(bench, new Contest(servers), requests, names);
              }
              if (bench.wants("small-heap") && bench.settings().engines().contains(Engine.CAIRN)) {
                inSmallHeap(bench, served, servers.get(0), requests, names);
              }
            });
  }

  private static void time(Bench bench, Contest contest, List<Request> requests, List<String> names)
      throws IOException {
    bench.step("Comparing the answers", () -> contest.runOnce(requests));
    bench.step("Warming up", () -> contest.warmUp(requests, bench.settings().http().warmUp()));
    bench.step("Timing", () -> contest.repeat(requests, bench.budget()));
    var table =
        new ContestTable(
            bench.report(), "Operators", contest, names, times -> Figure.of(Unit.SECONDS, times));
    table.requireLead(QueryTables.MEAN, 3);
    table.putWorst(OptionalDouble.of(2));
    bench
        .report()
        .plot(
            "queries",
            table.table(),
            Shape.POINTS,
            contest.servers().stream().map(Endpoint::title).toList());
  }

  private static void inSmallHeap(
      Bench bench, ServedData served, Endpoint large, List<Request> requests, List<String> names)
      throws IOException {
    String heap = bench.settings().http().smallHeap();
    try (Endpoint small = served.start(Engine.CAIRN, heap)) {
      var contest = new Contest(List.of(large, small));
      bench.step("Running in a heap of " + heap, () -> contest.runOnce(requests));
      new ContestTable(
              bench.report(),
              "Operators in a small heap",
              contest,
              names,
              times -> Figure.of(Unit.SECONDS, times))
          .table()
          .note("Each query ran once. The JVM with the small heap was new, and so not warm.");
    }
  }
}
