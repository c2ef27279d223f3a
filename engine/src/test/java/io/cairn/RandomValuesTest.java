package io.cairn;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.collect.Multiset;
import com.google.common.collect.Multisets;
import com.google.common.collect.Streams;
import io.cairn.internal.query.expr.StandardAlgebra;
import io.cairn.internal.query.expr.StandardFunctions;
import io.cairn.internal.rdf.value.Moment;
import io.cairn.internal.rdf.value.Numeric;
import io.cairn.internal.rdf.value.Value;
import io.cairn.internal.rdf.value.XsdType;
import io.cairn.testing.Thorough;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.apache.jena.graph.Node;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.sparql.algebra.Algebra;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.Table;
import org.apache.jena.sparql.algebra.TableFactory;
import org.apache.jena.sparql.algebra.Transform;
import org.apache.jena.sparql.algebra.TransformCopy;
import org.apache.jena.sparql.algebra.Transformer;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.RowSet;
import org.apache.jena.sparql.exec.UpdateExec;
import org.apache.jena.sparql.function.FunctionEnvBase;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random queries that filter, compute, join, group and sort awkward values, against Jena's
 * in-memory dataset. Even seeds ask Jena as it is, and avoid the intended differences, which {@link
 * ValuesTest} lists. Odd seeds take all terms, and give Jena the functions that are Cairn's own.
 * RandomAlgebraTest has the deep nests of operators. {@code -Dcairn.seeds=N} runs more seeds.
 */
class RandomValuesTest {
  private static final int SUBJECTS = 40;

  @TempDir Path folder;
  private Random random;
  private boolean disputes;

  /** The terms of each property. */
  private final Map<String, List<String>> pools = new TreeMap<>();

  /** The properties of ?a and ?b in the query that is being made. */
  private String first;

  private String second;

  static LongStream seeds() {
    return LongStream.range(0, Thorough.seeds(2, 60));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void agreesWithJenaAndFiltersSplitTheRows(long seed) {
    random = new Random(seed);
    disputes = seed % 2 == 1;
    String insert = AwkwardTerms.PREFIXES + "INSERT DATA { " + statements() + " }";
    DatasetGraph oracle = DatasetGraphFactory.create();
    UpdateExec.dataset(oracle).update(insert).execute();
    try (Cairn cairn = Cairn.open(folder, seed % 4 < 2 ? 3 : 64)) {
      cairn.update(insert);
      try (Snapshot snapshot = cairn.snapshot()) {
        int queries = Thorough.isOn() ? 150 : 30;
        int answered = 0;
        for (int i = 0; i < queries; i++) {
          first = property();
          second = pick(first, property());
          answered += compare(snapshot, oracle) ? 1 : 0;
          split(snapshot);
        }
        assertThat(answered).isGreaterThan(2 * queries / 5);
      }
    }
  }

  private String statements() {
    List<String> terms = new ArrayList<>(AwkwardTerms.PLAIN);
    terms.addAll(disputes ? AwkwardTerms.DISPUTED : List.of());
    for (String term : terms) {
      Value value = Value.of(AwkwardTerms.nodes(List.of(term)).get(0));
      // Jena fails to compare dates of two types.
      if (disputes || !(value instanceof Moment moment) || moment.type() == XsdType.DATE_TIME) {
        List<String> properties = new ArrayList<>(List.of(":any"));
        switch (value.space()) {
          case NUMBER ->
              properties.addAll(
                  ((Numeric) value).kind().isExact()
                      ? List.of(":number", ":exact")
                      : List.of(":number"));
          case STRING, TAGGED -> properties.add(":text");
          case DATE -> properties.add(":date");
          default -> {}
        }
        properties.forEach(
            property -> pools.computeIfAbsent(property, unused -> new ArrayList<>()).add(term));
      }
    }
    StringBuilder statements = new StringBuilder();
    for (int i = 0; i < 7 * SUBJECTS; i++) {
      String property = property();
      statements.append(
          ":s%d %s %s . ".formatted(random.nextInt(SUBJECTS), property, constant(property)));
    }
    for (int i = 0; i < SUBJECTS; i++) {
      statements.append(
          ":s%d :link :s%d . ".formatted(random.nextInt(SUBJECTS), random.nextInt(SUBJECTS)));
    }
    return statements.toString();
  }

  /** Tells whether the query had answers. */
  private boolean compare(Snapshot snapshot, DatasetGraph oracle) {
    String where =
        " { "
            + pattern()
            + pick("", "FILTER (" + condition(2) + ")", "FILTER (" + condition(0) + ")")
            + " }";
    String key = pick("?a", "?b", value(1));
    String select =
        pick(
            "SELECT *" + where,
            "SELECT DISTINCT ?a ?b" + where,
            "SELECT ?s (" + value(2) + " AS ?v)" + where,
            "SELECT ?v (" + aggregate() + " AS ?n)" + where + " GROUP BY (" + key + " AS ?v)",
            "SELECT (" + aggregate() + " AS ?n)" + where,
            "SELECT ?s (" + aggregate() + " AS ?n)" + where + " GROUP BY ?s HAVING (COUNT(*) > 1)");
    boolean sorts = random.nextInt(4) == 0 && isOrderedAlike(first);
    String order =
        " ORDER BY " + pick("?a", "DESC(?a)") + " ?s" + pick("", " LIMIT 5", " LIMIT 3 OFFSET 2");
    String text =
        AwkwardTerms.PREFIXES
            + (sorts ? pick("SELECT", "SELECT DISTINCT") + " ?s ?a" + where + order : select);
    List<Map<Var, Node>> expected = reference(oracle, QueryFactory.create(text));
    List<Map<Var, Node>> found = rows(snapshot, text);
    assertSameRows(text, found, expected);
    if (sorts) {
      assertThat(found).as(text).isEqualTo(expected);
    }
    return !expected.isEmpty();
  }

  /** The rows for which a condition is true, false and an error are all rows, each once. */
  private void split(Snapshot snapshot) {
    String select = AwkwardTerms.PREFIXES + "SELECT * { " + pattern();
    String condition = "(" + condition(random.nextInt(3)) + ")";
    List<Map<Var, Node>> parts = new ArrayList<>();
    for (String part :
        List.of(
            condition, "!" + condition, "COALESCE(IF(" + condition + ", false, false), true)")) {
      parts.addAll(rows(snapshot, select + " FILTER (" + part + ") }"));
    }
    assertSameRows(select + " FILTER " + condition + " }", parts, rows(snapshot, select + " }"));
  }

  private static void assertSameRows(
      String query, List<Map<Var, Node>> found, List<Map<Var, Node>> expected) {
    Multiset<Map<Var, Node>> ours = HashMultiset.create(found);
    Multiset<Map<Var, Node>> theirs = HashMultiset.create(expected);
    assertThat(ours.equals(theirs))
        .withFailMessage(
            () ->
                "%s has %s and lacks %s"
                    .formatted(
                        query,
                        Multisets.difference(ours, theirs),
                        Multisets.difference(theirs, ours)))
        .isTrue();
  }

  private static List<Map<Var, Node>> rows(Snapshot snapshot, String text) {
    try (QueryExec query = snapshot.query(text)) {
      RowSet rows = query.select();
      return maps(rows, rows.getResultVars());
    }
  }

  private static List<Map<Var, Node>> maps(Iterator<Binding> rows, List<Var> variables) {
    return Streams.stream(rows)
        .<Map<Var, Node>>map(
            row -> Maps.toMap(Iterables.filter(variables, row::contains), row::get))
        .toList();
  }

  private List<Map<Var, Node>> reference(DatasetGraph data, Query query) {
    Transform standard =
        new TransformCopy() {
          @Override
          public Op transform(OpFilter filter, Op rows) {
            return StandardAlgebra.apply(filter.copy(rows));
          }

          @Override
          public Op transform(OpExtend extend, Op rows) {
            return StandardAlgebra.apply(extend.copy(rows));
          }

          @Override
          public Op transform(OpGroup group, Op rows) {
            return StandardAlgebra.apply(group.copy(rows));
          }

          @Override
          public Op transform(OpLeftJoin optional, Op left, Op right) {
            return optional.getExprs() == null
                ? optional.copy(left, right)
                : OpLeftJoin.create(
                    left, right, StandardFunctions.apply(optional.getExprs().get(0)));
          }

          @Override
          public Op transform(OpOrder order, Op rows) {
            Table sorted = TableFactory.create();
            Streams.stream(Algebra.execRef(rows, data))
                .sorted(StandardAlgebra.order(order.getConditions(), new FunctionEnvBase()))
                .forEach(sorted::addBinding);
            return OpTable.create(sorted);
          }
        };
    Op op = Algebra.compile(query);
    return maps(
        Algebra.execRef(disputes ? Transformer.transform(standard, op) : op, data),
        query.getProjectVars());
  }

  private String pattern() {
    String one = "?s " + first + " ?a . ";
    String other = second + " ?b . ";
    return pick(
        one,
        one + "?s " + other,
        one + "?s :link ?t . ?t " + other,
        one + "OPTIONAL { ?s " + other + "} ",
        one + "OPTIONAL { ?s " + other + "FILTER (" + condition(0) + ") } ",
        one + "?t " + second + " ?a . ",
        one + "?t " + other + "FILTER (" + pick("?a = ?b", "sameTerm(?a, ?b)") + ") ",
        "{ " + one + "} UNION { ?s " + other + "} ",
        one + "MINUS { ?t " + second + " ?a } ",
        one + "BIND (" + value(1) + " AS ?b) " + pick("", "?t " + other),
        "VALUES ?a { " + constant(first) + " " + constant(first) + " } " + one,
        disputes ? "?s ?p ?a . " : one);
  }

  private String condition(int depth) {
    if (depth > 0) {
      return "("
          + pick(
              condition(depth - 1) + pick(" && ", " || ") + condition(depth - 1),
              "!(" + condition(depth - 1) + ")",
              value(depth) + operator() + value(depth - 1))
          + ")";
    }
    return pick(
        "?a" + operator() + constant(first),
        "?a" + operator() + constant(first),
        constant(second) + operator() + "?b",
        "?a" + operator() + "?b",
        "?a >= " + constant(first) + " && ?a <= " + constant(first),
        "?a = " + constant(first) + " || ?a = " + constant(first),
        "?a"
            + pick(" IN (", " NOT IN (")
            + constant(first)
            + ", "
            + constant(first)
            + ", "
            + constant(":any")
            + ")",
        "sameTerm(?a, " + constant(first) + ")",
        pick("isLiteral", "isIRI", "isNumeric", "BOUND", "") + "(" + pick("?a", "?b") + ")",
        pick("CONTAINS", "STRSTARTS", "STRENDS", "REGEX")
            + "("
            + pick("?a", "STR(?a)", "LCASE(?b)")
            + ", "
            + pick("'a'", "'1'", "''")
            + ")",
        pick("LANG(?a) = 'en'", "LANGMATCHES(LANG(?a), 'EN')", "DATATYPE(?a) = xsd:integer"));
  }

  private String operator() {
    return pick(" = ", " != ", " < ", " <= ", " > ", " >= ");
  }

  private String value(int depth) {
    if (depth == 0) {
      return pick("?a", "?a", "?b", constant(first));
    }
    String inner = "(" + value(random.nextInt(depth)) + ")";
    // Jena keeps zeros of the argument in these. It also computes a negative zero that is not zero.
    String disputed =
        disputes ? pick("ROUND", "FLOOR", "YEAR", "MONTH", "HOURS", "SECONDS", "-") : "ABS";
    String operator = disputes ? pick(" + ", " - ", " * ", " / ") : " + ";
    return pick(
        "(" + inner + operator + "(" + value(depth - 1) + "))",
        disputed + inner,
        pick(
                "STR",
                "STRLEN",
                "UCASE",
                "LANG",
                "DATATYPE",
                "xsd:string",
                "xsd:double",
                "xsd:integer")
            + inner,
        "IF(" + condition(0) + ", " + inner + ", 0)",
        "COALESCE(" + inner + ", ?s)",
        "CONCAT(STR" + inner + ", 'a')");
  }

  /** A sum of floats depends on the order of its rows. */
  private String aggregate() {
    String distinct = pick("", "DISTINCT ");
    String exact = "IF(DATATYPE(?a) IN (xsd:integer, xsd:decimal), ?a + 0, 1)";
    return pick(
        "COUNT(" + distinct + pick("*", "?a", "?b", value(1)) + ")",
        pick("SUM(", "AVG(") + distinct + exact + ")",
        pick("MIN(", "MAX(") + (isOrderedAlike(first) ? "?a" : exact) + ")");
  }

  /** Jena's order finds a decimal equal to the nearest float, and sorts dates by type. */
  private boolean isOrderedAlike(String property) {
    return disputes || property.equals(":exact") || property.equals(":text");
  }

  private String property() {
    return pick(pools.keySet().toArray(String[]::new));
  }

  private String constant(String property) {
    return pick(pools.get(property).toArray(String[]::new));
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
