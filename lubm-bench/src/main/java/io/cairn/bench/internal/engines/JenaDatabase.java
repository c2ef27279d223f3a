package io.cairn.bench.internal.engines;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.text.TextDatasetFactory;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.system.StreamRDF;
import org.apache.jena.riot.system.StreamRDFLib;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.tdb2.loader.DataLoader;
import org.apache.jena.tdb2.loader.LoaderFactory;
import org.apache.jena.tdb2.solver.stats.Stats;
import org.apache.jena.tdb2.solver.stats.StatsCollectorNodeId;
import org.apache.jena.tdb2.store.nodetupletable.NodeTupleTable;
import org.apache.jena.tdb2.sys.DatabaseOps;
import org.apache.jena.tdb2.sys.TDBInternal;

/** Jena TDB2, with jena-text if it was loaded with a text index. */
public final class JenaDatabase implements Database {
  private static final String TEXT = "text";

  private final DatasetGraph tdb;
  private final DatasetGraph data;

  JenaDatabase(Path folder) throws IOException {
    tdb = connect(folder);
    Path text = folder.resolve(TEXT);
    data = Files.exists(text) ? TextDatasetFactory.create(tdb, JenaText.open(text), true) : tdb;
  }

  static void load(Path file, Path folder, boolean text) throws IOException {
    Files.createDirectories(folder);
    DatasetGraph tdb = connect(folder);
    DataLoader loader = LoaderFactory.parallelLoader(tdb, (format, arguments) -> {});
    loader.startBulk();
    parse(file, loader.stream());
    loader.finishBulk();
    if (text) {
      JenaText.build(tdb, folder.resolve(TEXT));
    }
    TDBInternal.expel(tdb);
  }

  /** Writes the statistics by which TDB2 orders patterns, as {@code tdb2.tdbstats} does. */
  public static void writeStatistics(Path folder) {
    DatasetGraph tdb = connect(folder);
    Path file = DatabaseOps.findStorageLocation(folder.resolve("tdb")).resolve("stats.opt");
    tdb.executeRead(
        () -> {
          NodeTupleTable triples =
              TDBInternal.getDatasetGraphTDB(tdb).getTripleTable().getNodeTupleTable();
          var counts = new StatsCollectorNodeId(triples.getNodeTable());
          triples
              .findAll()
              .forEachRemaining(t -> counts.record(null, t.get(0), t.get(1), t.get(2)));
          Stats.write(file.toString(), counts.results());
        });
    TDBInternal.expel(tdb);
  }

  static DatasetGraph connect(Path folder) {
    return DatabaseMgr.connectDatasetGraph(folder.resolve("tdb").toString());
  }

  private static void parse(Path file, StreamRDF sink) {
    RDFParser.source(file).lang(Lang.NTRIPLES).checking(false).parse(sink);
  }

  @Override
  public void select(String sparql, Consumer<String[]> rows) {
    data.executeRead(() -> JenaRows.read(QueryExec.dataset(data).query(sparql).build(), rows));
  }

  @Override
  public void commit(List<Triple> removed, List<Triple> added) {
    data.executeWrite(
        () -> {
          removed.forEach(data.getDefaultGraph()::delete);
          added.forEach(data.getDefaultGraph()::add);
        });
  }

  @Override
  public void add(Path file) {
    data.executeWrite(() -> parse(file, StreamRDFLib.dataset(data)));
  }

  @Override
  public long size() {
    return tdb.calculateRead(() -> tdb.getDefaultGraph().size());
  }

  @Override
  public void close() {
    data.close();
    TDBInternal.expel(tdb);
  }
}
