package io.cairn.bench.internal.suite;

import io.cairn.bench.internal.data.Dataset;
import io.cairn.bench.internal.engines.CairnDatabase;
import io.cairn.bench.internal.engines.Database;
import io.cairn.bench.internal.engines.Engine;
import io.cairn.bench.internal.engines.JenaDatabase;
import io.cairn.bench.internal.engines.LuceneBaseline;
import io.cairn.bench.internal.measure.Budget;
import io.cairn.bench.internal.measure.Figure;
import io.cairn.bench.internal.report.Report;
import io.cairn.bench.internal.report.Table;
import io.cairn.bench.internal.run.Folders;
import io.cairn.bench.internal.run.Forks;
import io.cairn.bench.internal.run.Workspace;
import io.cairn.bench.internal.workload.Lubm;
import io.cairn.reasoner.OntologyCompiler;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Loads stores, and reports each load that it makes. The peers' stores are kept in the work folder.
 * Cairn's never are: it may have changed since the last run.
 */
final class Stores {
  static final String CAIRN_LOAD_HEAP = "512m";

  /** A load that this run has made. */
  record Load(Path folder, Figure time, long statements, long bytes) implements Serializable {}

  private final Workspace workspace;
  private final Forks forks;
  private final Table table;
  private final Map<String, Load> loads = new HashMap<>();
  private final Set<Path> reasoning = new HashSet<>();
  private @Nullable Path ontology;

  Stores(Workspace workspace, Forks forks, Report report) {
    this.workspace = workspace;
    this.forks = forks;
    table = report.table("Loads made in this run", "Store");
  }

  /** Returns a store of the data as it stands, with a text index if the engine has one. */
  Path asserted(Engine engine, Dataset data) throws IOException {
    return obtain(engine, data, true);
  }

  /** Returns a peer's store of a closure, which needs no text index. */
  Path closure(Engine engine, Dataset closure) throws IOException {
    return obtain(engine, closure, false);
  }

  /** Returns plain Lucene's index of the data's text. */
  Path lucene(Dataset data) throws IOException {
    return workspace.obtain(
        data.key() + ".lucene",
        draft ->
            forks.run(
                "Lucene: " + data.title() + ", loading",
                () -> LuceneBaseline.load(data.file(), draft)));
  }

  /** Returns Cairn's index of the data, with the axioms of LUBM. */
  Path reasoning(Dataset data) throws IOException {
    Path folder = asserted(Engine.CAIRN, data);
    if (reasoning.add(folder)) {
      Path compiled = ontology();
      forks.run(
          "Cairn: setting the ontology",
          () -> {
            CairnDatabase.setOntology(folder, compiled);
            return folder;
          });
    }
    return folder;
  }

  /** Returns this run's load of the data, and makes it even if an earlier run has left one. */
  Load measured(Engine engine, Dataset data) throws IOException {
    return load(engine, data, true, heap(engine));
  }

  Load measuredInHeap(Dataset data, String heap) throws IOException {
    return load(Engine.CAIRN, data, true, heap);
  }

  /** Returns a file with the compiled axioms of LUBM. */
  Path ontology() throws IOException {
    if (ontology == null) {
      Path axioms = Files.writeString(workspace.fresh("axioms.ttl"), Lubm.axioms());
      byte[] compiled = new OntologyCompiler().compile(axioms).toBytes();
      ontology = Files.write(workspace.fresh("ontology"), compiled);
    }
    return ontology;
  }

  private Path obtain(Engine engine, Dataset data, boolean text) throws IOException {
    Path kept = workspace.find(name(engine, data));
    return kept != null ? kept : load(engine, data, text, heap(engine)).folder();
  }

  private Load load(Engine engine, Dataset data, boolean text, String heap) throws IOException {
    String name = name(engine, data);
    Load load = loads.get(name + heap);
    if (load != null) {
      return load;
    }
    workspace.requireFree(2 * Files.size(data.file()));
    Path draft = workspace.fresh(name);
    String title = engine.title() + ": " + data.title();
    load = forks.run(title + ", loading", heap, () -> timeLoad(engine, data, draft, text));
    if (engine != Engine.CAIRN) {
      load = new Load(workspace.keep(name, draft), load.time, load.statements, load.bytes);
    }
    loads.put(name + heap, load);
    String row = title + " (heap " + heap + ")";
    table.put(row, "Statements", Figure.count(load.statements));
    table.put(row, "Time", load.time);
    table.put(row, "Time a statement", load.time.per(load.statements));
    table.put(row, "Size", Figure.bytes(load.bytes));
    table.put(row, "Size a statement", Figure.bytes(load.bytes).per(load.statements));
    return load;
  }

  private static Load timeLoad(Engine engine, Dataset data, Path folder, boolean text)
      throws IOException {
    Figure time = Budget.once(() -> engine.load(data.file(), folder, text));
    long bytes = Folders.bytes(folder);
    if (engine == Engine.JENA) {
      JenaDatabase.writeStatistics(folder);
    }
    try (Database database = engine.open(folder)) {
      return new Load(folder, time, database.size(), bytes);
    }
  }

  private static String heap(Engine engine) {
    return engine == Engine.CAIRN ? CAIRN_LOAD_HEAP : Forks.HEAP;
  }

  private static String name(Engine engine, Dataset data) {
    return data.key() + "." + engine.name().toLowerCase(Locale.ROOT);
  }
}
