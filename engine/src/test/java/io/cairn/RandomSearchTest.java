package io.cairn;

import static io.cairn.RandomRdf.iri;
import static org.apache.jena.graph.NodeFactory.createLiteralString;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.Sets;
import io.cairn.internal.index.ontology.Condition;
import io.cairn.internal.index.ontology.Role;
import io.cairn.internal.index.ontology.RuleCodec;
import io.cairn.internal.index.ontology.RuleSet;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.vocabulary.RDF;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random concepts against {@link BruteForce}, on an index that is updated between them. */
class RandomSearchTest {
  private static final int ALL = 10_000;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void membersScoresAndFacets(int seed) {
    Random random = new Random(seed);
    boolean graphs = seed % 2 == 1;
    boolean infers = seed == 2;
    RandomRdf rdf = new RandomRdf(random, 40, graphs);
    Set<Quad> quads = new LinkedHashSet<>();
    try (Cairn cairn = Cairn.open(folder.resolve("updated"), 4)) {
      for (int round = 0; round < 3; round++) {
        update(cairn, quads, random, rdf, round == 0 ? 150 : 25, infers);
        boolean union = round != 1;
        try (Snapshot snapshot = cairn.snapshot().withUnion(union)) {
          BruteForce data =
              new BruteForce(
                  quads,
                  graph -> union || Quad.isDefaultGraph(graph),
                  infers ? closure(snapshot) : Set.of());
          for (int i = 0; i < 28; i++) {
            BruteForce.Case query = BruteForce.random(random, rdf, i % 4, graphs);
            checkRanking(snapshot, query.concept(), query.members().apply(data));
            checkFacets(snapshot, query, data, rdf.relation());
          }
        }
      }
      if (!infers) {
        checkAgainstFreshLoad(cairn, quads, random, rdf);
      }
    }
  }

  private static void update(
      Cairn cairn, Set<Quad> quads, Random random, RandomRdf rdf, int count, boolean infers) {
    try (Transaction transaction = cairn.begin()) {
      List<Quad> gone = quads.stream().filter(quad -> random.nextInt(12) == 0).toList();
      gone.forEach(transaction::remove);
      gone.forEach(quads::remove);
      List<Quad> added = new ArrayList<>();
      for (int i = 0; i < count; i++) {
        added.add(rdf.statement());
        // One individual has enough literals for pages.
        added.add(
            Quad.create(
                rdf.graph(),
                iri("i3"),
                iri("p3"),
                createLiteralString("owl " + random.nextInt(ALL))));
        if (i % 2 == 0) {
          Node property = random.nextBoolean() ? BruteForce.LABEL : iri("p3");
          added.add(
              Quad.create(rdf.graph(), rdf.individual(), property, BruteForce.literal(random)));
        }
      }
      added.removeIf(
          quad ->
              quad.getObject().isLiteral() && quad.getObject().getLiteralLanguage().equals("fr"));
      added.forEach(transaction::add);
      quads.addAll(added);
      if (infers) {
        transaction.setOntology(hierarchy());
      }
      transaction.commit();
    }
  }

  private static Ontology hierarchy() {
    Role p0 = new Role(iri("p0"), false);
    Role p1 = new Role(iri("p1"), false);
    return Ontology.fromBytes(
        RuleCodec.encode(
            new RuleSet(
                Map.of(iri("C0"), Set.of(iri("C0"), iri("C1")), iri("C1"), Set.of(iri("C1"))),
                Map.of(iri("p0"), Set.of(p0, p1), iri("p1"), Set.of(p1)),
                List.of(new RuleSet.ConceptRule(iri("C2"), new Condition.Any(p0))),
                List.of(),
                List.of(),
                Set.of(),
                false,
                List.of(),
                Map.of())));
  }

  private static Set<Triple> closure(Snapshot snapshot) {
    try (QueryExec all = snapshot.query("CONSTRUCT WHERE { ?s ?p ?o }")) {
      return all.construct().find().toSet();
    }
  }

  private static void checkRanking(Snapshot snapshot, Concept concept, Map<Node, Double> expected) {
    String sparql = concept.toSparql();
    List<Hit> hits = snapshot.search(Search.of(concept).withLimit(ALL)).hits();
    assertEquals(
        expected.keySet(), hits.stream().map(Hit::term).collect(Collectors.toSet()), sparql);
    for (int i = 0; i < hits.size(); i++) {
      Hit hit = hits.get(i);
      assertEquals(expected.get(hit.term()), hit.score(), 1e-9, hit + " of " + sparql);
      assertTrue(i == 0 || hits.get(i - 1).score() >= hit.score(), sparql);
    }
    Results page =
        snapshot.search(Search.of(concept).withOffset(2).withLimit(3).withExplanations(true));
    assertEquals(hits.size(), page.total());
    assertEquals(hits.stream().skip(2).limit(3).toList().toString(), page.hits().toString());
    for (Hit hit : page.hits()) {
      assertTrue(
          hit.explanation().startsWith(String.format(Locale.ROOT, "%.4f", hit.score())),
          hit.explanation());
    }
    try (QueryExec execution = snapshot.query(sparql)) {
      assertEquals(
          expected.keySet(),
          execution.select().stream().map(row -> row.get("x")).collect(Collectors.toSet()),
          sparql);
    }
  }

  private static void checkFacets(
      Snapshot snapshot, BruteForce.Case query, BruteForce data, Node relation) {
    Map<Facet, SetMultimap<Node, Node>> expected = new LinkedHashMap<>();
    Set<Node> members = query.members().apply(data).keySet();
    Function<Facet, SetMultimap<Node, Node>> of =
        facet -> expected.computeIfAbsent(facet, unused -> HashMultimap.create());
    for (Triple t : data.facts) {
      boolean isType = t.getPredicate().equals(RDF.Nodes.type);
      of.apply(isType ? Facet.concepts() : Facet.outgoing())
          .put(isType ? t.getObject() : t.getPredicate(), t.getSubject());
      if (!isType) {
        of.apply(Facet.incoming()).put(t.getPredicate(), t.getObject());
      }
      if (t.getPredicate().equals(relation)) {
        of.apply(Facet.objectsOf(relation)).put(t.getObject(), t.getSubject());
        of.apply(Facet.subjectsOf(relation)).put(t.getSubject(), t.getObject());
      }
    }
    for (Node graph : List.of(iri("g0"), iri("g1"), iri("g2"))) {
      BruteForce alone = data.within(graph);
      of.apply(Facet.graphs())
          .putAll(
              graph, Sets.intersection(query.members().apply(alone).keySet(), alone.individuals()));
    }
    Results results =
        snapshot.search(
            Search.of(query.concept())
                .withLimit(0)
                .withFacets(ALL, expected.keySet().toArray(Facet[]::new)));
    expected.forEach(
        (facet, having) -> {
          having.values().retainAll(members);
          List<Facet.Count> counts = results.facet(facet);
          assertEquals(
              Maps.transformValues(having.asMap(), some -> (long) some.size()),
              counts.stream().collect(Collectors.toMap(Facet.Count::term, Facet.Count::count)),
              facet + " of " + query.concept());
          if (!counts.isEmpty() && !facet.equals(Facet.graphs())) {
            assertEquals(
                counts.get(0).count(),
                snapshot.count(facet.narrow(query.concept(), counts.get(0).term())));
          }
        });
  }

  private void checkAgainstFreshLoad(Cairn updated, Set<Quad> quads, Random random, RandomRdf rdf) {
    try (Cairn fresh = Cairn.open(folder.resolve("fresh"))) {
      try (Transaction transaction = fresh.begin()) {
        Lists.reverse(List.copyOf(quads)).forEach(transaction::add);
        transaction.commit();
      }
      try (Snapshot one = updated.snapshot().withUnion(true);
          Snapshot other = fresh.snapshot().withUnion(true)) {
        for (int i = 0; i < 15; i++) {
          Concept concept = BruteForce.random(random, rdf, i % 3, true).concept();
          ConnectionQuery link =
              ConnectionQuery.of(rdf.word(), "i" + random.nextInt(40), "p" + i % 4);
          Function<Snapshot, String> answers =
              snapshot -> {
                Results results =
                    snapshot.search(
                        Search.of(concept).withLinkPrior(true).withFacets(3, Facet.outgoing()));
                return List.of(
                        results.hits(),
                        results.close(),
                        Lists.transform(results.close(), Hit::reason),
                        results.didYouMean(),
                        Lists.transform(results.hits(), Hit::snippet),
                        results.facet(Facet.outgoing()),
                        snapshot.suggest("i", concept, 5),
                        snapshot.connect(link).answers())
                    .toString();
              };
          assertEquals(answers.apply(other), answers.apply(one));
        }
      }
    }
  }
}
