package io.cairn.app.output;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.Streams;
import io.cairn.internal.query.functions.ConceptQuery;
import io.cairn.internal.query.functions.SearchFunction;
import io.cairn.internal.rdf.term.Prefixes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.Query;
import org.apache.jena.shared.PrefixMapping;
import org.apache.jena.sparql.function.FunctionRegistry;
import org.apache.jena.sparql.modify.request.UpdateDeleteWhere;
import org.apache.jena.sparql.modify.request.UpdateModify;
import org.apache.jena.update.Update;
import org.apache.jena.update.UpdateRequest;

/**
 * Warns of functions that do not exist, and of predicates that only look like Cairn's. SPARQL makes
 * neither an error: the call has no value, and the pattern no match.
 */
public final class UnknownNames {
  private static final int MOST_WARNINGS = 5;
  private static final int LONGEST_NAME = 40;
  private static final List<String> NAMESPACES =
      List.of("urn:cairn:", "http://jena.apache.org/text#");
  private static final List<String> PREDICATES =
      List.of(
          ConceptQuery.MATCHES.getURI(),
          ConceptQuery.SEARCH.getURI(),
          ConceptQuery.CALLED.getURI(),
          SearchFunction.TEXT_QUERY);
  private static final Pattern JENA_LIBRARY =
      Pattern.compile("http://jena\\.(apache\\.org|hpl\\.hp\\.com)/ARQ/function#\\w+");
  private static final List<String> BUILT_IN =
      Splitter.onPattern("\\s+")
          .omitEmptyStrings()
          .splitToList(
              """
              STR LANG LANGMATCHES DATATYPE BOUND IRI BNODE RAND ABS CEIL FLOOR ROUND CONCAT SUBSTR
              STRLEN REPLACE UCASE LCASE ENCODE_FOR_URI CONTAINS STRSTARTS STRENDS STRBEFORE STRAFTER
              YEAR MONTH DAY HOURS MINUTES SECONDS TIMEZONE TZ NOW UUID STRUUID MD5 SHA1 SHA256 SHA384
              SHA512 COALESCE IF STRLANG STRDT sameTerm isIRI isBlank isLiteral isNumeric REGEX
              """);

  private UnknownNames() {}

  public static List<String> in(Query query) {
    return in(new QueryNames(List.of(query)), query.getPrefixMapping(), predicate -> false);
  }

  public static List<String> in(UpdateRequest request) {
    List<Object> patterns = new ArrayList<>();
    for (Update operation : request) {
      if (operation instanceof UpdateModify modify) {
        patterns.add(modify.getWherePattern());
      } else if (operation instanceof UpdateDeleteWhere delete) {
        patterns.addAll(delete.getQuads());
      }
    }
    return patterns.isEmpty()
        ? List.of()
        : in(new QueryNames(patterns), request.getPrefixMapping(), predicate -> false);
  }

  /** Takes the test of whether the data has a predicate, which may then have any name. */
  static List<String> in(QueryNames names, PrefixMapping declared, Predicate<Node> stored) {
    Stream<String> predicates =
        names.uses.stream()
            .map(QueryNames.Use::predicate)
            .filter(predicate -> isReserved(predicate) && !PREDICATES.contains(predicate.getURI()))
            .distinct()
            .filter(stored.negate())
            .map(
                predicate ->
                    "there is no predicate "
                        + spell(predicate.getURI(), declared)
                        + "; the nearest is "
                        + spell(nearest(predicate.getURI(), PREDICATES.stream()), declared));
    Stream<String> functions =
        names.functions.stream()
            .filter(iri -> !isFunction(iri))
            .map(iri -> noFunction(iri, declared));
    return Stream.concat(predicates, functions).limit(MOST_WARNINGS).toList();
  }

  /** Tells whether a predicate is in a namespace of searches, rather than of data. */
  static boolean isReserved(Node predicate) {
    return NAMESPACES.stream().anyMatch(predicate.getURI()::startsWith);
  }

  private static boolean isFunction(String iri) {
    // Jena loads its own functions by name. A registry that is thrown away keeps that to this call.
    return FunctionRegistry.get().isRegistered(iri)
        || (JENA_LIBRARY.matcher(iri).matches() && new FunctionRegistry().get(iri) != null);
  }

  private static String noFunction(String iri, PrefixMapping declared) {
    String name = spell(iri, declared);
    if (PREDICATES.contains(iri)) {
      return "%s is a predicate, not a function: write ?x %s \"words\"".formatted(name, name);
    }
    String namespace = iri.substring(0, iri.length() - local(iri).length());
    Stream<String> neighbours =
        Streams.stream(FunctionRegistry.get().keys())
            .filter(known -> known.startsWith(namespace))
            .sorted();
    String nearest = nearest(iri, Stream.concat(neighbours, BUILT_IN.stream()));
    return "there is no function "
        + name
        + ", so its calls have no value"
        + (distance(iri, nearest) > Math.max(1, local(iri).length() / 3)
            ? ""
            : "; the nearest is "
                + (BUILT_IN.contains(nearest) ? nearest : spell(nearest, declared)));
  }

  static String spell(String iri, PrefixMapping declared) {
    return Prefixes.spell(NodeFactory.createURI(iri), Prefixes.with(declared.getNsPrefixMap()));
  }

  private static String nearest(String iri, Stream<String> known) {
    return known.min(Comparator.comparingInt(name -> distance(iri, name))).orElseThrow();
  }

  private static String local(String iri) {
    return iri.substring(CharMatcher.anyOf(":/#").lastIndexIn(iri) + 1);
  }

  /** Counts the letters to add, drop or change between two local names, whatever their case. */
  private static int distance(String one, String other) {
    String from = Ascii.truncate(local(one), LONGEST_NAME, "").toLowerCase(Locale.ROOT);
    String to = local(other).toLowerCase(Locale.ROOT);
    int[] costs = IntStream.rangeClosed(0, to.length()).toArray();
    for (int i = 0; i < from.length(); i++) {
      int diagonal = costs[0]++;
      for (int j = 0; j < to.length(); j++) {
        int changed = diagonal + (from.charAt(i) == to.charAt(j) ? 0 : 1);
        diagonal = costs[j + 1];
        costs[j + 1] = Math.min(changed, 1 + Math.min(costs[j], diagonal));
      }
    }
    return costs[to.length()];
  }
}
