package io.cairn.internal.query.expr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Lists;
import io.cairn.AwkwardTerms;
import io.cairn.Cairn;
import io.cairn.internal.facts.LocalTerms;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.Terms;
import io.cairn.internal.index.scratch.Scratch;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.Store;
import io.cairn.internal.index.write.Replay;
import io.cairn.internal.query.batch.Batch;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.value.Ids;
import io.cairn.internal.rdf.value.InlineLiterals;
import io.cairn.internal.rdf.value.Moment;
import io.cairn.internal.rdf.value.Value;
import io.cairn.testing.Thorough;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.ARQ;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.expr.E_OneOf;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprAggregator;
import org.apache.jena.sparql.expr.ExprException;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.ExprVar;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.expr.aggregate.Accumulator;
import org.apache.jena.sparql.expr.aggregate.Aggregator;
import org.apache.jena.sparql.function.FunctionEnv;
import org.apache.jena.sparql.function.FunctionEnvBase;
import org.apache.lucene.store.FSDirectory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the batch forms, aggregates and the order against Jena, over pairs of awkward terms. */
class ExpressionTest {
  private static final Var A = Var.alloc("a");
  private static final Var B = Var.alloc("b");
  private static final FunctionEnv ENVIRONMENT = new FunctionEnvBase(ARQ.getContext());

  @TempDir static Path folder;
  private static Store store;
  private static IndexView view;
  private static Scratch scratch;
  private static Terms terms;
  private static ExpressionCompiler compiler;
  private static List<Node> plain;
  private static List<Node> all;

  @BeforeAll
  static void open() throws IOException {
    try (Cairn cairn = Cairn.open(folder)) {
      cairn.update(
          AwkwardTerms.PREFIXES + "INSERT DATA { :a :p :b, <<( :a :p 1 )>>, <<( :a :p 01 )>> }");
    }
    store = new Store(folder, FSDirectory.open(folder), Replay::of);
    view = store.acquire();
    scratch = new Scratch(folder, 1 << 20);
    terms = new Terms(new ReadContext(view, () -> {}), new LocalTerms(scratch));
    compiler =
        new ExpressionCompiler(
            terms, () -> ENVIRONMENT, List.of(A, B)::indexOf, pattern -> (rows, passed) -> 0);
    plain = new ArrayList<>(AwkwardTerms.nodes(AwkwardTerms.PLAIN));
    plain.add(null);
    all = new ArrayList<>(plain);
    all.addAll(AwkwardTerms.nodes(AwkwardTerms.DISPUTED));
    all.add(NodeFactory.createBlankNode("b"));
    all.add(
        TermCodec.literal("2024-03-01T10:00:00.12345678901234567890Z", XSDDatatype.XSDdateTime));
    all.add(TermCodec.literal("PT1.12345678901234567890S", XSDDatatype.XSDduration));
    for (Node object : AwkwardTerms.nodes(List.of("1", "01", "2"))) {
      all.add(
          NodeFactory.createTripleTerm(
              NodeFactory.createURI("urn:x:a"), NodeFactory.createURI("urn:x:p"), object));
    }
    NodeValue.VerboseWarnings = false;
  }

  @AfterAll
  static void close() throws IOException {
    NodeValue.VerboseWarnings = true;
    scratch.close();
    view.close();
    store.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "?a = ?b",
        "?a != ?b",
        "?a < ?b",
        "?a <= ?b",
        "?a > ?b",
        "?a >= ?b",
        "sameTerm(?a, ?b)",
        "?a + ?b",
        "?a - ?b",
        "?a * ?b",
        "?a / ?b",
        "?a && ?b",
        "?a || !?b",
        "IF(?a, ?b, 1)",
        "COALESCE(?a + 1, ?b)",
        "?a IN (?b, 1)",
        "(?a * 1.5e0) < ?b",
        "sameTerm(?a + 0, ?b)",
        "xsd:float(?a) / ?b",
        "CONTAINS(?a, ?b)",
        "STRSTARTS(?a, ?b)",
        "STRENDS(?a, ?b)",
        "CONCAT(?a, ?b)",
        "REGEX(?a, ?b)",
        "REGEX('Abc', ?a, ?b)",
        "LANGMATCHES(?a, ?b)",
        "STRBEFORE(?a, ?b)",
        "STRAFTER(?a, ?b)",
        "SUBSTR(?a, 2)",
        "SUBSTR(?a, 0, 3)",
        "SUBSTR(?a, 2, 9)",
        "SUBSTR(?a, 3, -1)",
        "xsd:integer(STR(?a))",
        "REGEX(?a, 'aB', 'i')",
        "REGEX(?a, 'S.R', 'i')",
        "REGEX(?a, 'ab.x')",
        "CONTAINS(?a, 'bab')",
        "BOUND(?a)",
        "isIRI(?a)",
        "isBlank(?a)",
        "isLiteral(?a)",
        "isNumeric(?a)",
        "STR(?a)",
        "LANG(?a)",
        "DATATYPE(?a)",
        "DATATYPE(?a * 2)",
        "STRLEN(?a)",
        "LCASE(?a)",
        "UCASE(?a)",
        "ABS(?a)",
        "-?a",
        "fn:abs(?a)",
        "TZ(?a)",
        "TIMEZONE(?a)",
        "REPLACE(?a, 'b+', 'x')",
        "<<( :a :p ?a )>>",
        "?a < 1 + 0.5e0",
        "?a > 0.333333333333333333333333",
        "xsd:string(?a)",
        "xsd:float(?a)",
        "xsd:double(?a)",
        "xsd:decimal(?a)",
        "xsd:integer(?a)",
        "xsd:byte(?a)",
        "xsd:float(xsd:string(?a))",
        "xsd:dateTime(STR(?a))",
        "?a IN (1, 7, :a, :absent)",
        "?a NOT IN (1.5, 0.1e0, 16777217, 'a', 'a'@en, true, '2024-02-29'^^xsd:date)",
        "?a IN ('0.1'^^xsd:float, '2'^^:usd)",
        "REGEX(?a, 'ab*c')",
        "REGEX(?a, 'a$')",
        "REGEX(?a, 'b|1')",
        "REGEX(?a, 'ax{0}')",
        "!?a"
      })
  void givesTheTermsThatJenaGives(String text) {
    Expr expression = AwkwardTerms.parse(text);
    assertThat(differences(expression, expression, plain, Objects::equals)).isEmpty();
    assertThat(differences(expression, StandardFunctions.apply(expression), all, Objects::equals))
        .isEmpty();
  }

  /** Jena keeps the zeros and signs of the argument here, as in "03" for a month. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "YEAR(?a)",
        "MONTH(?a)",
        "DAY(?a)",
        "HOURS(?a)",
        "MINUTES(?a)",
        "SECONDS(?a)",
        "ROUND(?a / 1)",
        "FLOOR(?a)",
        "CEIL(?a)"
      })
  void givesTheValuesThatJenaGives(String text) {
    Expr expression = AwkwardTerms.parse(text);
    assertThat(differences(expression, expression, plain, ExpressionTest::haveOneValue)).isEmpty();
    assertThat(differences(expression, StandardFunctions.apply(expression), all, Objects::equals))
        .isEmpty();
  }

  private static boolean haveOneValue(Node one, Node other) {
    return Objects.equals(one, other)
        || (one != null
            && other != null
            && NodeValue.makeNode(one).isNumber()
            && NodeValue.makeNode(other).isNumber()
            && NodeValue.makeNode(one).getDouble() - NodeValue.makeNode(other).getDouble() == 0);
  }

  @Test
  void aListHasWhatEqualsOneOfItsMembers() {
    Random random = new Random(1);
    for (int i = 0; i < 100; i++) {
      ExprList members = new ExprList();
      random
          .ints(random.nextInt(6), 0, all.size())
          .mapToObj(all::get)
          .filter(Objects::nonNull)
          .forEach(member -> members.add(StandardFunctions.nodeValue(member)));
      Expr in = new E_OneOf(new ExprVar(A), members);
      assertThat(differences(in, StandardFunctions.apply(in), all, Objects::equals))
          .as("%s", in)
          .isEmpty();
    }
  }

  private static List<String> differences(
      Expr expression, Expr oracle, List<Node> pool, BiPredicate<Node, Node> agree) {
    List<Binding> rows = new ArrayList<>();
    Random random = new Random(expression.toString().hashCode());
    boolean isBinary = expression.getVarsMentioned().contains(B);
    for (Node a : pool) {
      for (Node b : isBinary ? pool : pool.subList(0, 1)) {
        if (!isBinary || Thorough.isOn() || random.nextInt(30) == 0) {
          rows.add(row(a, b));
        }
      }
    }
    Expression compiled = compiler.value(expression);
    List<String> differences = new ArrayList<>();
    for (List<Binding> some : Lists.partition(rows, 500)) {
      long[] ids = compiled.evaluate(batch(some));
      for (int row = 0; row < some.size(); row++) {
        Node expected = evaluate(oracle, some.get(row));
        // Jena's = fails on dates of two types, where Cairn finds them unequal or compares them.
        boolean excused = pool == plain && expected == null && areUnlikeDates(some.get(row));
        if (!excused && !agree.test(expected, node(ids[row])) && differences.size() < 6) {
          differences.add(some.get(row) + " gives " + node(ids[row]) + ", not " + expected);
        }
      }
    }
    return differences;
  }

  private static boolean areUnlikeDates(Binding row) {
    return row.size() == 2
        && Value.of(row.get(A)) instanceof Moment one
        && Value.of(row.get(B)) instanceof Moment other
        && one.type() != other.type();
  }

  private static Node evaluate(Expr expression, Binding row) {
    try {
      return expression.eval(row, ENVIRONMENT).asNode();
    } catch (ExprException | IllegalArgumentException | ArithmeticException | Node.NotLiteral e) {
      return null;
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "COUNT(*)",
        "COUNT(DISTINCT *)",
        "COUNT(?a)",
        "COUNT(DISTINCT STR(?a))",
        "SUM(?a + 0)",
        "SUM(DISTINCT ?a * 1)",
        "SUM(?a / 3)",
        "AVG(?a)",
        "AVG(xsd:float(?a))",
        "MIN(?a)",
        "MAX(?a)",
        "MAX(?a * 1e0)",
        "MIN(STR(?a))",
        "SAMPLE(?a)",
        "GROUP_CONCAT(?a)",
        "GROUP_CONCAT(DISTINCT ?a; SEPARATOR='')",
        "MEDIAN(?a)"
      })
  void aggregatesAsJenaDoes(String text) {
    Aggregator aggregator = ((ExprAggregator) AwkwardTerms.parse(text)).getAggregator();
    Aggregate aggregate = Aggregates.of(aggregator, compiler, scratch, new int[] {0, 1});
    Node ofNone =
        text.startsWith("GROUP_CONCAT")
            ? NodeFactory.createLiteralString("")
            : aggregator.getValueEmpty();
    assertThat(node(aggregate.result(0))).isEqualTo(ofNone);
    Random random = new Random(text.hashCode());
    List<Node> numbers =
        plain.stream().filter(term -> term != null && NodeValue.makeNode(term).isNumber()).toList();
    List<Node> exact =
        numbers.stream().filter(term -> NodeValue.makeNode(term).isDecimal()).toList();
    List<Node> mixed = new ArrayList<>(numbers.subList(0, 9));
    mixed.addAll(AwkwardTerms.nodes(List.of("'a'", "'b'@en", ":a", "true")));
    mixed.add(null);
    List<Accumulator> expected = Stream.generate(aggregator::createAccumulator).limit(300).toList();
    for (int round = 0; round < 4; round++) {
      List<Binding> rows = new ArrayList<>();
      int[] groups = new int[450];
      for (int row = 0; row < groups.length; row++) {
        groups[row] = row * 2 / 3;
        List<Node> pool = List.of(numbers, exact, mixed).get(groups[row] % 3);
        rows.add(row(pool.get(random.nextInt(pool.size())), numbers.get(random.nextInt(2))));
        expected.get(groups[row]).accumulate(rows.get(row), ENVIRONMENT);
      }
      aggregate.add(batch(rows), groups, expected.size());
    }
    for (int group = 0; group < expected.size(); group++) {
      assertThat(node(aggregate.result(group)))
          .as("group %d", group)
          .isEqualTo(NodeValue.toNode(expected.get(group).getValue()));
    }
  }

  @Test
  void theOrderIsTotalAndAgreesWithPrefixesAndLessThan() {
    TermOrder order = new TermOrder(terms);
    List<Node> sorted = new ArrayList<>(all);
    sorted.sort(StandardFunctions::compare);
    Expr less = StandardFunctions.apply(AwkwardTerms.parse("?a < ?b"));
    for (int i = 0; i < sorted.size(); i++) {
      long one = id(sorted.get(i));
      for (int j = 0; j < sorted.size(); j++) {
        long other = id(sorted.get(j));
        Binding pair = row(sorted.get(i), sorted.get(j));
        boolean mustPrecede =
            order.prefix(one) < order.prefix(other)
                || NodeValue.TRUE.asNode().equals(evaluate(less, pair));
        if (Integer.signum(order.compare(one, other)) != Integer.compare(i, j)
            || (mustPrecede && i >= j)) {
          throw new AssertionError("out of order: " + pair);
        }
      }
    }
  }

  @Test
  void textsThatOutgrowABatchStayWhole() {
    Batch rows =
        batch(
            Collections.nCopies(
                12, row(NodeFactory.createLiteralString("Ab".repeat(1 << 19)), null)));
    long[] lengths =
        compiler.value(AwkwardTerms.parse("STRLEN(LCASE(CONCAT(?a, STRUUID())))")).evaluate(rows);
    assertThat(lengths).containsOnly(InlineLiterals.ofInteger((1 << 20) + 36));
  }

  @ParameterizedTest
  @ValueSource(strings = {"REGEX(?a, 'a(.*a){20}b')", "REPLACE(?a, '(.*a){20}b', '')"})
  void aMatchThatBacktracksStopsAtACheckpoint(String text) {
    Runnable stop =
        () -> {
          throw new QueryCancelledException();
        };
    Terms stopping = new Terms(new ReadContext(view, stop), new LocalTerms(scratch));
    Expression match =
        new ExpressionCompiler(stopping, () -> ENVIRONMENT, variable -> 0, pattern -> null)
            .value(AwkwardTerms.parse(text));
    Batch rows =
        new Batch(new long[][] {{stopping.id(NodeFactory.createLiteralString("a".repeat(60)))}}, 1);
    assertThatThrownBy(() -> match.evaluate(rows)).isInstanceOf(QueryCancelledException.class);
  }

  @Test
  void aLabelledBlankNodeIsOneWithinASolution() {
    Node label = NodeFactory.createLiteralString("x");
    Batch rows = batch(List.of(row(label, label), row(label, label)));
    long[] first = compiler.value(AwkwardTerms.parse("BNODE(?a)")).evaluate(rows);
    Expression second = compiler.value(AwkwardTerms.parse("BNODE(?b)"));
    assertThat(first).doesNotHaveDuplicates();
    assertThat(second.evaluate(rows.with(2, first))).isEqualTo(first);
    assertThat(second.evaluate(rows)).doesNotContain(first);
  }

  private static Binding row(Node a, Node b) {
    BindingBuilder row = Binding.builder();
    if (a != null) {
      row.add(A, a);
    }
    return (b == null ? row : row.add(B, b)).build();
  }

  private static Batch batch(List<Binding> rows) {
    return new Batch(
        Stream.of(A, B)
            .map(variable -> rows.stream().mapToLong(row -> id(row.get(variable))).toArray())
            .toArray(long[][]::new),
        rows.size());
  }

  private static long id(Node term) {
    return term == null ? Ids.UNBOUND : terms.id(term);
  }

  private static Node node(long id) {
    return id == Ids.UNBOUND ? null : terms.node(id);
  }
}
