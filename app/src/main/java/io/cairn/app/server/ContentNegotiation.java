package io.cairn.app.server;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.atlas.web.AcceptList;
import org.apache.jena.atlas.web.MediaRange;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.resultset.ResultSetLang;

/** Chooses the syntax of a reply. */
final class ContentNegotiation {
  /** Each list starts with its default. */
  static final List<Lang> ROWS =
      List.of(
          ResultSetLang.RS_JSON, ResultSetLang.RS_XML, ResultSetLang.RS_CSV, ResultSetLang.RS_TSV);

  static final List<Lang> TRIPLES =
      List.of(Lang.TURTLE, Lang.NTRIPLES, Lang.TRIG, Lang.NQUADS, Lang.JSONLD, Lang.RDFXML);
  static final List<Lang> QUADS = List.of(Lang.TRIG, Lang.NQUADS, Lang.JSONLD);

  private static final Map<Lang, String> NAMES =
      Map.of(
          ResultSetLang.RS_JSON,
          "json",
          ResultSetLang.RS_XML,
          "xml",
          ResultSetLang.RS_CSV,
          "csv",
          ResultSetLang.RS_TSV,
          "tsv",
          Lang.TURTLE,
          "ttl",
          Lang.NTRIPLES,
          "nt",
          Lang.TRIG,
          "trig",
          Lang.NQUADS,
          "nq",
          Lang.JSONLD,
          "jsonld",
          Lang.RDFXML,
          "rdf");

  private static final Map<String, Lang> ALIASES =
      Map.of(
          "application/json",
          ResultSetLang.RS_JSON,
          "application/xml",
          ResultSetLang.RS_XML,
          "text/plain",
          Lang.NTRIPLES);

  private ContentNegotiation() {}

  /** Returns the syntax that the parameter {@code format} names, or the best that is accepted. */
  static Lang choose(Exchange exchange, List<Lang> offered) {
    String name = exchange.parameter("format");
    String accepted = exchange.header("Accept");
    Stream<Lang> fitting = offered.stream();
    if (name != null) {
      fitting = fitting.filter(syntax -> name.equals(NAMES.get(syntax)));
    } else if (accepted != null && !accepted.isBlank()) {
      List<MediaRange> ranges = new AcceptList(accepted).entries();
      fitting =
          fitting
              .filter(syntax -> quality(syntax, ranges) > 0)
              .sorted(Comparator.comparingDouble(syntax -> -quality(syntax, ranges)));
    }
    return fitting
        .findFirst()
        .orElseThrow(
            () ->
                new HttpError(
                    406,
                    offered.stream()
                        .map(
                            syntax ->
                                syntax.getHeaderString() + " (format=" + NAMES.get(syntax) + ")")
                        .collect(Collectors.joining(", ", "this result comes as ", ""))));
  }

  /** The most specific range that takes in a type decides. */
  private static double quality(Lang syntax, List<MediaRange> ranges) {
    String type = syntax.getHeaderString();
    for (Predicate<String> test :
        List.<Predicate<String>>of(
            type::equalsIgnoreCase,
            range -> syntax.equals(ALIASES.get(range)),
            (type.substring(0, type.indexOf('/')) + "/*")::equals,
            "*/*"::equals)) {
      for (MediaRange range : ranges) {
        if (test.test(range.getContentTypeStr())) {
          return range.get_q();
        }
      }
    }
    return 0;
  }
}
