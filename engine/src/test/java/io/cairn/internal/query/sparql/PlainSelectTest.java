package io.cairn.internal.query.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.internal.rdf.term.Prefixes;
import io.cairn.testing.Thorough;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.query.Syntax;
import org.apache.jena.sparql.algebra.Algebra;
import org.junit.jupiter.api.Test;

/** Whatever the short cut accepts, Jena accepts too, and reads the same. */
class PlainSelectTest {
  private static final List<String> SEEDS =
      List.of(
          "PREFIX u: <http://example.org/a#>\nSELECT ?x ?y WHERE {?x a u:C . ?x u:p ?y, <http://a.b/c> ; ?p 'é s'}",
          "prefix : <https://example.org/> select distinct * { :a :b ?c. ?c cairn:matches \"red fox\" . } limit 10",
          "# all of them\nSELECT ?a { ?a dbo:p1 dbr:A_1 } # u000A LIMIT 1");
  private static final String NOISE = " \n.,;:?$*<>{}()'\"\\#@^_-/%|+!a1Aéı·";

  private static Query fresh() {
    Query query = new Query();
    query.setPrefixMapping(Prefixes.onDemand(Map.of()));
    return query;
  }

  private static boolean agrees(String text) {
    PlainSelect plain = PlainParser.parse(text, Map.of());
    if (plain == null) {
      return false;
    }
    Query jenas = QueryFactory.parse(fresh(), text, null, Syntax.syntaxARQ);
    assertThat(plain.variables()).as(text).isEqualTo(jenas.getProjectVars());
    jenas.setQueryResultStar(false);
    plain.variables().forEach(jenas::addResultVar);
    if (!plain.variables().isEmpty()) {
      assertThat(Algebra.compile(SparqlText.query(text, Map.of())))
          .isEqualTo(Algebra.compile(jenas));
      assertThat(plain).as(text).isEqualTo(PlainSelect.of(Algebra.compile(jenas)));
    }
    return true;
  }

  @Test
  void readsPlainQueries() {
    assertThat(SEEDS).allMatch(PlainSelectTest::agrees);
  }

  @Test
  void agreesWithJenaOnDamagedOnes() {
    Random random = new Random(1);
    int rounds = Thorough.seeds(30, 300) * 1000;
    int accepted = 0;
    for (int round = 0; round < rounds; round++) {
      StringBuilder text = new StringBuilder(SEEDS.get(round % SEEDS.size()));
      for (int edits = random.nextInt(3); edits >= 0; edits--) {
        int at = random.nextInt(text.length());
        String noise =
            random.nextInt(4) == 0
                ? ""
                : String.valueOf(NOISE.charAt(random.nextInt(NOISE.length())));
        text.replace(at, at + random.nextInt(2), noise);
      }
      accepted += agrees(text.toString()) ? 1 : 0;
    }
    assertThat(accepted).isBetween(rounds / 20, rounds / 2);
  }
}
