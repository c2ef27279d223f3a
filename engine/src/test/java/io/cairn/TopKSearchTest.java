package io.cairn;

import static io.cairn.RandomRdf.iri;
import static org.apache.jena.graph.NodeFactory.createLiteralLang;
import static org.apache.jena.graph.NodeFactory.createLiteralString;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import io.cairn.internal.index.ontology.RuleCodec;
import io.cairn.internal.index.ontology.RuleSet;
import io.cairn.testing.Thorough;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.vocabulary.OWL;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random searches on an index that is large enough for a ranking to skip most of it. A short page
 * must be a part of the ranking in which nothing is skipped, whatever the history of the index.
 */
class TopKSearchTest {
  private static final int INDIVIDUALS = 9000;
  private static final int ALL = 2 * INDIVIDUALS;
  private static final Node ABOUT = iri("about");
  private static final Node NOTE = iri("note");
  private static final Node SEES = iri("sees");
  private static final Node LABEL =
      NodeFactory.createURI("http://www.w3.org/2008/05/skos-xl#altLabel");
  private static final Ontology MERGING =
      Ontology.fromBytes(
          RuleCodec.encode(
              new RuleSet(
                  Map.of(), Map.of(), List.of(), List.of(), List.of(), Set.of(), true, List.of(),
                  Map.of())));

  @TempDir Path folder;
  private Random random;

  /**
   * Whether some individuals have the text of others, as their labels or since they are the same.
   */
  private boolean inherits;

  static IntStream seeds() {
    return IntStream.range(0, Thorough.seeds(2, 30));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aPageIsAPartOfTheWholeRanking(int seed) {
    random = new Random(seed);
    inherits = seed % 3 == 1;
    Ranking ranking =
        seed % 2 == 1
            ? Ranking.standard()
                .withWeight(ABOUT, 0.3)
                .withWeight(SEES, 2)
                .withWeight(NOTE, 4)
                .withName(NOTE, true)
            : Ranking.standard();
    try (Cairn updated = Cairn.open(folder.resolve("updated"));
        Cairn fresh = Cairn.open(folder.resolve("fresh"))) {
      List<Quad> held = new ArrayList<>();
      for (int size : List.of(INDIVIDUALS, 600, 40)) {
        try (Transaction transaction = updated.begin()) {
          Collections.shuffle(held, random);
          List<Quad> gone = held.subList(0, Math.min(size, held.size()));
          gone.forEach(transaction::remove);
          held.removeAll(Set.copyOf(gone));
          IntStream.range(0, size)
              .forEach(i -> describe(size == INDIVIDUALS ? iri("i" + i) : individual(), held));
          held.forEach(transaction::add);
          // A language comes and goes.
          Quad french = Sample.inDefault(iri("i0"), ABOUT, createLiteralLang("bonjour", "fr"));
          if (size == INDIVIDUALS) {
            transaction.add(french);
          } else {
            transaction.remove(french);
          }
          transaction.setRanking(size == INDIVIDUALS ? Ranking.standard() : ranking);
          transaction.commit();
        }
      }
      try (Transaction transaction = fresh.begin()) {
        held.forEach(transaction::add);
        transaction.setRanking(ranking);
        transaction.commit();
      }
      for (Cairn cairn : inherits ? List.of(updated, fresh) : List.<Cairn>of()) {
        try (Transaction transaction = cairn.begin()) {
          transaction.setOntology(MERGING);
          transaction.commit();
        }
      }
      assertThat(updated.check().problems()).isEmpty();
      try (Snapshot one = updated.snapshot();
          Snapshot other = fresh.snapshot()) {
        for (int i = 0; i < 16; i++) {
          check(one, other);
        }
      }
    }
  }

  /**
   * Returns a word of few syllables. A few of them are very common, and many are one letter apart.
   */
  private String word() {
    int rank = (int) Math.pow(900, random.nextDouble());
    StringBuilder word = new StringBuilder();
    Integer.toString(rank, 6)
        .chars()
        .forEach(digit -> word.append("kmptvz".charAt(digit - '0')).append('o'));
    return word.append('x').toString();
  }

  private String words(int most) {
    return Stream.generate(this::word)
        .limit(1 + random.nextInt(most))
        .collect(Collectors.joining(" "));
  }

  private Node individual() {
    return iri("i" + random.nextInt(1 + random.nextInt(INDIVIDUALS)));
  }

  private void describe(Node subject, List<Quad> statements) {
    BiConsumer<Node, Node> add =
        (property, object) -> statements.add(Sample.inDefault(subject, property, object));
    add.accept(RDFS.Nodes.label, createLiteralString(words(2)));
    add.accept(
        random.nextInt(9) == 0 ? NOTE : ABOUT,
        createLiteralLang(words(16), random.nextInt(50) == 0 ? "de" : "en"));
    add.accept(
        RDF.Nodes.type, iri(List.of("mox", "mokox", "Thing", "Other").get(random.nextInt(4))));
    add.accept(SEES, individual());
    if (inherits && random.nextInt(4) == 0) {
      add.accept(
          random.nextInt(4) == 0 ? OWL.sameAs.asNode() : LABEL,
          iri("i" + random.nextInt(INDIVIDUALS)));
    }
    for (int i = random.nextInt(1000) == 0 ? 300 : 0; i > 0; i--) {
      add.accept(ABOUT, createLiteralString(words(4)));
    }
  }

  private void check(Snapshot updated, Snapshot fresh) {
    String exact =
        List.of("", "", "", "", " +" + word(), " -" + word(), " \"" + word() + " " + word() + '"')
            .get(random.nextInt(7));
    String loose = words(1 << random.nextInt(4));
    String typed =
        (exact
                + " "
                + List.of(
                        loose,
                        loose,
                        loose + "q",
                        loose.substring(0, loose.length() - 1),
                        loose + " mo*")
                    .get(random.nextInt(5)))
            .strip();
    Concept structure =
        List.of(
                Concept.anything(),
                Concept.type(iri("Thing")),
                Concept.subjectOf(SEES, Concept.matching(word())))
            .get(Math.max(0, random.nextInt(6) - 3));
    Concept words =
        Concept.matching(random.nextInt(5) == 0 ? Text.parseAny(typed) : Text.parse(typed));
    Concept concept = structure.equals(Concept.anything()) ? words : structure.and(words);
    Search search = Search.of(concept).withLinkPrior(random.nextInt(5) == 0);

    Results whole = fresh.search(search.withLimit(ALL));
    assertThat(Lists.transform(whole.hits(), Hit::term)).as(typed).hasSize((int) whole.total());
    assertThat(terms(whole.hits())).as(typed).isEqualTo(members(fresh, concept));
    Set<Node> allowed =
        members(
            fresh,
            exact.isEmpty() ? structure : structure.and(Concept.matching(Text.parse(exact))));
    assertThat(Sets.difference(terms(whole.close()), Sets.difference(allowed, terms(whole.hits()))))
        .as(typed)
        .isEmpty();
    assertThat(whole.close())
        .isSortedAccordingTo(Comparator.comparing(Hit::score).reversed())
        .noneMatch(hit -> hit.reason().isEmpty());

    List<String> ranking = lines(whole);
    int limit = 1 + random.nextInt(7);
    for (int offset : List.of(0, 25, Math.max(0, (int) whole.total() - 3))) {
      Results page =
          updated.search(search.withOffset(offset).withLimit(limit).withExplanations(true));
      assertThat(page.total()).as(typed).isEqualTo(whole.total());
      assertThat(lines(page))
          .as("%s from %s", concept, offset)
          .isEqualTo(ranking.stream().skip(offset).limit(limit).toList());
      for (Hit hit : Iterables.concat(page.hits(), page.close())) {
        assertThat(hit.score()).isBetween(0.0, 1.0);
        assertThat(Double.parseDouble(hit.explanation().substring(0, 6)))
            .as(hit.explanation())
            .isCloseTo(hit.score(), within(6e-5));
      }
    }
  }

  private static Set<Node> members(Snapshot snapshot, Concept concept) {
    try (Stream<Node> all = snapshot.find(concept)) {
      return all.collect(Collectors.toSet());
    }
  }

  private static Set<Node> terms(List<Hit> hits) {
    return hits.stream().map(Hit::term).collect(Collectors.toSet());
  }

  private static List<String> lines(Results results) {
    return Stream.concat(results.hits().stream(), results.close().stream())
        .map(hit -> hit + " " + hit.reason())
        .toList();
  }

  @Test
  void countsAndLengthsOfAnySizeAreBounded() {
    random = new Random(0);
    try (Cairn cairn = Cairn.open(folder)) {
      List<Quad> statements = new ArrayList<>();
      IntStream.range(0, 400).forEach(i -> describe(iri("i" + i), statements));
      statements.add(
          Sample.inDefault(iri("echo"), ABOUT, createLiteralString("mox ".repeat(5000))));
      statements.add(
          Sample.inDefault(
              iri("alias"), RDFS.Nodes.label, createLiteralString("mox " + "pox ".repeat(600))));
      try (Transaction transaction = cairn.begin()) {
        statements.forEach(transaction::add);
        transaction.commit();
      }
      try (Snapshot snapshot = cairn.snapshot()) {
        assertThat(lines(snapshot.search(Search.of("unheard Привет")))).isEmpty();
        for (String typed : List.of("mox", "pox", "mox pox unheard")) {
          assertThat(lines(snapshot.search(Search.of(typed).withLimit(40))))
              .isEqualTo(lines(snapshot.search(Search.of(typed).withLimit(ALL))).subList(0, 40));
        }
      }
    }
  }
}
