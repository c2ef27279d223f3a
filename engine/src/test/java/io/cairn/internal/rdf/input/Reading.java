package io.cairn.internal.rdf.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.ReadReport;
import io.cairn.Source;
import io.cairn.internal.rdf.term.StatementChunk;
import io.cairn.internal.rdf.term.StatementSink;
import io.cairn.internal.rdf.term.TermCodec;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.lang.LabelToNode;
import org.apache.jena.riot.system.ErrorHandlerFactory;
import org.apache.jena.riot.system.StreamRDFBase;
import org.apache.jena.sparql.core.Quad;
import org.assertj.core.api.AbstractThrowableAssert;

/** A sink that keeps what it is given, and checks the promises made to every sink. */
final class Reading implements StatementSink {
  final List<Quad> quads = new ArrayList<>();
  final Map<String, String> prefixes = new LinkedHashMap<>();
  ReadReport report;
  private final Thread caller = Thread.currentThread();

  static Reading of(Source source) {
    return of(source, ReadPurpose.ADD);
  }

  static Reading of(Source source, ReadPurpose purpose) {
    var reading = new Reading();
    reading.report = SourceReader.read(source, purpose, reading);
    assertThat(reading.report.statements()).isEqualTo(reading.quads.size());
    return reading;
  }

  static Reading of(String name, String text) {
    return of(source(name, text));
  }

  static Source source(String name, String text) {
    return source(name, text.getBytes(UTF_8));
  }

  static Source source(String name, byte[] bytes) {
    return Source.of(new ByteArrayInputStream(bytes), name);
  }

  static AbstractThrowableAssert<?, ?> assertRefused(Source source) {
    return assertThatThrownBy(() -> of(source))
        .isInstanceOfSatisfying(
            CairnException.class, e -> assertThat(e.kind()).isEqualTo(Kind.INPUT));
  }

  /** Returns what Jena's own parser makes of a text, with blank node labels as they stand. */
  static List<Quad> byJena(String text, Lang syntax) {
    List<Quad> quads = new ArrayList<>();
    RDFParser.fromString(text, syntax)
        .labelToNode(LabelToNode.createUseLabelAsGiven())
        .resolveURIs(!syntax.equals(Lang.NQUADS))
        .checking(false)
        .errorHandler(ErrorHandlerFactory.errorHandlerExceptionOnError())
        .parse(
            new StreamRDFBase() {
              @Override
              public void triple(Triple triple) {
                quads.add(Quad.create(Quad.defaultGraphIRI, triple));
              }

              @Override
              public void quad(Quad quad) {
                quads.add(
                    quad.isDefaultGraph()
                        ? Quad.create(Quad.defaultGraphIRI, quad.asTriple())
                        : quad);
              }
            });
    return quads;
  }

  /** Returns distinct lines of N-Triples, 64 bytes each. */
  static String lines(int count) {
    var text = new StringBuilder();
    for (int i = 0; i < count; i++) {
      text.append("<http://example.org/s").append(10_000_000 + i);
      text.append("> <http://example.org/p> \"value\" .\n");
    }
    return text.toString();
  }

  /** Returns the statements with the scope taken off their blank nodes. */
  List<Quad> unscoped() {
    return quads.stream().map(quad -> mapLabels(quad, label -> label.substring(16))).toList();
  }

  static Quad mapLabels(Quad quad, UnaryOperator<String> change) {
    return Quad.create(mapLabels(quad.getGraph(), change), mapLabels(quad.asTriple(), change));
  }

  private static Triple mapLabels(Triple triple, UnaryOperator<String> change) {
    return Triple.create(
        mapLabels(triple.getSubject(), change),
        triple.getPredicate(),
        mapLabels(triple.getObject(), change));
  }

  private static Node mapLabels(Node node, UnaryOperator<String> change) {
    if (node.isTripleTerm()) {
      return NodeFactory.createTripleTerm(mapLabels(node.getTriple(), change));
    }
    return node.isBlank()
        ? NodeFactory.createBlankNode(change.apply(node.getBlankNodeLabel()))
        : node;
  }

  @Override
  public void statements(StatementChunk chunk) {
    assertThat(Thread.currentThread()).isSameAs(caller);
    Node[] nodes = new Node[chunk.termCount()];
    for (int term = 0; term < nodes.length; term++) {
      byte[] bytes = Arrays.copyOfRange(chunk.bytes(), chunk.start(term), chunk.start(term + 1));
      nodes[term] = TermCodec.decode(bytes);
      if (!Arrays.equals(bytes, TermCodec.encode(nodes[term]))) {
        throw new AssertionError("not the one encoding of " + nodes[term]);
      }
    }
    Set<Integer> used = new HashSet<>();
    for (int i = 0; i < chunk.size(); i++) {
      int graph = chunk.graph(i);
      Collections.addAll(used, graph, chunk.subject(i), chunk.predicate(i), chunk.object(i));
      quads.add(
          Quad.create(
              graph == StatementChunk.DEFAULT_GRAPH ? Quad.defaultGraphIRI : nodes[graph],
              nodes[chunk.subject(i)],
              nodes[chunk.predicate(i)],
              nodes[chunk.object(i)]));
    }
    used.remove(StatementChunk.DEFAULT_GRAPH);
    assertThat(used).as("the terms that statements use").hasSize(nodes.length);
  }

  @Override
  public void prefix(String prefix, String iri) {
    prefixes.put(prefix, iri);
  }
}
