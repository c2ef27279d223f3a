package io.cairn.bench.internal.engines;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.eclipse.rdf4j.common.transaction.IsolationLevels;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.TupleQueryResult;
import org.eclipse.rdf4j.repository.RepositoryConnection;
import org.eclipse.rdf4j.repository.sail.SailRepository;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.helpers.BasicParserSettings;
import org.eclipse.rdf4j.sail.nativerdf.NativeStore;

/** RDF4J's NativeStore. Its Lucene sail needs an older Lucene, so it has no text index. */
final class Rdf4jDatabase implements Database {
  /**
   * Every pattern of the embedded benchmarks names its predicate, so a third index would go unused.
   */
  private static final String INDEXES = "spoc,posc";

  /** For queries that also leave the predicate open. */
  static final String ALL_INDEXES = INDEXES + ",ospc";

  /** As many terms as TDB2 caches; the default is 512. */
  private static final int CACHED_TERMS = 1 << 20;

  private final SailRepository repository;

  Rdf4jDatabase(Path folder) {
    this(open(folder, INDEXES, true));
  }

  private Rdf4jDatabase(SailRepository repository) {
    this.repository = repository;
  }

  static SailRepository open(Path folder, String indexes, boolean durable) {
    var store = new NativeStore(folder.toFile(), indexes);
    store.setForceSync(durable);
    store.setValueCacheSize(CACHED_TERMS);
    store.setValueIDCacheSize(CACHED_TERMS);
    var repository = new SailRepository(store);
    repository.init();
    return repository;
  }

  static void load(Path file, Path folder) throws IOException {
    load(file, folder, INDEXES);
  }

  static void load(Path file, Path folder, String indexes) throws IOException {
    try (var database = new Rdf4jDatabase(open(folder, indexes, false))) {
      database.add(file, IsolationLevels.NONE);
    }
  }

  @Override
  public void select(String sparql, Consumer<String[]> rows) {
    try (RepositoryConnection connection = repository.getConnection();
        TupleQueryResult result = connection.prepareTupleQuery(sparql).evaluate()) {
      List<String> columns = result.getBindingNames();
      String[] cells = new String[columns.size()];
      for (BindingSet row : result) {
        for (int i = 0; i < cells.length; i++) {
          cells[i] = row.getValue(columns.get(i)).stringValue();
        }
        rows.accept(cells);
      }
    }
  }

  @Override
  public void commit(List<Triple> removed, List<Triple> added) {
    try (RepositoryConnection connection = repository.getConnection()) {
      connection.begin();
      removed.forEach(triple -> connection.remove(statement(triple)));
      added.forEach(triple -> connection.add(statement(triple)));
      connection.commit();
    }
  }

  /** The benchmarks commit nothing but IRIs and plain strings. */
  private Statement statement(Triple triple) {
    ValueFactory values = repository.getValueFactory();
    Node object = triple.getObject();
    return values.createStatement(
        values.createIRI(triple.getSubject().getURI()),
        values.createIRI(triple.getPredicate().getURI()),
        object.isURI()
            ? values.createIRI(object.getURI())
            : values.createLiteral(object.getLiteralLexicalForm()));
  }

  @Override
  public void add(Path file) throws IOException {
    add(file, IsolationLevels.SNAPSHOT_READ);
  }

  private void add(Path file, IsolationLevels isolation) throws IOException {
    try (RepositoryConnection connection = repository.getConnection()) {
      connection.getParserConfig().set(BasicParserSettings.VERIFY_URI_SYNTAX, false);
      connection.begin(isolation);
      connection.add(file.toFile(), RDFFormat.NTRIPLES);
      connection.commit();
    }
  }

  @Override
  public long size() {
    try (RepositoryConnection connection = repository.getConnection()) {
      return connection.size();
    }
  }

  @Override
  public void close() {
    repository.shutDown();
  }
}
