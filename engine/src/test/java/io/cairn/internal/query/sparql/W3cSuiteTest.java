package io.cairn.internal.query.sparql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.google.common.collect.Sets;
import io.cairn.Cairn;
import io.cairn.CairnException;
import io.cairn.Snapshot;
import io.cairn.Transaction;
import io.cairn.testing.PublicData;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.query.ResultSetFactory;
import org.apache.jena.query.TxnType;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.rdf.model.Property;
import org.apache.jena.rdf.model.RDFList;
import org.apache.jena.rdf.model.RDFNode;
import org.apache.jena.rdf.model.Resource;
import org.apache.jena.rdf.model.ResourceFactory;
import org.apache.jena.rdf.model.Statement;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.shared.JenaException;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.DatasetGraphWrapper;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.RowSet;
import org.apache.jena.sparql.exec.RowSetStream;
import org.apache.jena.sparql.exec.UpdateExec;
import org.apache.jena.sparql.resultset.RDFInput;
import org.apache.jena.sparql.resultset.ResultsCompare;
import org.apache.jena.sparql.resultset.SPARQLResult;
import org.apache.jena.sparql.util.IsoMatcher;
import org.apache.jena.sparql.vocabulary.ResultSetGraphVocab;
import org.apache.jena.update.UpdateFactory;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * The W3C SPARQL 1.0 and 1.1 suites of syntax, query and update. Cairn must give the expected
 * result of every test. Where an exclusion says that it does not, Jena's in-memory dataset must
 * fail too.
 */
class W3cSuiteTest {
  private static final String MF = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#";
  private static final String QT = "http://www.w3.org/2001/sw/DataAccess/tests/test-query#";
  private static final String UT = "http://www.w3.org/2009/sparql/tests/test-update#";

  /** By folder and name, with the reason. */
  private static final Map<String, String> EXCLUDED = exclusions();

  @TempDir static Path suite;
  @TempDir static Path index;
  private static Cairn cairn;
  private static Cairn second;

  // Each of the two indexes stays in one transaction, which spares a thousand commits.
  private static DatasetGraph dataset;
  private static Transaction transaction;

  private static Map<String, String> exclusions() {
    Map<String, String> reasons = new HashMap<>();
    new BufferedReader(
            new InputStreamReader(
                W3cSuiteTest.class.getResourceAsStream("w3c-exclusions.txt"), UTF_8))
        .lines()
        .filter(line -> !line.startsWith("#"))
        .map(line -> line.split(" +", 2))
        .forEach(line -> reasons.put(line[0], line[1]));
    return reasons;
  }

  @BeforeAll
  static void unpack() throws IOException {
    Path archive = PublicData.file("w3c/rdf-tests.tar.gz");
    try (TarArchiveInputStream tar =
        new TarArchiveInputStream(new GZIPInputStream(Files.newInputStream(archive)))) {
      for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
        if (entry.isFile()) {
          Path file = entry.resolveIn(suite);
          Files.createDirectories(file.getParent());
          Files.copy(tar, file);
        }
      }
    }
    cairn = Cairn.open(index.resolve("dataset"), 2);
    dataset = cairn.asDataset();
    dataset.begin(TxnType.WRITE);
    second = Cairn.open(index.resolve("transaction"), 2);
    transaction = second.begin();
  }

  @AfterAll
  static void close() {
    if (cairn != null) {
      dataset.abort();
      cairn.close();
      second.close();
    }
  }

  @TestFactory
  Stream<DynamicTest> sparql() {
    List<Resource> entries = new ArrayList<>();
    for (String manifest :
        List.of(
            "sparql10/manifest.ttl",
            "sparql11/manifest-sparql11-query.ttl",
            "sparql11/manifest-sparql11-update.ttl")) {
      addEntries(suite.resolve("sparql").resolve(manifest).toUri().toString(), entries);
    }
    assertThat(entries).hasSizeGreaterThan(900);
    assertThat(entries.stream().map(W3cSuiteTest::nameOf)).containsAll(EXCLUDED.keySet());
    return entries.stream().map(entry -> dynamicTest(nameOf(entry), () -> run(entry)));
  }

  private static void addEntries(String manifest, List<Resource> entries) {
    Model model = RDFParser.source(manifest).toModel();
    for (RDFNode list : model.listObjectsOfProperty(property(MF, "include")).toList()) {
      list.as(RDFList.class).iterator().forEach(part -> addEntries(part.toString(), entries));
    }
    for (RDFNode list : model.listObjectsOfProperty(property(MF, "entries")).toList()) {
      list.as(RDFList.class).iterator().forEach(entry -> entries.add(entry.asResource()));
    }
  }

  private static String nameOf(Resource entry) {
    return entry.getURI().replaceAll(".*/([^/]+)/manifest(?:\\.ttl)?#", "$1/");
  }

  private static void run(Resource entry) {
    String reason = EXCLUDED.get(nameOf(entry));
    if (reason == null) {
      assertThat(passes(entry, true)).as(nameOf(entry)).isTrue();
    } else {
      assertThat(passes(entry, false)).as("Jena passes " + nameOf(entry)).isFalse();
      assertThat(passes(entry, true)).as("needlessly excluded: " + nameOf(entry)).isFalse();
      Assumptions.abort(reason);
    }
  }

  private static boolean passes(Resource entry, boolean onCairn) {
    String type = entry.getPropertyResourceValue(RDF.type).getLocalName();
    Resource action = entry.getPropertyResourceValue(property(MF, "action"));
    if (type.contains("Syntax")) {
      return parses(action.getURI(), onCairn) == type.startsWith("Positive");
    }
    Resource result = entry.getPropertyResourceValue(property(MF, "result"));
    return type.startsWith("Update")
        ? updates(action, result, onCairn)
        : answers(action, result.getURI(), onCairn);
  }

  private static boolean parses(String file, boolean onCairn) {
    try {
      if (file.endsWith(".ru")) {
        return (onCairn
                ? SparqlText.update(text(file), Map.of())
                : UpdateFactory.create(text(file)))
            != null;
      }
      return (onCairn ? SparqlText.query(text(file), Map.of()) : QueryFactory.create(text(file)))
          != null;
    } catch (CairnException | JenaException e) {
      return false;
    }
  }

  private static boolean answers(Resource action, String result, boolean onCairn) {
    Query query = SparqlText.query(text(links(action, QT, "query").get(0)), Map.of());
    DatasetGraph data = DatasetGraphFactory.createTxnMem();
    links(action, QT, "data").forEach(file -> RDFParser.source(file).parse(data));
    Stream.of(links(action, QT, "graphData"), query.getGraphURIs(), query.getNamedGraphURIs())
        .flatMap(List::stream)
        .distinct()
        .forEach(file -> read(file, file, data));
    return within(
        data,
        onCairn,
        dataset -> {
          try (QueryExec execution = QueryExec.dataset(dataset).query(query).build()) {
            return agrees(query, execution, result);
          }
        });
  }

  private static boolean agrees(Query query, QueryExec execution, String result) {
    if (query.isConstructType()) {
      return IsoMatcher.isomorphic(execution.construct(), RDFParser.source(result).toGraph());
    }
    SPARQLResult expected =
        result.matches(".*\\.(ttl|rdf)")
            ? new SPARQLResult(RDFParser.source(result).toModel())
            : ResultSetFactory.result(result);
    if (query.isAskType()) {
      return execution.ask()
          == (expected.isBoolean()
              ? expected.getBooleanResult()
              : expected.getModel().containsLiteral(null, ResultSetGraphVocab.p_boolean, true));
    }
    List<Binding> wanted =
        RowSet.adapt(
                expected.isModel()
                    ? RDFInput.fromRDF(expected.getModel())
                    : expected.getResultSet())
            .stream()
            .toList();
    List<Binding> found = execution.select().stream().toList();
    if (query.isReduced()) {
      return Set.copyOf(wanted).equals(Set.copyOf(found));
    }
    // The suites write computed numbers in forms of their own, so those are compared by value.
    BiPredicate<RowSet, RowSet> same =
        query.isOrdered() ? ResultsCompare::equalsByValueAndOrder : ResultsCompare::equalsByValue;
    boolean computes = query.toString().contains(" AS ");
    return same.test(rows(query, wanted), rows(query, found))
        && (computes || ResultsCompare.equalsByTerm(rows(query, wanted), rows(query, found)));
  }

  private static RowSet rows(Query query, List<Binding> rows) {
    return RowSetStream.create(query.getProjectVars(), rows.iterator());
  }

  /** On Cairn a request runs three ways: as text, parsed, and statement by statement from Jena. */
  private static boolean updates(Resource action, Resource result, boolean onCairn) {
    String request = text(links(action, UT, "request").get(0));
    DatasetGraph before = store(action);
    DatasetGraph after = store(result);
    Predicate<DatasetGraph> parsed =
        dataset -> {
          UpdateExec.dataset(dataset).update(request).execute();
          return same(dataset.find(), after);
        };
    if (!onCairn) {
      return parsed.test(before);
    }
    transaction.removeMatching(Node.ANY, Node.ANY, Node.ANY, Node.ANY);
    before.find().forEachRemaining(transaction::add);
    transaction.update(request);
    try (Snapshot snapshot = transaction.snapshot()) {
      if (!same(snapshot.statements().iterator(), after)) {
        return false;
      }
    }
    return within(before, true, parsed)
        && (request.contains("LOAD") // Jena's own LOAD would try the network
            || within(before, true, dataset -> parsed.test(new DatasetGraphWrapper(dataset))));
  }

  private static boolean same(Iterator<Quad> found, DatasetGraph expected) {
    DatasetGraph copy = DatasetGraphFactory.createTxnMem();
    found.forEachRemaining(copy::add);
    return IsoMatcher.isomorphic(copy, expected);
  }

  private static DatasetGraph store(Resource description) {
    DatasetGraph data = DatasetGraphFactory.createTxnMem();
    links(description, UT, "data").forEach(file -> RDFParser.source(file).parse(data));
    for (Statement graph : description.listProperties(property(UT, "graphData")).toList()) {
      read(
          links(graph.getResource(), UT, "graph").get(0),
          graph.getProperty(RDFS.label).getString(),
          data);
    }
    return data;
  }

  private static boolean within(DatasetGraph data, boolean onCairn, Predicate<DatasetGraph> test) {
    if (!onCairn) {
      return test.test(data);
    }
    Set<Quad> wanted = Iter.toSet(data.find());
    Set<Quad> present = Iter.toSet(dataset.find());
    Sets.difference(present, wanted).forEach(dataset::delete);
    Sets.difference(wanted, present).forEach(dataset::add);
    return test.test(dataset);
  }

  private static void read(String file, String graph, DatasetGraph data) {
    assertThat(file).startsWith("file:");
    RDFParser.source(file).parse(data.getGraph(NodeFactory.createURI(graph)));
  }

  private static String text(String file) {
    try {
      return "BASE <" + file + ">\n" + Files.readString(Path.of(URI.create(file)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<String> links(Resource subject, String namespace, String name) {
    return subject
        .listProperties(property(namespace, name))
        .mapWith(s -> s.getResource().getURI())
        .toList();
  }

  private static Property property(String namespace, String name) {
    return ResourceFactory.createProperty(namespace, name);
  }
}
