package io.cairn;

import static io.cairn.RandomRdf.iri;
import static org.apache.jena.graph.NodeFactory.createBlankNode;
import static org.apache.jena.graph.NodeFactory.createLiteralDT;
import static org.apache.jena.graph.NodeFactory.createLiteralLang;
import static org.apache.jena.graph.NodeFactory.createLiteralString;
import static org.apache.jena.graph.NodeFactory.createTripleTerm;

import io.cairn.internal.index.ontology.Role;
import io.cairn.internal.index.ontology.RuleCodec;
import io.cairn.internal.index.ontology.RuleSet;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;

/**
 * A small index that has every structure of the format: hubs, pages of literals, free offsets,
 * named graphs, stems, ranges, a large value, an ontology, and replaced documents. The index that
 * is checked in was made from it, so what it holds must not change.
 */
final class Sample {
  static final int BLOCK_SIZE = 4;

  private Sample() {}

  static Set<Quad> statements() {
    Set<Quad> all = new LinkedHashSet<>();
    for (int i = 0; i < 40; i++) {
      Node graph = i % 5 == 0 ? iri("graph" + i % 2) : Quad.defaultGraphIRI;
      Node town = iri("town" + i);
      all.add(Quad.create(graph, town, RDF.Nodes.type, iri(i % 4 == 0 ? "City" : "Town")));
      all.add(Quad.create(graph, town, iri("in"), iri("France")));
      all.add(Quad.create(graph, town, iri("near"), iri("town" + i * 7 % 40)));
      all.add(
          Quad.create(graph, town, RDFS.Nodes.label, createLiteralLang("Old mills " + i, "en")));
      all.add(Quad.create(graph, town, iri("size"), createLiteralDT("0" + i, XSDDatatype.XSDint)));
    }
    for (int i = 0; i < 300; i++) {
      all.add(inDefault(iri("France"), iri("code"), createLiteralString("zip" + i)));
    }
    Node claim = createTripleTerm(iri("town1"), iri("near"), iri("town2"));
    all.add(inDefault(createBlankNode("witness"), iri("says"), claim));
    all.add(inDefault(iri("France"), iri("since"), createLiteralDT("0843", XSDDatatype.XSDgYear)));
    all.add(inDefault(iri("town39"), iri("motto"), createLiteralString("onward ".repeat(700))));
    return all;
  }

  static Quad inDefault(Node subject, Node predicate, Node object) {
    return Quad.create(Quad.defaultGraphIRI, subject, predicate, object);
  }

  static Ontology ontology() {
    Role in = new Role(iri("in"), false);
    Role within = new Role(iri("within"), false);
    RuleSet rules =
        new RuleSet(
            Map.of(
                iri("City"), Set.of(iri("City"), iri("Place")), iri("Place"), Set.of(iri("Place"))),
            Map.of(in.relation(), Set.of(in, within), within.relation(), Set.of(within)),
            List.of(),
            List.of(),
            List.of(),
            Set.of(),
            false,
            List.of(Triple.create(iri("Place"), RDFS.Nodes.label, createLiteralString("a spot"))),
            Map.of());
    return Ontology.fromBytes(RuleCodec.encode(rules));
  }

  static Path write(Path folder) {
    Quad passing = inDefault(iri("town10a"), iri("near"), iri("town3"));
    try (Cairn cairn = Cairn.open(folder, BLOCK_SIZE)) {
      try (Transaction transaction = cairn.begin()) {
        statements().forEach(transaction::add);
        transaction.add(passing);
        transaction.setOntology(ontology());
        transaction.commit();
      }
      try (Transaction transaction = cairn.begin()) {
        transaction.remove(passing);
        transaction.setMetadata("cursor", "42");
        transaction.commit();
      }
    }
    return folder;
  }
}
