package io.cairn;

import static io.cairn.RandomRdf.iri;
import static org.apache.jena.graph.NodeFactory.createLiteralString;
import static org.apache.jena.graph.NodeFactory.createURI;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import io.cairn.internal.index.ontology.Role;
import io.cairn.internal.index.ontology.RuleCodec;
import io.cairn.internal.index.ontology.RuleSet;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Connections and paths on random graphs, against listing every path. */
class ConnectionsTest {
  private static final int ALL = 1_000_000;

  @TempDir Path folder;

  private static Set<Triple> change(Cairn cairn, Set<Triple> triples, Random random, int count) {
    try (Transaction transaction = cairn.begin()) {
      List<Triple> gone = triples.stream().filter(triple -> random.nextInt(6) == 0).toList();
      gone.forEach(t -> transaction.remove(t.getSubject(), t.getPredicate(), t.getObject()));
      gone.forEach(triples::remove);
      for (int i = 0; i < count; i++) {
        Node subject = iri("i" + random.nextInt(20));
        Triple t =
            random.nextInt(3) == 0
                ? Triple.create(
                    subject,
                    iri("note"),
                    createLiteralString(RandomRdf.WORDS.get(random.nextInt(4))))
                : Triple.create(
                    subject, iri("p" + random.nextInt(3)), iri("i" + random.nextInt(20)));
        transaction.add(subject, t.getPredicate(), t.getObject());
        triples.add(t);
      }
      transaction.commit();
    }
    return triples;
  }

  /** Gives p0 and note a superproperty, and makes p3 the inverse of p2 and the chain of p0, p2. */
  private static void setOntology(Cairn cairn) {
    Function<String, Role> role = name -> new Role(iri(name), false);
    Map<Node, Set<Role>> above = new HashMap<>();
    Stream.of("p1", "p3", "remark").forEach(name -> above.put(iri(name), Set.of(role.apply(name))));
    above.put(iri("p0"), Set.of(role.apply("p0"), role.apply("p1")));
    above.put(iri("p2"), Set.of(role.apply("p2"), new Role(iri("p3"), true)));
    above.put(iri("note"), Set.of(role.apply("note"), role.apply("remark")));
    above.put(iri("wrote"), Set.of(role.apply("wrote"), role.apply("p1")));
    var chain = new RuleSet.ChainRule(iri("p3"), List.of(role.apply("p0"), role.apply("p2")));
    RuleSet rules =
        new RuleSet(
            Map.of(),
            above,
            List.of(),
            List.of(chain),
            List.of(),
            Set.of(),
            true,
            List.of(),
            Map.of());
    try (Transaction transaction = cairn.begin()) {
      transaction.setOntology(Ontology.fromBytes(RuleCodec.encode(rules)));
      transaction.commit();
    }
  }

  /** Returns some statements with what that ontology entails from them. */
  private static Set<Triple> closure(Set<Triple> asserted) {
    Set<Triple> all = new LinkedHashSet<>(asserted);
    for (Triple t : asserted) {
      if (t.getPredicate().equals(iri("note"))) {
        all.add(Triple.create(t.getSubject(), iri("remark"), t.getObject()));
      } else if (t.getPredicate().equals(iri("p2"))) {
        all.add(Triple.create(t.getObject(), iri("p3"), t.getSubject()));
      } else if (t.getPredicate().equals(iri("p0"))) {
        all.add(Triple.create(t.getSubject(), iri("p1"), t.getObject()));
        asserted.stream()
            .filter(next -> next.getSubject().equals(t.getObject()))
            .filter(next -> next.getPredicate().equals(iri("p2")))
            .forEach(next -> all.add(Triple.create(t.getSubject(), iri("p3"), next.getObject())));
      }
    }
    return all;
  }

  @ParameterizedTest
  @CsvSource({"0, false", "1, false", "2, false", "3, true"})
  void connectionsAreTheCheapest(int seed, boolean infers) {
    Random random = new Random(seed);
    Set<Triple> triples = new LinkedHashSet<>();
    int answered = 0;
    try (Cairn cairn = Cairn.open(folder, 4)) {
      if (infers) {
        setOntology(cairn);
      }
      for (int round = 0; round < 3; round++) {
        change(cairn, triples, random, round == 0 ? 36 : 8);
        Set<Triple> facts = infers ? closure(triples) : triples;
        ToLongFunction<Node> nodeCost =
            term ->
                Math.round(
                    250
                        * Math.log(
                            1.0 + Sets.filter(triples, t -> t.getObject().equals(term)).size()));
        try (Snapshot snapshot = cairn.snapshot()) {
          for (int i = 0; i < 30; i++) {
            String[] keywords =
                Stream.generate(
                        () ->
                            List.of(
                                    "i" + random.nextInt(20),
                                    "i" + random.nextInt(20),
                                    "red",
                                    "fox",
                                    "p1")
                                .get(random.nextInt(5)))
                    .limit(2 + random.nextInt(2))
                    .toArray(String[]::new);
            answered += check(snapshot, facts, nodeCost, keywords, 1 + random.nextInt(3));
          }
        }
      }
    }
    assertTrue(answered > 100, "answers: " + answered);
  }

  private static int check(
      Snapshot snapshot,
      Set<Triple> triples,
      ToLongFunction<Node> nodeCost,
      String[] keywords,
      int depth) {
    Map<Node, List<List<Way>>> byRoot = new HashMap<>();
    for (String keyword : keywords) {
      cheapestWays(snapshot, triples, nodeCost, keyword, depth)
          .forEach((root, ways) -> byRoot.computeIfAbsent(root, r -> new ArrayList<>()).add(ways));
    }
    byRoot.values().removeIf(ways -> ways.size() < keywords.length);
    ConnectionQuery query = ConnectionQuery.of(keywords).withDepth(depth);
    List<Connections.Answer> answers = snapshot.connect(query.withLimit(ALL)).answers();
    String context = List.of(keywords) + " within " + depth + ": " + answers;
    // The statement that shows a relation, or a lone individual, may add the one at its other end.
    long extra =
        Math.max(
            Collections.frequency(List.of(keywords), "p1"),
            Set.copyOf(List.of(keywords)).size() == 1 ? 1 : 0);
    BiPredicate<List<Way>, Set<Node>> isShown =
        (ways, shown) ->
            shown.containsAll(nodes(ways)) && shown.size() <= nodes(ways).size() + extra;
    Map<Set<Node>, Long> costs = new HashMap<>();
    for (Connections.Answer answer : answers) {
      assertTrue(triples.containsAll(answer.triples()), context);
      long cost = Math.round(1000 * (1 / answer.score() - 1));
      assertTrue(costs.values().stream().allMatch(earlier -> earlier <= cost), context);
      Set<Node> shown = new HashSet<>();
      answer.triples().forEach(t -> shown.addAll(List.of(t.getSubject(), t.getObject())));
      shown.removeIf(Node::isLiteral);
      assertTrue(
          byRoot.values().stream()
              .flatMap(ways -> Lists.cartesianProduct(ways).stream())
              .anyMatch(
                  ways ->
                      cost(ways, nodeCost) == cost
                          && isShown.test(ways, shown)
                          && Lists.transform(ways, way -> way.nodes.get(0))
                              .equals(answer.matches())),
          answer + " is no answer to " + context);
      assertTrue(extra > 0 || costs.keySet().stream().noneMatch(shown::containsAll), context);
      costs.putIfAbsent(shown, cost);
    }
    // Whichever of its equally cheap ways were taken, no root is left out.
    Predicate<List<Way>> isCovered =
        ways ->
            isDeadEnd(ways)
                || costs.entrySet().stream()
                    .anyMatch(
                        answer ->
                            answer.getValue() <= cost(ways, nodeCost)
                                && Sets.difference(answer.getKey(), nodes(ways)).size() <= extra);
    byRoot.forEach(
        (root, choices) ->
            assertTrue(
                Lists.cartesianProduct(choices).stream().anyMatch(isCovered),
                root + " is missing from " + context));
    assertEquals(
        answers.stream().limit(2).toList().toString(),
        snapshot.connect(query.withLimit(2)).answers().toString());
    return answers.size();
  }

  /** A path from a match. */
  private record Way(List<Node> nodes, long cost) {}

  private static long cost(List<Way> ways, ToLongFunction<Node> nodeCost) {
    boolean passed = ways.stream().allMatch(way -> way.nodes.size() > 1);
    return ways.stream().mapToLong(Way::cost).sum()
        + (passed ? nodeCost.applyAsLong(Iterables.getLast(ways.get(0).nodes)) : 0);
  }

  private static Set<Node> nodes(List<Way> ways) {
    return ways.stream().flatMap(way -> way.nodes.stream()).collect(Collectors.toSet());
  }

  private static boolean isDeadEnd(List<Way> ways) {
    return ways.stream().allMatch(way -> way.nodes.size() > 1)
        && ways.stream().map(way -> way.nodes.get(way.nodes.size() - 2)).distinct().count() == 1;
  }

  private static Map<Node, List<Way>> cheapestWays(
      Snapshot snapshot,
      Set<Triple> triples,
      ToLongFunction<Node> nodeCost,
      String keyword,
      int depth) {
    Set<Way> ways = new HashSet<>();
    for (Hit hit : snapshot.search(Search.of(keyword).withLimit(ALL)).hits()) {
      ways.add(
          new Way(
              List.of(hit.term()),
              Math.round(1000 * (1 - hit.score())) + (keyword.startsWith("i") ? 0 : 1500)));
    }
    for (Triple t : triples) {
      if (t.getPredicate().equals(iri(keyword))) {
        ways.addAll(
            List.of(new Way(List.of(t.getSubject()), 1500), new Way(List.of(t.getObject()), 1500)));
      }
    }
    for (int step = 0; step < depth; step++) {
      for (Way way : List.copyOf(ways)) {
        Node last = Iterables.getLast(way.nodes);
        for (Triple t : triples) {
          Node next =
              t.getSubject().equals(last)
                  ? t.getObject()
                  : t.getObject().equals(last) ? t.getSubject() : last;
          if (!next.isLiteral() && !way.nodes.contains(next)) {
            ways.add(
                new Way(
                    Stream.concat(way.nodes.stream(), Stream.of(next)).toList(),
                    way.cost + 1000 + (way.nodes.size() > 1 ? nodeCost.applyAsLong(last) : 0)));
          }
        }
      }
    }
    Map<Node, List<Way>> cheapest =
        ways.stream().collect(Collectors.groupingBy(way -> Iterables.getLast(way.nodes)));
    cheapest.replaceAll(
        (root, all) ->
            all.stream()
                .filter(way -> all.stream().allMatch(other -> way.cost <= other.cost))
                .toList());
    return cheapest;
  }

  @ParameterizedTest
  @CsvSource({"1, false", "3, false", "20, false", "1, true", "3, true"})
  void pathsAreAllFound(int depth, boolean infers) {
    Random random = new Random(depth);
    try (Cairn cairn = Cairn.open(folder, 4)) {
      if (infers) {
        setOntology(cairn);
      }
      Set<Triple> asserted =
          change(cairn, change(cairn, new LinkedHashSet<>(), random, 30), random, 10);
      Set<Triple> triples = infers ? closure(asserted) : asserted;
      Set<List<Triple>> all = new HashSet<>();
      triples.stream()
          .filter(t -> !t.getSubject().equals(t.getObject()))
          .forEach(t -> all.add(List.of(t)));
      for (int size = 0; size < all.size(); ) {
        size = all.size();
        for (List<Triple> path : List.copyOf(Sets.filter(all, some -> some.size() <= depth))) {
          triples.stream()
              .filter(
                  t ->
                      t.getSubject().equals(Iterables.getLast(path).getObject())
                          && !terms(path).contains(t.getObject()))
              .forEach(t -> all.add(Stream.concat(path.stream(), Stream.of(t)).toList()));
        }
      }
      Set<List<Triple>> tails =
          all.stream().map(path -> path.subList(1, path.size())).collect(Collectors.toSet());
      Set<List<Triple>> heads =
          all.stream().map(path -> path.subList(0, path.size() - 1)).collect(Collectors.toSet());
      Set<List<Triple>> started =
          Sets.filter(
              all, path -> path.size() == depth || (path.size() < depth && !tails.contains(path)));
      Set<List<Triple>> full =
          Sets.filter(started, path -> path.size() == depth || !heads.contains(path));
      try (Snapshot snapshot = cairn.snapshot()) {
        BiConsumer<PathQuery, Set<List<Triple>>> check =
            (query, expected) -> {
              PathResults found = snapshot.paths(query.withDepth(depth).withLimit(ALL));
              assertEquals(expected, Set.copyOf(found.paths()));
              assertEquals(expected.size(), found.total());
              assertEquals(
                  expected.stream()
                      .collect(
                          Collectors.groupingBy(
                              path -> Lists.transform(path, Triple::getPredicate),
                              Collectors.counting())),
                  found.templates());
            };
        check.accept(PathQuery.all(), full);
        for (String word : List.of("red", "i1", "i2", "p0", "p3")) {
          Node term = word.equals("red") ? createLiteralString(word) : iri(word);
          // The hierarchy is among the inferred statements.
          Set<List<Triple>> schema =
              infers && word.equals("p0")
                  ? Set.of(List.of(Triple.create(term, RDFS.Nodes.subPropertyOf, iri("p1"))))
                  : Set.of();
          check.accept(
              PathQuery.through(term),
              Sets.union(schema, Sets.filter(full, path -> terms(path).contains(term))));
          check.accept(
              PathQuery.endingAt(Text.words(word)),
              Sets.filter(
                  started,
                  path ->
                      List.of(
                              Iterables.getLast(path).getObject(),
                              Iterables.getLast(path).getPredicate())
                          .contains(term)));
        }
        for (List<Triple> given : Iterables.limit(full, 5)) {
          check.accept(
              PathQuery.crossing(given),
              Sets.filter(
                  full,
                  path -> !path.equals(given) && !Collections.disjoint(terms(path), terms(given))));
        }
        assertEquals(
            all.stream().anyMatch(path -> path.size() > depth),
            snapshot.paths(PathQuery.all().withDepth(depth)).boundsHit().contains(Bound.DEPTH));
      }
    }
  }

  private static Set<Node> terms(List<Triple> path) {
    return path.stream()
        .flatMap(t -> Stream.of(t.getSubject(), t.getObject()))
        .collect(Collectors.toSet());
  }

  @Test
  void aHubConnectsLessUnderAnyOfItsNames() {
    try (Cairn cairn = Cairn.open(folder)) {
      setOntology(cairn);
      cairn.update(
          """
          PREFIX : <http://example.org/>
          INSERT DATA {
            :jaws :wrote :studio, :zed . :duel :wrote :studio, :zed . :alias owl:sameAs :studio .
            :x :wrote :studio . :y :wrote :studio . :z :wrote :studio
          }
          """);
      try (Snapshot snapshot = cairn.snapshot()) {
        List<Connections.Answer> answers =
            snapshot.connect(ConnectionQuery.of("jaws", "duel")).answers();
        assertEquals(2, answers.size(), answers.toString());
        assertEquals(
            List.of(
                Triple.create(iri("jaws"), iri("wrote"), iri("zed")),
                Triple.create(iri("duel"), iri("wrote"), iri("zed"))),
            answers.get(0).triples());
        assertEquals(
            List.of(
                Triple.create(iri("jaws"), iri("wrote"), iri("studio")),
                Triple.create(iri("duel"), iri("wrote"), iri("studio"))),
            answers.get(1).triples());
        assertTrue(answers.get(0).score() > answers.get(1).score());
      }
    }
  }

  @Test
  void ofNamesakesTheBestKnownIsConnected() {
    try (Cairn cairn = Cairn.open(folder)) {
      cairn.update(
          "PREFIX : <http://example.org/> INSERT DATA { :mail :p :Al_Roe, :Bo_Roe . :x :p :Bo_Roe }");
      try (Snapshot snapshot = cairn.snapshot()) {
        assertEquals(
            List.of(iri("mail"), iri("Bo_Roe")),
            snapshot.connect(ConnectionQuery.of("mail", "roe")).answers().get(0).matches());
      }
    }
  }

  @Test
  void boundsAreReported() {
    try (Cairn cairn = Cairn.open(folder)) {
      cairn.update(
          "PREFIX : <urn:x:> INSERT DATA { :ann :p :b . :b :p :c . :c :p :d . :d :p :eve . :ann a :Person . :eve a :Person }");
      try (Snapshot snapshot = cairn.snapshot()) {
        ConnectionQuery query = ConnectionQuery.of("ann", "eve");
        assertEquals(4, snapshot.connect(query).answers().get(0).triples().size());
        assertEquals(Set.of(), snapshot.connect(query.withDepth(9)).boundsHit());
        assertEquals(Set.of(Bound.DEPTH), snapshot.connect(query.withDepth(1)).boundsHit());
        assertEquals(Set.of(), snapshot.connect(query.withDepth(2).withLimit(1)).boundsHit());
        assertEquals(Set.of(Bound.WORK), snapshot.connect(query.withWork(3)).boundsHit());
        assertEquals(Set.of(Bound.WORK), snapshot.paths(PathQuery.all().withWork(3)).boundsHit());
        assertEquals(
            List.of(Text.parse("zed")),
            snapshot.connect(ConnectionQuery.of("ann", "zed")).unmatched());
        assertEquals(
            List.of(
                Triple.create(createURI("urn:x:ann"), RDF.Nodes.type, createURI("urn:x:Person"))),
            snapshot.connect(ConnectionQuery.of("ann", "person")).answers().get(0).triples());
      }
    }
  }
}
