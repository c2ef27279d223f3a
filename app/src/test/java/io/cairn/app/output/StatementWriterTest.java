package io.cairn.app.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.util.IsoMatcher;
import org.apache.jena.vocabulary.RDF;
import org.junit.jupiter.api.Test;

class StatementWriterTest {
  @Test
  void theStatementsOfOneSubjectAreNotHeldBack() throws IOException {
    Node subject = NodeFactory.createURI("u:s");
    DatasetGraph expected = DatasetGraphFactory.create();
    var out = new ByteArrayOutputStream();
    StatementWriter.write(
        sink -> {
          Consumer<Quad> both = sink.andThen(expected::add);
          for (Node graph :
              List.of(Quad.defaultGraphIRI, NodeFactory.createURI("u:g"), Quad.defaultGraphIRI)) {
            int before = out.size();
            for (int i = 0; i < 5000; i++) {
              both.accept(
                  Quad.create(
                      graph,
                      subject,
                      RDF.Nodes.value,
                      NodeFactory.createURI("u:" + before + "-" + i)));
            }
            assertThat(out.size()).isGreaterThan(before + 30_000);
          }
        },
        Map.of("rdf", RDF.uri),
        Lang.TRIG,
        out);
    DatasetGraph read = RDFParser.fromString(out.toString(UTF_8), Lang.TRIG).toDatasetGraph();
    assertThat(
            read.stream()
                .collect(Collectors.toSet())
                .equals(expected.stream().collect(Collectors.toSet())))
        .isTrue();
  }

  @Test
  void aBlankNodeHasOneLabelInsideATripleTermAndOutside() throws IOException {
    DatasetGraph data =
        RDFParser.fromString("_:a <u:p> _:b . _:b <u:p> <<( _:b a _:a )>> .", Lang.TRIG)
            .toDatasetGraph();
    var out = new ByteArrayOutputStream();
    StatementWriter.write(data.find()::forEachRemaining, Map.of(), Lang.TURTLE, out);
    assertThat(
            IsoMatcher.isomorphic(
                data, RDFParser.fromString(out.toString(UTF_8), Lang.TURTLE).toDatasetGraph()))
        .isTrue();
  }
}
