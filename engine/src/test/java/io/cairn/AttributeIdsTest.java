package io.cairn;

import static io.cairn.RandomRdf.iri;
import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.internal.facts.AssertedFacts;
import io.cairn.internal.facts.Attribute;
import io.cairn.internal.facts.LocalTerms;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.Scope;
import io.cairn.internal.facts.Terms;
import io.cairn.internal.index.scratch.Scratch;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.value.IdList;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.lucene.util.BytesRef;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The ids that queries read from the columns, against the statements that were committed. */
class AttributeIdsTest {
  private static final Node P = iri("p");
  private static final int SUBJECTS = 30;

  private final Random random = new Random(1);

  private Quad anyStatement() {
    int n = random.nextInt(40);
    Node value =
        switch (n % 4) {
          case 0 -> NodeFactory.createLiteralDT("" + n, XSDDatatype.XSDinteger);
          case 1 -> NodeFactory.createLiteralLang("word ".repeat(10 * n), "en");
          default -> NodeFactory.createLiteralString("v" + n);
        };
    Node graph = random.nextInt(3) > 0 ? Quad.defaultGraphIRI : iri("g" + random.nextInt(2));
    return Quad.create(graph, iri("s" + random.nextInt(1 + random.nextInt(SUBJECTS))), P, value);
  }

  @Test
  void idsNameEachLiteralInScopeOnce(@TempDir Path folder) {
    try (Model model = new Model(folder, 4)) {
      for (int size : new int[] {20, 200, 5, 60}) {
        model.commit(
            model.expected.stream().filter(old -> random.nextInt(4) == 0).toList(),
            Stream.generate(this::anyStatement).limit(size).toList());
        try (IndexView view = model.cairn.store().acquire();
            Scratch scratch = new Scratch(folder, 1 << 20)) {
          for (Node graph : List.of(Node.ANY, Quad.defaultGraphIRI, iri("g0"))) {
            compare(view, new LocalTerms(scratch), graph, model.expected);
          }
        }
      }
    }
  }

  private void compare(IndexView view, LocalTerms local, Node graph, Set<Quad> statements) {
    ReadContext reading = new ReadContext(view, () -> {});
    Attribute attribute =
        new AssertedFacts(reading, Scope.of(graph, reading.dictionary()))
            .attribute(reading.dictionary().number(P));
    Terms terms = new Terms(reading, local);
    // As a second thread of the query would have it.
    Terms others = new Terms(new ReadContext(view, () -> {}), local);
    for (int n : random.ints(3 * SUBJECTS, 0, SUBJECTS).toArray()) {
      Node subject = iri("s" + n);
      int number = reading.dictionary().number(subject);
      IdList ids = new IdList();
      attribute.ids(number, terms, ids);
      List<Node> found = new ArrayList<>();
      for (int i = 0; i < ids.size(); i++) {
        Node literal = others.node(ids.get(i));
        found.add(literal);
        assertThat(others.canonical(ids.get(i))).isEqualTo(terms.id(literal));
        BytesRef head = others.head(ids.get(i));
        assertThat(head.length).isLessThan(300);
        assertThat(TermCodec.language(BytesRef.deepCopyOf(head).bytes))
            .isEqualTo(literal.getLiteralLanguage());
        assertThat(attribute.holds(number, literal)).isTrue();
      }
      assertThat(found)
          .containsExactlyInAnyOrderElementsOf(
              statements.stream()
                  .filter(quad -> quad.matches(graph, subject, P, Node.ANY))
                  .map(Quad::getObject)
                  .distinct()
                  .toList());
    }
  }
}
