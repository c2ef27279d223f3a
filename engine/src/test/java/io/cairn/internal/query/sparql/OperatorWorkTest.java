package io.cairn.internal.query.sparql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.reflect.Reflection;
import io.cairn.Cairn;
import io.cairn.Inference;
import io.cairn.RandomRdf;
import io.cairn.Transaction;
import io.cairn.internal.facts.AssertedFacts;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.Scope;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.Store;
import io.cairn.internal.index.write.Replay;
import io.cairn.internal.query.eval.Plan;
import io.cairn.internal.query.eval.QueryContext;
import io.cairn.internal.search.rank.TextScorer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.query.ARQ;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.sparql.algebra.Algebra;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.vocabulary.RDF;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The operators keep the evaluator's speed. Work is counted, not timed. */
class OperatorWorkTest {
  private static final int PEOPLE = 20_000;
  private static final String PREFIX = "PREFIX : <http://example.org/> ";

  @TempDir static Path folder;
  private static Directory directory;
  private static Store store;

  /** Planning asks the facts for sets and relations, so planning for each row shows here. */
  private int setsAskedFor;

  /** Loops pass a checkpoint once in about a thousand steps. */
  private int checkpoints;

  private int checkpointsAllowed = Integer.MAX_VALUE;

  @BeforeAll
  static void load() throws IOException {
    try (Cairn cairn = Cairn.open(folder);
        Transaction transaction = cairn.begin()) {
      for (int i = 0; i < PEOPLE; i++) {
        Node person = RandomRdf.iri("p" + i);
        transaction.add(person, RDF.Nodes.type, RandomRdf.iri("Person"));
        transaction.add(person, RandomRdf.iri("age"), NodeValue.makeInteger(i).asNode());
        transaction.add(person, RandomRdf.iri("in"), RandomRdf.iri("team" + i % 10));
        if (i > 0) {
          transaction.add(person, RandomRdf.iri("boss"), RandomRdf.iri("p" + (i - 1) / 2));
        }
        if (i % 4 == 0) {
          transaction.add(person, RandomRdf.iri("owns"), RandomRdf.iri("car" + i));
        }
      }
      transaction.commit();
    }
    directory = FSDirectory.open(folder);
    store = new Store(folder, directory, Replay::of);
  }

  @AfterAll
  static void close() throws IOException {
    store.close();
    directory.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          20000; SELECT * { ?x a :Person OPTIONAL { ?x :owns ?c } }
          20000; SELECT * { ?x a :Person OPTIONAL { ?x :boss ?b OPTIONAL { ?b :owns ?c } FILTER (?b != ?x) } }
          5000; SELECT * { ?x a :Person FILTER EXISTS { ?x :owns ?c } }
          15000; SELECT * { ?x a :Person FILTER NOT EXISTS { ?x :owns ?c FILTER (?c != ?x) } }
          15000; SELECT * { ?x a :Person MINUS { ?x :owns ?c } }
          25000; SELECT * { ?x a :Person { ?x :owns ?c } UNION { ?x :in ?t } }
          25000; SELECT * { ?x a :Person . ?x :owns|:in ?y }
          4000; SELECT * { ?x a :Person . ?x :in ?t VALUES ?t { :team1 :team2 } }
          20000; SELECT * { ?x :in ?t { SELECT ?t (COUNT(*) AS ?n) { ?y :in ?t } GROUP BY ?t } }
          5000; SELECT * { ?x a :Person { SELECT ?x { ?x :owns ?c } } }
          19999; SELECT * { ?x :boss+ :p0 }
          20000; SELECT * { ?x a :Person . ?x :boss* :p0 }
          10; SELECT DISTINCT ?t { ?x :boss/:in ?t }
          5000; SELECT * { ?x :owns ?c . ?y :age ?n FILTER (?x = ?y) }
          """)
  void plansOnceForManyRows(int rows, String query) {
    assertThat(run(query)).hasSize(rows);
    assertThat(setsAskedFor).isLessThan(200);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          5; SELECT * { ?x a :Person OPTIONAL { ?x :unknown ?c } } LIMIT 5
          5; SELECT * { ?x a :Person FILTER NOT EXISTS { ?x :owns ?c } } LIMIT 5
          5; SELECT * { ?x a :Person { ?x :owns ?c } UNION { ?x :in ?t } } LIMIT 5
          5; SELECT * { ?x :boss* :p0 } LIMIT 5
          5; SELECT DISTINCT ?t { ?x :in ?t } LIMIT 5
          5; SELECT * { ?x :age ?n { SELECT ?x { ?x a :Person } LIMIT 5 } }
          2; SELECT * { ?x :age ?n FILTER (?x IN (:p1, :p2, :p1)) }
          1; SELECT * { ?x ?p ?y FILTER (?y = :car4 || ?y = :car4) }
          9; SELECT * { ?x a :Person . ?x :age ?n FILTER (?n > 10 && ?n < 20) }
          1; SELECT * { ?x :age 7 FILTER EXISTS { ?y :in ?t . ?z :in ?t } }
          """)
  void doesLittleForFewRows(int rows, String query) {
    assertThat(run(query)).hasSize(rows);
    assertThat(checkpoints).isLessThan(5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          84999; SELECT (COUNT(*) AS ?n) { ?s ?p ?o }
          20000; SELECT (COUNT(?o) AS ?n) { ?s :age ?o }
          20000; SELECT (COUNT(*) AS ?n) { ?s a :Person }
          10000; SELECT (COUNT(DISTINCT ?o) AS ?n) { ?s :boss ?o }
          5; SELECT (COUNT(DISTINCT ?p) AS ?n) { ?s ?p ?o }
          20000; SELECT ?c (COUNT(?s) AS ?n) { ?s a ?c } GROUP BY ?c
          5000; SELECT ?p (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?p ORDER BY ?n LIMIT 1
          """)
  void countsOnePatternWithoutListingIt(String count, String query) {
    assertThat(run(query).get(0).get("n").getLiteralLexicalForm()).isEqualTo(count);
    assertThat(checkpoints).isZero();
  }

  @Test
  void skipsTheFurtherMatchesOfARowThatHasOne() {
    assertThat(
            run(
                "SELECT * { VALUES ?t { :team1 :none :team2 :team3 } FILTER EXISTS { ?x :in ?t . ?y :in ?t } }"))
        .extracting(row -> row.get("t").getLocalName())
        .containsExactly("team1", "team2", "team3");
    assertThat(checkpoints).isLessThan(20);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }",
        "SELECT * { ?a :age ?m . ?b :age ?n FILTER (?m + ?n < 0) }",
        "SELECT * { ?a (:boss|^:boss)* ?b FILTER (!isIRI(?b) && isBlank(?a)) }",
        "SELECT (COUNT(*) AS ?n) { { SELECT DISTINCT * { ?a :in ?t } } { SELECT DISTINCT * { ?b :in ?u } } }",
        "SELECT * { ?a :age ?m FILTER (?m < 0 || EXISTS { ?b :age ?n FILTER (?n + ?m < 0) }) }",
        "SELECT * { ?a :age ?m } ORDER BY (MD5(STR(?m)))"
      })
  void stopsAtACheckpoint(String query) {
    checkpointsAllowed = 100;
    assertThatThrownBy(() -> run(query)).isInstanceOf(QueryCancelledException.class);
  }

  private List<Binding> run(String query) {
    try (IndexView view = store.acquire()) {
      ReadContext reading =
          new ReadContext(
              view,
              () -> {
                if (++checkpoints > checkpointsAllowed) {
                  throw new QueryCancelledException();
                }
              });
      QueryContext evaluation =
          new QueryContext(
              reading,
              (own, scope) -> counted(new AssertedFacts(own, scope)),
              Inference.NONE,
              Plan.OFF,
              Node::toString);
      Context settings = ARQ.getContext().copy();
      try (QueryDataset dataset =
          new QueryDataset(evaluation, Scope.DEFAULT, TextScorer::of, () -> settings)) {
        return Iter.toList(
            IndexEngine.execute(
                Algebra.compile(QueryFactory.create(PREFIX + query)),
                dataset,
                BindingFactory.root(),
                settings));
      }
    }
  }

  private Facts counted(Facts facts) {
    return Reflection.newProxy(
        Facts.class,
        (proxy, method, arguments) -> {
          setsAskedFor +=
              Set.of("relation", "attribute", "concept").contains(method.getName()) ? 1 : 0;
          return method.invoke(facts, arguments);
        });
  }
}
