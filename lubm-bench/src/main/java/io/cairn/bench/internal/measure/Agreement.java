package io.cairn.bench.internal.measure;

import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Iterables;
import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multiset;
import io.cairn.bench.internal.engines.AnswerFormat;
import io.cairn.bench.internal.engines.Endpoint.Request;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.atlas.AtlasException;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.query.ResultSet;
import org.apache.jena.query.SortCondition;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.system.ErrorHandlerFactory;
import org.apache.jena.shared.JenaException;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.expr.ExprVar;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.resultset.ResultsReader;
import org.apache.jena.sparql.resultset.SPARQLResult;
import org.apache.jena.sparql.syntax.ElementSubQuery;
import org.apache.jena.sparql.syntax.ElementVisitorBase;
import org.apache.jena.sparql.syntax.ElementWalker;
import org.apache.jena.sparql.util.FmtUtils;
import org.jspecify.annotations.Nullable;

/**
 * Holds the answers of two engines against each other. They may spell numbers differently, and may
 * choose differently among rows that tie in an order or under a limit.
 */
public final class Agreement {
  /** Virtuoso prints six digits of a float, and a sum of floats depends on their order. */
  private static final double TOLERANCE = 1e-4;

  private static final int LONGEST_ROW = 400;
  private static final Pattern BLANK = Pattern.compile("(_:|nodeID://|cairn-)\\S+|b\\d+");
  private static final Pattern NUMBER = Pattern.compile("[-+]?\\d+(\\.\\d*)?([eE][-+]?\\d{1,3})?");

  /** The way to ask an engine. */
  public interface Asker {
    byte[] ask(Request request) throws IOException;
  }

  /** An engine, and what it has answered. */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  public record Side(String title, Asker asker, byte[] body) {}

  /** A number without its spelling. It is exact if its datatype is that of an integer. */
  private record Quantity(BigDecimal value, boolean exact) {
    @Override
    public String toString() {
      return value.toPlainString();
    }
  }

  private Agreement() {}

  /** Returns how many rows or statements an answer has. */
  public static int count(Request request, byte[] body) {
    return read(request, body).size();
  }

  /** Returns the first difference between two answers, or null if there is none. */
  public static @Nullable String difference(Request request, Side one, Side other) {
    try {
      String difference = compare(request, one, other);
      Query settled = QueryFactory.create(request.sparql());
      if (difference == null || !breakTiesOfSubqueries(settled)) {
        return difference;
      }
      // What a subquery chose cannot be seen from outside, so both are asked to choose alike.
      var again = new Request(request.name(), settled.serialize(), request.format());
      return compare(
          again,
          new Side(one.title, one.asker, one.asker.ask(again)),
          new Side(other.title, other.asker, other.asker.ask(again)));
    } catch (IOException | JenaException | AtlasException e) {
      return "they could not be compared: " + e.getMessage();
    }
  }

  private static @Nullable String compare(Request request, Side one, Side other)
      throws IOException {
    List<List<Object>> ours = read(request, one.body);
    List<List<Object>> theirs = read(request, other.body);
    if (ours.size() != theirs.size()) {
      return "%s has %d rows, and %s %d"
          .formatted(one.title, ours.size(), other.title, theirs.size());
    }
    if (IntStream.range(0, ours.size()).allMatch(i -> alike(ours.get(i), theirs.get(i)))) {
      return null;
    }
    Query query = QueryFactory.create(request.sparql());
    if (!query.isSelectType() || !query.hasOrderBy()) {
      List<Object> extra = firstNotAmong(ours, theirs);
      if (extra == null) {
        return null;
      }
      if (!query.isSelectType() || !(query.hasLimit() || query.hasOffset())) {
        return "%s has the row %s, and %s has %s"
            .formatted(
                one.title,
                show(extra),
                other.title,
                show(requireNonNullElse(firstNotAmong(theirs, ours), List.of())));
      }
    }
    String misplaced = misplaced(request, one, ours, other);
    return misplaced != null ? misplaced : misplaced(request, other, theirs, one);
  }

  /**
   * Asks a judge for all rows with their sort keys, and requires each row of an answer to be one of
   * those that tie for its place.
   */
  private static @Nullable String misplaced(
      Request request, Side side, List<List<Object>> rows, Side judge) throws IOException {
    Query whole = QueryFactory.create(request.sparql());
    long offset = Math.max(0, whole.getOffset());
    List<Var> columns = List.copyOf(whole.getProjectVars());
    List<Var> keys = new ArrayList<>();
    whole.setLimit(Query.NOLIMIT);
    whole.setOffset(Query.NOLIMIT);
    whole.setQueryResultStar(false);
    for (SortCondition condition :
        whole.hasOrderBy() ? whole.getOrderBy() : List.<SortCondition>of()) {
      Var key = condition.getExpression().asVar();
      if (key == null) {
        key = Var.alloc("sortKey" + keys.size());
        whole.addResultVar(key, condition.getExpression());
      } else if (!whole.getProjectVars().contains(key)) {
        whole.addResultVar(key);
      }
      keys.add(key);
    }
    byte[] body = judge.asker.ask(new Request(request.name(), whole.serialize(), request.format()));
    List<List<Object>> all =
        rows(body, request.format(), Stream.concat(columns.stream(), keys.stream()).toList());

    List<List<Object>> allowed = new ArrayList<>();
    List<List<Object>> placed = new ArrayList<>();
    List<Object> previous = List.of();
    int tie = 0;
    for (int i = 0; i < all.size(); i++) {
      List<Object> key = all.get(i).subList(columns.size(), columns.size() + keys.size());
      if (!alike(key, previous)) {
        if (placed.size() == rows.size()) {
          break;
        }
        tie++;
        previous = key;
      }
      allowed.add(with(all.get(i).subList(0, columns.size()), tie));
      if (i >= offset && placed.size() < rows.size()) {
        placed.add(with(rows.get(placed.size()), tie));
      }
    }
    if (placed.size() < rows.size()) {
      return "%s has only %d rows without the limit".formatted(judge.title, all.size());
    }
    List<Object> extra = firstNotAmong(placed, allowed);
    return extra == null
        ? null
        : "%s has the row %s in a place where %s does not"
            .formatted(side.title, show(extra.subList(0, columns.size())), judge.title);
  }

  private static List<Object> with(List<Object> row, int tie) {
    List<Object> longer = new ArrayList<>(row);
    longer.add(tie);
    return longer;
  }

  /** Orders each limited subquery by all its columns too, and tells whether there was one. */
  private static boolean breakTiesOfSubqueries(Query query) {
    boolean[] found = {false};
    if (query.getQueryPattern() != null) {
      ElementWalker.walk(
          query.getQueryPattern(),
          new ElementVisitorBase() {
            @Override
            public void visit(ElementSubQuery element) {
              Query inner = element.getQuery();
              found[0] |= breakTiesOfSubqueries(inner);
              if (inner.hasLimit() || inner.hasOffset()) {
                inner
                    .getProjectVars()
                    .forEach(column -> inner.addOrderBy(new ExprVar(column), Query.ORDER_DEFAULT));
                found[0] = true;
              }
            }
          });
    }
    return found[0];
  }

  /** Pairs each row with another of a pool, and returns the first that finds none. */
  private static @Nullable List<Object> firstNotAmong(
      List<List<Object>> rows, List<List<Object>> pool) {
    Multiset<List<Object>> left = HashMultiset.create(pool);
    List<List<Object>> unpaired = rows.stream().filter(row -> !left.remove(row)).toList();
    if (unpaired.isEmpty()) {
      return null;
    }
    ListMultimap<List<Object>, List<Object>> byTerms = LinkedListMultimap.create();
    left.forEach(row -> byTerms.put(withoutNumbers(row), row));
    for (List<Object> row : unpaired) {
      List<List<Object>> candidates = byTerms.get(withoutNumbers(row));
      int at = Iterables.indexOf(candidates, candidate -> alike(row, candidate));
      if (at < 0) {
        return row;
      }
      candidates.remove(at);
    }
    return null;
  }

  private static List<Object> withoutNumbers(List<Object> row) {
    return row.stream().filter(cell -> !(cell instanceof Quantity)).toList();
  }

  private static boolean alike(List<Object> one, List<Object> other) {
    return one.size() == other.size()
        && IntStream.range(0, one.size())
            .allMatch(
                i ->
                    (one.get(i) instanceof Quantity a && other.get(i) instanceof Quantity b)
                        ? near(a, b)
                        : one.get(i).equals(other.get(i)));
  }

  private static boolean near(Quantity a, Quantity b) {
    return a.value.compareTo(b.value) == 0
        || (!(a.exact && b.exact)
            && Math.abs(a.value.subtract(b.value).doubleValue())
                <= TOLERANCE * Math.abs(a.value.doubleValue()));
  }

  private static List<List<Object>> read(Request request, byte[] body) {
    if (request.format() != AnswerFormat.TRIPLES) {
      return rows(body, request.format(), QueryFactory.create(request.sparql()).getProjectVars());
    }
    return RDFParser.source(new ByteArrayInputStream(body))
        .lang(Lang.NTRIPLES)
        .checking(false)
        .errorHandler(ErrorHandlerFactory.errorHandlerExceptionOnError())
        .toGraph()
        .stream()
        .map(t -> List.of(cell(t.getSubject()), cell(t.getPredicate()), cell(t.getObject())))
        .toList();
  }

  private static List<List<Object>> rows(byte[] body, AnswerFormat format, List<Var> columns) {
    SPARQLResult result =
        ResultsReader.create()
            .lang(format.syntax())
            .build()
            .readAny(new ByteArrayInputStream(body));
    if (result.isBoolean()) {
      return List.of(List.of(result.getBooleanResult()));
    }
    List<List<Object>> rows = new ArrayList<>();
    for (ResultSet set = result.getResultSet(); set.hasNext(); ) {
      Binding row = set.nextBinding();
      rows.add(
          columns.stream()
              .map(row::get)
              .map(format == AnswerFormat.CSV ? Agreement::untyped : Agreement::cell)
              .toList());
    }
    return rows;
  }

  /** CSV gives only the text of a term, so what looks like a number or a blank node is one. */
  private static Object untyped(@Nullable Node term) {
    String text = term == null ? "" : term.getLiteralLexicalForm();
    if (NUMBER.matcher(text).matches()) {
      return new Quantity(
          new BigDecimal(text).stripTrailingZeros(), CharMatcher.anyOf(".eE").matchesNoneOf(text));
    }
    return BLANK.matcher(text).matches() ? "[]" : NodeFactory.createLiteralString(text);
  }

  private static Object cell(@Nullable Node term) {
    if (term == null || term.isBlank()) {
      return term == null ? "UNDEF" : "[]";
    }
    if (term.isLiteral()
        && term.getLiteral().isWellFormed()
        && term.getLiteralValue() instanceof Number number
        && Double.isFinite(number.doubleValue())) {
      var value = new BigDecimal(term.getLiteralLexicalForm().strip());
      return new Quantity(value.stripTrailingZeros(), NodeValue.makeNode(term).isInteger());
    }
    return term;
  }

  private static String show(List<Object> row) {
    String cells =
        row.stream()
            .map(cell -> cell instanceof Node term ? FmtUtils.stringForNode(term) : cell.toString())
            .collect(Collectors.joining(" "));
    return "`" + Ascii.truncate(cells, LONGEST_ROW, "…") + "`";
  }
}
