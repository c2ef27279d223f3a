package io.cairn.internal.query.sparql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cairn.Cairn;
import io.cairn.Snapshot;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.RowSet;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a query cannot do, and that it can always be stopped. */
class SandboxTest {
  private static final AtomicBoolean LOADED = new AtomicBoolean();
  private static final String TRAP = "<java:" + SandboxTest.class.getName() + "$Trap>";
  private static final String AFN = "http://jena.apache.org/ARQ/function#";

  @TempDir static Path folder;
  private static Cairn cairn;

  /** A class that tells when it is initialised. */
  public static final class Trap {
    static {
      LOADED.set(true);
    }

    private Trap() {}
  }

  @BeforeAll
  static void open() {
    cairn = Cairn.open(folder);
    cairn.update("INSERT DATA { <urn:a> <urn:list> (1 2) ; <urn:name> 'Abc' }");
  }

  @AfterAll
  static void close() {
    cairn.close();
  }

  private static List<String> values(String where) {
    try (Snapshot snapshot = cairn.snapshot().withTimeout(Duration.ofSeconds(30));
        QueryExec query = snapshot.query("SELECT ?v { " + where + " }")) {
      return query.select().stream()
          .filter(row -> row.contains("v"))
          .map(row -> row.get("v").getLiteralLexicalForm())
          .toList();
    }
  }

  @Test
  void loadsNoClassThatAQueryNames() {
    assertThatThrownBy(() -> values("FILTER EXISTS { BIND (" + TRAP + "(1) AS ?v) }"))
        .hasMessageContaining("cannot run classes or scripts");
    assertThatThrownBy(() -> values("BIND (<http://jena.apache.org/ARQ/jsFunction#f>(1) AS ?v)"))
        .hasMessageContaining("cannot run classes or scripts");
    assertThat(values("?s " + TRAP + " ?v")).isEmpty();
    assertThat(values("?s " + TRAP + "{1,2} ?v")).isEmpty();
    assertThat(values("BIND (CALL(" + TRAP + ", 1) AS ?v)")).isEmpty();
    assertThat(values("BIND (<http://www.w3.org/2005/xpath-functions#apply>(" + TRAP + ") AS ?v)"))
        .isEmpty();
    assertThat(LOADED).isFalse();
  }

  @Test
  void keepsJenasLibraryButForItsSideEffects() {
    assertThat(values("BIND (<" + AFN + "localname>(<http://example.org/x>) AS ?v)"))
        .containsExactly("x");
    assertThat(values("?s <urn:list> ?l . ?l <http://jena.apache.org/ARQ/list#member> ?v"))
        .containsExactly("1", "2");
    assertThat(values("?v <http://jena.apache.org/ARQ/property#strSplit> ('a b' ' ')"))
        .containsExactly("a", "b");
    assertThat(values("?s <urn:name> ?n LATERAL { SELECT ?s ?v { ?s <urn:name> ?v } LIMIT 1 }"))
        .containsExactly("Abc");
    assertThat(values("BIND (<" + AFN + "wait>(1) AS ?v)")).isEmpty();
  }

  @Test
  void takesKeywordsFromAVariableWhereverItIsBound() {
    assertThat(values("?s cairn:matches ?v VALUES ?v { 'abc' 'other' }")).containsExactly("abc");
    assertThat(values("?s cairn:matches ?v . ?t <urn:name> ?v")).containsExactly("Abc");
  }

  @Test
  void stopsARegularExpressionThatBacktracks() {
    String arguments = "('" + "a".repeat(60) + "', '(.*a){40}b'";
    for (String call : List.of("REGEX" + arguments + ")", "REPLACE" + arguments + ", '')")) {
      try (Snapshot snapshot = cairn.snapshot().withTimeout(Duration.ofMillis(50));
          QueryExec query = snapshot.query("ASK { FILTER (" + call + ") }")) {
        assertThatThrownBy(query::ask).isInstanceOf(QueryCancelledException.class);
      }
    }
  }

  @Test
  void survivesBeingClosedByAnotherThread() throws InterruptedException {
    String endless =
        IntStream.range(0, 14)
            .mapToObj(i -> "?s%d ?p%d ?o%d .".formatted(i, i, i))
            .collect(Collectors.joining());
    try (Snapshot snapshot = cairn.snapshot()) {
      QueryExec query = snapshot.query("SELECT (COUNT(*) AS ?n) { " + endless + " }");
      RowSet rows = query.select();
      CompletableFuture<Boolean> reader = CompletableFuture.supplyAsync(rows::hasNext);
      Thread.sleep(50);
      query.close();
      // It had begun and is cancelled, or it had not and finds nothing.
      assertThat(
              reader.exceptionally(e -> !(e.getCause() instanceof QueryCancelledException)).join())
          .isFalse();
    }
  }
}
