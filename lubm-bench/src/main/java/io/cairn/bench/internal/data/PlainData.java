package io.cairn.bench.internal.data;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.bench.internal.oracle.RdfFiles;
import io.cairn.bench.internal.workload.Lubm;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.system.StreamRDF;
import org.apache.jena.riot.system.StreamRDFLib;
import org.apache.jena.vocabulary.OWL2;

/** Writes data as one uncompressed file of N-Triples, so that all engines start alike. */
final class PlainData {
  /** The official generator takes the rest of the namespace from its command line. */
  private static final String ONTOLOGY = "univ-bench.owl#";

  private static final Pattern UNIVERSITY =
      Pattern.compile("http://www\\.University(\\d{1,6})\\.edu");

  private PlainData() {}

  static void write(Path file, Consumer<Consumer<Triple>> source) throws IOException {
    try (OutputStream out = Files.newOutputStream(file)) {
      StreamRDF writer = StreamRDFLib.writer(out);
      writer.start();
      source.accept(writer::triple);
      writer.finish();
    }
  }

  static void merge(List<Path> files, Path target) throws IOException {
    write(target, sink -> files.forEach(file -> RdfFiles.parse(file, sink)));
  }

  /** Writes copies of data, in whose IRIs a text such as {@code /instances/} gains their number. */
  static Path copies(List<Path> files, int copies, String text, Path target) throws IOException {
    int end = text.endsWith("/") || text.endsWith("#") ? text.length() - 1 : text.length();
    write(
        target,
        sink -> {
          for (int copy = 0; copy < copies; copy++) {
            String numbered = text.substring(0, end) + copy + text.substring(end);
            boolean[] found = {false};
            UnaryOperator<Node> rename =
                term -> {
                  if (!term.isURI() || !term.getURI().contains(text)) {
                    return term;
                  }
                  found[0] = true;
                  return NodeFactory.createURI(term.getURI().replace(text, numbered));
                };
            for (Path file : files) {
              RdfFiles.parse(
                  file,
                  t ->
                      sink.accept(
                          Triple.create(
                              rename.apply(t.getSubject()),
                              t.getPredicate(),
                              rename.apply(t.getObject()))));
            }
            if (!found[0]) {
              throw new CairnException(
                  Kind.INPUT,
                  "no IRI has " + text + ", so the copies would be the same; see --rename");
            }
          }
        });
    return target;
  }

  /**
   * Copies LUBM data without its ontology headers and in the namespace of the queries.
   *
   * @return the number of universities
   */
  static int lubm(List<Path> files, Path target) throws IOException {
    var universities = new BitSet();
    write(
        target,
        sink -> files.forEach(file -> RdfFiles.parse(file, t -> copy(t, sink, universities))));
    if (universities.isEmpty()) {
      throw new CairnException(
          Kind.INPUT,
          "it is not LUBM data: no university has a name in a namespace that ends in " + ONTOLOGY);
    }
    if (universities.cardinality() != universities.length()) {
      throw new CairnException(
          Kind.INPUT,
          "University%d is missing, and the benchmarks need all from University0 on"
              .formatted(universities.nextClearBit(0)));
    }
    return universities.length();
  }

  private static void copy(Triple read, Consumer<Triple> sink, BitSet universities) {
    if (read.predicateMatches(OWL2.imports.asNode())
        || read.getObject().equals(OWL2.Ontology.asNode())) {
      return;
    }
    Node predicate = renamed(read.getPredicate());
    if (predicate.hasURI(Lubm.NS + "name")) {
      Matcher university = UNIVERSITY.matcher(read.getSubject().toString());
      if (university.matches()) {
        universities.set(Integer.parseInt(university.group(1)));
      }
    }
    sink.accept(Triple.create(renamed(read.getSubject()), predicate, renamed(read.getObject())));
  }

  private static Node renamed(Node term) {
    int at = term.isURI() ? term.getURI().indexOf(ONTOLOGY) : -1;
    return at < 0
        ? term
        : NodeFactory.createURI(Lubm.NS + term.getURI().substring(at + ONTOLOGY.length()));
  }
}
