package io.cairn.bench.internal.suite;

import io.cairn.bench.internal.engines.Endpoint;
import io.cairn.bench.internal.engines.Engine;
import io.cairn.bench.internal.measure.Contest;
import io.cairn.bench.internal.measure.Figure;
import io.cairn.bench.internal.measure.Figure.Unit;
import io.cairn.bench.internal.report.Report;
import io.cairn.bench.internal.report.Table;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;

/** The times of a contest side by side, with its failures and differences by name. */
final class ContestTable {
  private static final String CAIRN = Engine.CAIRN.title();

  private final Report report;
  private final String title;
  private final Contest contest;
  private final Table table;

  /** The queries that every engine answered, over which all means and sums are taken. */
  private final List<String> common;

  /** Takes the way in which the times of a query become its figure. */
  ContestTable(
      Report report,
      String title,
      Contest contest,
      List<String> names,
      Function<double[], Figure> summary) {
    this.report = report;
    this.title = title;
    this.contest = contest;
    table = report.table(title, "Query");
    common =
        names.stream()
            .filter(
                name ->
                    contest.servers().stream().noneMatch(server -> contest.failed(server, name)))
            .toList();
    for (String name : names) {
      table.put(name, "Rows", Figure.of(Unit.COUNT, contest.rows(name)));
      for (Endpoint server : contest.servers()) {
        if (!contest.failed(server, name)) {
          table.put(name, server.title(), summary.apply(contest.times(server, name)));
        }
      }
    }
    putRow(
        QueryTables.MEAN,
        server ->
            Figure.geometricMean(
                common.stream().map(name -> table.get(name, server.title())).toList()));
    for (Endpoint server : contest.servers()) {
      Map<String, String> failures = contest.failures(server);
      failures.forEach(
          (name, reason) ->
              table.note(
                  "**"
                      + server.title()
                      + " failed on "
                      + name
                      + "**, which is left out of the means: "
                      + reason));
      if (server.title().startsWith(CAIRN)) {
        report.atMost(
            title + ": queries on which " + server.title() + " failed", failures.size(), 0);
      }
    }
    contest
        .differences()
        .forEach((name, how) -> table.note("**The answers to " + name + " differ**: " + how));
    if (contest.servers().size() > 1) {
      report.atMost(title + ": answers that differ", contest.differences().size(), 0);
    }
  }

  Table table() {
    return table;
  }

  /** Adds the mean time of a mix. */
  void putMix(String row, int mixes) {
    putRow(
        row,
        server ->
            Figure.of(
                Unit.SECONDS,
                common.stream().mapToDouble(name -> contest.total(server, name)).sum() / mixes));
  }

  private void putRow(String row, Function<Endpoint, Figure> figure) {
    if (!common.isEmpty()) {
      contest.servers().forEach(server -> table.put(row, server.title(), figure.apply(server)));
    }
    QueryTables.compare(table);
  }

  /** Holds Cairn's lead over Virtuoso in a row against a target, if both ran. */
  void requireLead(String row, double lead) {
    String peer = Engine.VIRTUOSO.title();
    report.atLeast(
        title + ", " + row.toLowerCase(Locale.ROOT) + ": " + peer + " / Cairn",
        table.get(row, peer),
        table.get(row, CAIRN),
        lead);
  }

  /** Names the query on which Cairn does worst against each peer, with a target for Virtuoso. */
  void putWorst(OptionalDouble mostOfVirtuoso) {
    for (Endpoint peer : contest.servers()) {
      Map<String, Double> ratios = new LinkedHashMap<>();
      for (String name : common) {
        Figure lead = table.get(name, peer.title() + " / " + CAIRN);
        if (lead != null) {
          ratios.put(name, 1 / lead.median());
        }
      }
      if (!ratios.isEmpty()) {
        Map.Entry<String, Double> worst =
            Collections.max(ratios.entrySet(), Map.Entry.comparingByValue());
        table.note(
            "Against %s, Cairn does worst on %s, with %s times its time."
                .formatted(peer.title(), worst.getKey(), Figure.round(worst.getValue())));
        if (mostOfVirtuoso.isPresent() && peer.title().equals(Engine.VIRTUOSO.title())) {
          report.atMost(
              "Cairn's worst query, " + worst.getKey() + ": Cairn / " + peer.title(),
              worst.getValue(),
              mostOfVirtuoso.getAsDouble());
        }
      }
    }
  }
}
