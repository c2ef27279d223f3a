package io.cairn.app.server;

import com.google.common.collect.ImmutableMap;
import io.cairn.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.sparql.core.BasicPattern;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.syntax.ElementTriplesBlock;
import org.apache.jena.sparql.syntax.syntaxtransform.QueryTransformOps;
import org.jspecify.annotations.Nullable;

/** An individual's links in and out, by relation, as JSON. A hub's come a page at a time. */
final class EntityApi {
  private static final Var SUBJECT = Var.alloc("s");
  private static final Var RELATION = Var.alloc("p");
  private static final Var OBJECT = Var.alloc("o");
  private static final String RELATIONS =
      "SELECT ?p (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?p ORDER BY ?p";

  private record Links(
      String term, String label, long count, boolean inferred, List<JsonTerms.Labelled> values) {}

  private final Snapshot snapshot;
  private final Node entity;
  private final @Nullable String onlyRelation;
  private final int offset;
  private final int limit;

  private EntityApi(Snapshot snapshot, Exchange exchange) {
    this.snapshot = snapshot;
    this.entity = JsonTerms.parse(exchange.required("iri"));
    this.onlyRelation = exchange.parameter("relation");
    this.offset = exchange.number("offset", 0, Integer.MAX_VALUE);
    this.limit = exchange.number("limit", 20, SearchApi.MOST_RESULTS);
  }

  static Object entity(Snapshot snapshot, Exchange exchange) {
    EntityApi api = new EntityApi(snapshot, exchange);
    List<Links> outgoing = api.links(SUBJECT, OBJECT);
    List<Links> incoming = api.links(OBJECT, SUBJECT);
    if (outgoing.isEmpty() && incoming.isEmpty()) {
      throw new HttpError(404, "the index says nothing about " + JsonTerms.spell(api.entity));
    }
    return ImmutableMap.of(
        "iri",
        JsonTerms.spell(api.entity),
        "label",
        snapshot.label(api.entity),
        "outgoing",
        outgoing,
        "incoming",
        incoming);
  }

  private List<Links> links(Var near, Var far) {
    List<Links> links = new ArrayList<>();
    for (Binding row :
        select(
            QueryTransformOps.replaceVars(QueryFactory.create(RELATIONS), Map.of(near, entity)))) {
      Node relation = row.get(RELATION);
      if (onlyRelation == null || onlyRelation.equals(JsonTerms.spell(relation))) {
        long count = Long.parseLong(row.get("n").getLiteralLexicalForm());
        Triple pattern =
            near.equals(SUBJECT)
                ? Triple.create(entity, relation, far)
                : Triple.create(far, relation, entity);
        boolean inferred = isInferred(pattern);
        links.add(
            new Links(
                JsonTerms.spell(relation),
                snapshot.label(relation),
                count,
                inferred,
                values(pattern, far)));
      }
    }
    return links;
  }

  private boolean isInferred(Triple pattern) {
    try (Stream<Quad> asserted =
        snapshot.statements(
            Node.ANY, pattern.getSubject(), pattern.getPredicate(), pattern.getObject())) {
      return !asserted.iterator().hasNext();
    }
  }

  private List<JsonTerms.Labelled> values(Triple pattern, Var far) {
    Query query = new Query();
    query.setQuerySelectType();
    query.addResultVar(far);
    query.setQueryPattern(new ElementTriplesBlock(BasicPattern.wrap(List.of(pattern))));
    query.setOffset(offset);
    query.setLimit(limit);
    return select(query).stream().map(row -> JsonTerms.labelled(snapshot, row.get(far))).toList();
  }

  private List<Binding> select(Query query) {
    try (QueryExec execution = snapshot.query(query)) {
      return execution.select().stream().toList();
    }
  }
}
