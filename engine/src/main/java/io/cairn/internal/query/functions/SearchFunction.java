package io.cairn.internal.query.functions;

import io.cairn.CairnException;
import io.cairn.internal.query.eval.ConceptTree;
import io.cairn.internal.query.eval.TreeEvaluator;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.algebra.op.OpPropFunc;
import org.apache.jena.sparql.pfunction.PropFuncArg;

/** The property functions that search the text of the index. The planner runs them itself. */
public final class SearchFunction {
  public static final String TEXT_QUERY = "http://jena.apache.org/text#query";

  private SearchFunction() {}

  /** Tells whether a predicate is one of these functions. */
  public static boolean isOne(Node predicate) {
    return predicate.isURI() && isOne(predicate.getURI());
  }

  public static boolean isOne(String iri) {
    return ConceptQuery.SEARCH.hasURI(iri)
        || ConceptQuery.CALLED.hasURI(iri)
        || iri.equals(TEXT_QUERY);
  }

  /** Tells whether a call is of {@code cairn:search}. */
  public static boolean isSearch(OpPropFunc call) {
    return call.getProperty().equals(ConceptQuery.SEARCH);
  }

  /** Returns what a call of {@code cairn:search} asks for. */
  public static ConceptTree searched(OpPropFunc call) {
    return RankedLookup.concept(list(call.getObjectArgs()));
  }

  /**
   * Returns the subject list of a call: the individual, and then its score and whatever else the
   * function gives.
   */
  public static List<Node> places(OpPropFunc call) {
    List<Node> places = list(call.getSubjectArgs());
    boolean isText = call.getProperty().hasURI(TEXT_QUERY);
    int most = isText ? 5 : isSearch(call) ? 2 : 1;
    if (places.isEmpty() || places.size() > most) {
      throw misuse(
          "the subject list of %s takes 1 to %d terms"
              .formatted(
                  isText ? "text:query" : isSearch(call) ? "cairn:search" : "cairn:called", most));
    }
    return places;
  }

  /** Starts a call, given the values of its arguments. */
  public static SearchCall call(
      OpPropFunc call, List<Node> arguments, TreeEvaluator graph, Ranker ranker) {
    Lookup lookup;
    if (isSearch(call)) {
      lookup = new RankedLookup(graph, arguments, places(call).size(), ranker);
    } else {
      lookup =
          call.getProperty().hasURI(TEXT_QUERY)
              ? new LiteralLookup(graph, arguments, ranker)
              : new NameLookup(graph, arguments);
    }
    return new SearchCall(lookup, graph.evaluation().reading());
  }

  static CairnException misuse(String message) {
    return new CairnException(CairnException.Kind.QUERY, message);
  }

  public static List<Node> list(PropFuncArg argument) {
    return argument.isList() ? argument.getArgList() : List.of(argument.getArg());
  }
}
