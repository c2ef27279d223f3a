package io.cairn.app.output;

import io.cairn.Snapshot;
import io.cairn.internal.query.sparql.Describer;
import io.cairn.internal.query.sparql.DistinctQuads;
import io.cairn.internal.rdf.input.NQuadsWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.jena.atlas.RuntimeIOException;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.Query;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.riot.RDFFormat;
import org.apache.jena.riot.RIOT;
import org.apache.jena.riot.writer.WriterStreamRDFBlocks;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.exec.QueryExec;
import org.jspecify.annotations.Nullable;

/** Writes statements as they come, but for JSON-LD and RDF/XML, whose writers need them all. */
public final class StatementWriter {
  /** Jena holds the statements of one subject until the next subject or directive comes. */
  private static final int MOST_OF_A_SUBJECT = 1 << 12;

  /** Gives statements to a sink. */
  public interface Statements {
    void sendTo(Consumer<Quad> sink);
  }

  private StatementWriter() {}

  /**
   * Returns the statements of a CONSTRUCT or DESCRIBE, each once.
   *
   * @param snapshot what the query runs on, unless that is a cluster
   */
  public static Statements of(QueryExec execution, @Nullable Snapshot snapshot) {
    Query query = execution.getQuery();
    return sink -> {
      Consumer<Triple> triples = triple -> sink.accept(Quad.create(Quad.defaultGraphIRI, triple));
      if (query.isConstructType()) {
        try (var distinct = new DistinctQuads()) {
          Iter.filter(execution.constructQuads(), distinct::isNew).forEachRemaining(sink);
        }
      } else if (snapshot != null) {
        Describer.stream(query, snapshot::query, triples);
      } else {
        execution.describeTriples().forEachRemaining(triples);
      }
    };
  }

  /** Writes nothing if the statements fail before the first. */
  public static void write(
      Statements statements, Map<String, String> prefixes, Lang syntax, OutputStream out)
      throws IOException {
    if (syntax.equals(Lang.NTRIPLES) || syntax.equals(Lang.NQUADS)) {
      writeLines(statements, out);
    } else if (syntax.equals(Lang.TURTLE) || syntax.equals(Lang.TRIG)) {
      var blocks = new Blocks(out, prefixes);
      statements.sendTo(blocks::add);
      blocks.end();
    } else {
      DatasetGraph all = DatasetGraphFactory.create();
      all.prefixes().putAll(prefixes);
      statements.sendTo(all::add);
      if (syntax.equals(Lang.RDFXML)) {
        RDFDataMgr.write(out, all.getDefaultGraph(), RDFFormat.RDFXML_PLAIN);
      } else {
        RDFDataMgr.write(out, all, RDFFormat.JSONLD11_PLAIN);
      }
    }
  }

  /** Writes N-Quads, which is N-Triples as long as no graph is named. */
  private static void writeLines(Statements statements, OutputStream out) throws IOException {
    var writer = new NQuadsWriter(out);
    statements.sendTo(
        quad -> {
          try {
            writer.write(quad);
          } catch (IOException e) {
            throw new RuntimeIOException(e);
          }
        });
    writer.flush();
  }

  /** Writes TriG, which is Turtle as long as no graph is named, in bounded memory. */
  private static final class Blocks extends WriterStreamRDFBlocks {
    private final Map<String, String> prefixes;
    private final BlankLabels labels = BlankLabels.numbered();
    private boolean begun;
    private @Nullable Node subject;
    private int held;

    Blocks(OutputStream out, Map<String, String> prefixes) {
      super(out, RIOT.getContext());
      this.prefixes = prefixes;
    }

    private void begin() {
      if (!begun) {
        begun = true;
        start();
        new TreeMap<>(prefixes).forEach(this::prefix);
      }
    }

    void add(Quad quad) {
      begin();
      held = quad.getSubject().equals(subject) ? held + 1 : 0;
      subject = quad.getSubject();
      if (held == MOST_OF_A_SUBJECT) {
        held = 0;
        endData();
      }
      if (quad.isDefaultGraph()) {
        triple(quad.asTriple());
      } else {
        quad(quad);
      }
    }

    void end() {
      begin();
      finish();
    }

    @Override
    protected void outputNode(Node term) {
      if (term.isBlank()) {
        out.print("_:" + labels.of(term));
      } else if (term.isTripleTerm()) {
        Triple triple = term.getTriple();
        out.print("<<(");
        for (Node part : List.of(triple.getSubject(), triple.getPredicate(), triple.getObject())) {
          out.print(" ");
          outputNode(part);
        }
        out.print(" )>>");
      } else {
        super.outputNode(term);
      }
    }
  }
}
