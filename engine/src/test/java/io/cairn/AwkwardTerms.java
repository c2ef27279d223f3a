package io.cairn;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableList;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.Expr;

/** Terms at the edges of their types, in SPARQL's syntax. */
public final class AwkwardTerms {
  /** Terms that Jena treats as the specification does. */
  public static final ImmutableList<String> PLAIN =
      split(
          """
      0 1 -1 2 3 7 01 +1 120 16777217 9007199254740993 576460752303423487 -576460752303423488
      576460752303423488 99999999999999999999999 "3"^^xsd:int "-128"^^xsd:byte "300"^^xsd:byte
      "0"^^xsd:positiveInteger "18446744073709551615"^^xsd:unsignedLong "z"^^xsd:integer
      0.0 1.0 1.50 1.5 -2.5 2.5 0.1 .5 100.00 "3"^^xsd:decimal 0.000000000000001 2251799813685.247
      0.333333333333333333333333 1e0 1.5e0 -2.5E-3 "0.1"^^xsd:double "1.50"^^xsd:double
      "16777217"^^xsd:double "0.1"^^xsd:float "1.5"^^xsd:float "16777217"^^xsd:float
      "1e2"^^xsd:float "1f"^^xsd:double true false "1"^^xsd:boolean "z"^^xsd:boolean
      "" "a" "A" "ab" "abc" "b" "1" "1.50" "-7" "1e3" "+4" "en" "EN-gb" "*" "a.c" "ab?c" "^a" "(" "i"
      "Straße_İ" "@AZ[`az{_Stra_abababbx_Ab" "é𝄞_is_a_longer_text" "a"@en "ab"@en "b"@en-GB "a"@de ""@en "a"^^xsd:token
      "1.50"^^:usd "2"^^:usd "a"^^:other "a"^^xsd:anyURI
      "2024-03-01T10:00:00Z"^^xsd:dateTime "2024-03-01T12:00:00+02:00"^^xsd:dateTime
      "2024-03-01T10:00:00.50Z"^^xsd:dateTime "2024-03-01T10:00:00.500001Z"^^xsd:dateTime
      "1969-12-31T23:59:59.999-05:30"^^xsd:dateTime
      "2024-03-01T10:00:00Z"^^xsd:dateTimeStamp "2023-02-29T00:00:00Z"^^xsd:dateTime
      "2024-02-29"^^xsd:date "1900-05-01"^^xsd:date "2024"^^xsd:gYear "1850"^^xsd:gYear
      "1988-06"^^xsd:gYearMonth "10:00:00"^^xsd:time "23:30:00.5"^^xsd:time "--02-29"^^xsd:gMonthDay
      :a :b :absent
      """);

  /** Terms with which Jena departs from the specification, or fails. */
  public static final ImmutableList<String> DISPUTED =
      split(
          """
      "NaN"^^xsd:double "NaN"^^xsd:float "-0.0"^^xsd:double "-0"^^xsd:float "INF"^^xsd:double
      "-INF"^^xsd:float "1e50"^^xsd:float 5.97e24 -1e30 "3e9"^^xsd:float -0.2e0
      "2024-03-01T10:00:00"^^xsd:dateTime "2024-02-29Z"^^xsd:date "2024+14:00"^^xsd:gYear
      "2023-12-31T24:00:00Z"^^xsd:dateTime "-0044-03-15T04:07:00Z"^^xsd:dateTime
      "-13800000000-01-01T00:00:00Z"^^xsd:dateTime "5000000000"^^xsd:gYear "09:00:00Z"^^xsd:time
      "P1D"^^xsd:duration "PT24H"^^xsd:dayTimeDuration "P1M"^^xsd:duration "P30D"^^xsd:duration
      "2023-12-31T23:00:00-00:00"^^xsd:dateTime "P1Y"^^xsd:yearMonthDuration "-PT1.5S"^^xsd:duration "\\uFFFD" "𝄞"
      """);

  public static final String PREFIXES =
      "PREFIX : <urn:x:> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> PREFIX fn: <http://www.w3.org/2005/xpath-functions#> ";

  private AwkwardTerms() {}

  private static ImmutableList<String> split(String terms) {
    return ImmutableList.copyOf(
        Splitter.on(CharMatcher.whitespace()).omitEmptyStrings().split(terms));
  }

  public static Expr parse(String expression) {
    return QueryFactory.create(
            PREFIXES + "SELECT ((" + expression + ") AS ?value) {}",
            org.apache.jena.query.Syntax.syntaxARQ)
        .getProject()
        .getExpr(Var.alloc("value"));
  }

  public static List<Node> nodes(List<String> terms) {
    return parse("COALESCE(" + String.join(", ", terms) + ")").getFunction().getArgs().stream()
        .map(term -> term.getConstant().asNode())
        .toList();
  }
}
