package io.cairn.bench.internal.suite;

import io.cairn.bench.internal.measure.Budget.Work;
import io.cairn.bench.internal.report.Report;
import io.cairn.bench.internal.run.Forks;
import io.cairn.bench.internal.run.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The benchmarks, and the parts that each is made of. */
public enum Suite {
  LUBM,
  UPDATES,
  SEARCH,
  RELEVANCE,
  OPERATORS,
  BSBM;

  /** The one part that runs only if it is named. */
  private static final String SCALE = "scale";

  /** Makes all that a measurement needs and a work folder can keep, and returns the measurement. */
  private interface Preparation {
    Work prepare(Bench bench) throws IOException;
  }

  private record Part(Preparation preparation, List<String> names) {
    Part(Preparation preparation, String... names) {
      this(preparation, List.of(names));
    }
  }

  private List<Part> plan() {
    return switch (this) {
      case LUBM ->
          List.of(
              new Part(LubmLoad::prepare, "load"),
              new Part(LubmQueries::prepare, "queries", "after-commit", "throughput", "open"));
      case UPDATES ->
          List.of(
              new Part(PeerCommits::prepare, "commits"),
              new Part(LiveData::sustained, "sustained"),
              new Part(LiveData::standing, "standing"),
              new Part(CommitCosts::locality, "locality"),
              new Part(CommitCosts::hubs, "hubs"),
              new Part(Aging::prepare, "aging"),
              new Part(BlockSizes::prepare, "blocks"),
              new Part(Growth::updateOrRebuild, "growth"),
              new Part(Growth::treeQueries, "tree-queries"),
              new Part(Scale::prepare, SCALE));
      case SEARCH ->
          List.of(
              new Part(HybridQueries::prepare, "lubm", "films", "after-commit", "throughput"),
              new Part(Links::prepare, "links"));
      case RELEVANCE ->
          List.of(
              new Part(JudgedCollections::prepare, "judged"),
              new Part(KnownNames::prepare, "names"),
              new Part(TopTen::prepare, "speed"));
      case OPERATORS -> List.of(new Part(Operators::prepare, "queries", "small-heap"));
      case BSBM -> List.of(new Part(BsbmMixes::prepare, "explore", "bi"));
    };
  }

  /** Tells whether the engines run as servers, and not embedded. */
  public boolean isOverHttp() {
    return this == OPERATORS || this == BSBM;
  }

  public List<String> parts() {
    return plan().stream().flatMap(part -> part.names.stream()).toList();
  }

  public List<String> defaultParts() {
    return parts().stream().filter(name -> !name.equals(SCALE)).toList();
  }

  /** Prepares the chosen parts, and returns their measurements, which fill the report. */
  public List<Work> prepare(Settings settings, Workspace workspace, Forks forks, Report report)
      throws IOException {
    Bench bench = Bench.of(settings, workspace, forks, report);
    List<Work> measurements = new ArrayList<>();
    for (Part part : plan()) {
      if (part.names.stream().anyMatch(bench::wants)) {
        measurements.add(part.preparation.prepare(bench));
      }
    }
    return measurements;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
