package io.cairn.bench.internal.generator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Multiset;
import com.google.common.collect.Sets;
import io.cairn.bench.internal.workload.Lubm;
import io.cairn.testing.PublicData;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;
import org.junit.jupiter.api.Test;

class GeneratorTest {
  private static final Graph UNIVERSITY = graph(write(new Generator(0), 0, 1));

  private static String write(Generator generator, int from, int to) {
    try {
      var out = new ByteArrayOutputStream();
      long statements = generator.write(from, to, out);
      String text = out.toString(UTF_8);
      assertThat(text.lines().count()).isEqualTo(statements);
      return text;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Graph graph(String triples) {
    return RDFParser.fromString(triples, Lang.NTRIPLES).strict(true).toGraph();
  }

  private static Node ub(String name) {
    return NodeFactory.createURI(Lubm.NS + name);
  }

  private static List<Node> members(String concept, Node department) {
    return UNIVERSITY
        .find(null, RDF.Nodes.type, ub(concept))
        .mapWith(Triple::getSubject)
        .filterKeep(member -> member.getURI().startsWith(department.getURI()))
        .toList();
  }

  private static int count(Node subject, String relation, Node object) {
    return UNIVERSITY.find(subject, ub(relation), object).toList().size();
  }

  @Test
  void isRepeatableAndALaterRangeContinuesAnEarlierOne() {
    var generator = new Generator(7);
    String both = write(generator, 0, 2);
    String first = write(generator, 0, 1);
    String second = write(generator, 1, 2);
    assertThat(both.equals(first + second)).isTrue();
    assertThat(first.equals(write(new Generator(8), 0, 1))).isFalse();
    assertThat(
            Sets.intersection(
                ImmutableSet.copyOf(first.lines().toList()),
                ImmutableSet.copyOf(second.lines().toList())))
        .allMatch(line -> line.endsWith("#University> ."));
    assertThat(first.lines().distinct().count()).isEqualTo(first.lines().count());
    assertThat(write(generator, 3, 3)).isEmpty();
  }

  @Test
  void followsTheProfile() {
    List<Node> departments = members("Department", NodeFactory.createURI("http://www."));
    assertThat(departments).hasSizeBetween(15, 25);
    for (Node department : departments) {
      int faculty =
          checkFaculty(department, "FullProfessor", 7, 10, 15, 20)
              + checkFaculty(department, "AssociateProfessor", 10, 14, 10, 18)
              + checkFaculty(department, "AssistantProfessor", 8, 11, 5, 10)
              + checkFaculty(department, "Lecturer", 5, 7, 0, 5);
      assertThat(members("ResearchGroup", department)).hasSizeBetween(10, 20);
      assertThat(count(null, "headOf", department)).isOne();

      List<Node> undergraduates = members("UndergraduateStudent", department);
      assertThat(undergraduates).hasSizeBetween(8 * faculty, 14 * faculty);
      undergraduates.forEach(s -> assertThat(count(s, "takesCourse", null)).isBetween(2, 4));
      assertThat(
              undergraduates.stream()
                  .mapToInt(s -> count(s, "advisor", null))
                  .average()
                  .orElseThrow())
          .isCloseTo(0.2, within(0.08));

      List<Node> graduates = members("GraduateStudent", department);
      int size = graduates.size();
      assertThat(size).isBetween(3 * faculty, 4 * faculty);
      for (Node student : graduates) {
        assertThat(count(student, "takesCourse", null)).isBetween(1, 3);
        assertThat(count(student, "advisor", null)).isOne();
        assertThat(count(null, "publicationAuthor", student)).isBetween(0, 5);
      }
      assertThat(members("TeachingAssistant", department)).hasSizeBetween(size / 5, size / 4);
      assertThat(members("ResearchAssistant", department)).hasSizeBetween(size / 4, size / 3);
    }
  }

  private static int checkFaculty(
      Node department, String rank, int fewest, int most, int fewestPapers, int mostPapers) {
    List<Node> members = members(rank, department);
    assertThat(members).hasSizeBetween(fewest, most);
    for (Node member : members) {
      assertThat(count(null, "publicationAuthor", member)).isBetween(fewestPapers, mostPapers);
      assertThat(count(member, "teacherOf", null)).isBetween(2, 4);
    }
    return members.size();
  }

  @Test
  void statementsHaveTheOfficialShapesInTheOfficialProportions() {
    Multiset<String> official =
        shapes(RDFParser.source(PublicData.file("lubm/lubm-1.nt.gz").toUri().toString()).toGraph());
    Multiset<String> ours = shapes(UNIVERSITY);
    assertThat(ours.elementSet()).hasSameElementsAs(official.elementSet());
    for (String shape : official.elementSet()) {
      double share = (double) official.count(shape) / official.size();
      if (share > 0.01) {
        assertThat((double) ours.count(shape) / ours.size())
            .as(shape)
            .isCloseTo(share, within(share / 7));
      }
    }
  }

  /** Counts statements with their digits left out. */
  private static Multiset<String> shapes(Graph graph) {
    return graph.stream()
        .filter(triple -> triple.getSubject().getURI().startsWith("http://www."))
        .map(triple -> CharMatcher.inRange('0', '9').removeFrom(triple.toString()))
        .collect(Collectors.toCollection(HashMultiset::create));
  }

  @Test
  void textIsZipfDistributedAndChangesNothingElse() {
    var text = new ZipfText(50_000, 12);
    Map<Boolean, List<String>> lines =
        write(new Generator(0, text), 0, 1)
            .lines()
            .collect(Collectors.partitioningBy(line -> line.contains(RDFS.comment.getURI())));
    assertThat(lines.get(false).equals(write(new Generator(0), 0, 1).lines().toList())).isTrue();

    List<List<String>> texts =
        graph(String.join("\n", lines.get(true))).stream()
            .map(triple -> Splitter.on(' ').splitToList(triple.getObject().getLiteralLexicalForm()))
            .toList();
    assertThat(texts.size()).isEqualTo(count(null, "name", null));
    for (int rank : new int[] {1, 2, 10, 100}) {
      double expected = text.selectivity(rank) * texts.size();
      assertThat((double) texts.stream().filter(words -> words.contains(text.word(rank))).count())
          .isCloseTo(expected, within(4 * Math.sqrt(expected)));
    }
    assertThat(text.selectivity(1000) / text.selectivity(10_000)).isCloseTo(10, within(0.1));
    assertThat(IntStream.rangeClosed(1, 50_000).mapToObj(text::word).distinct().count())
        .isEqualTo(50_000);
  }
}
