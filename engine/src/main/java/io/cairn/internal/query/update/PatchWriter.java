package io.cairn.internal.query.update;

import io.cairn.internal.index.format.Manifest;
import io.cairn.internal.index.log.CommitDelta;
import io.cairn.internal.index.log.CommitId;
import io.cairn.internal.index.log.LogRecord;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.rdf.input.NQuadsWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Base64;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;

/**
 * Writes commits as RDF Patches. What the format has no row for goes into headers, which other
 * readers pass over. Metadata is not written: it says where an index stands, not what it holds.
 *
 * <pre>
 * H cairn-ontology "BASE64" .     the compiled ontology, or nothing if it was removed
 * H cairn-weight "IRI VALUE" .    a property's weight, with no value if it was unset
 * H cairn-name "IRI VALUE" .      whether a property gives names, likewise
 * H cairn-graphs "BOOLEAN" .      in every patch: whether it has a statement in a named graph
 * </pre>
 */
public final class PatchWriter {
  public static final String ONTOLOGY = "cairn-ontology";
  public static final String WEIGHT = "cairn-weight";
  public static final String NAME = "cairn-name";
  public static final String GRAPHS = "cairn-graphs";

  private final NQuadsWriter out;

  public PatchWriter(OutputStream out) {
    this.out = new NQuadsWriter(out);
  }

  /** Writes the patch of a commit whose changes the log has. */
  public void write(LogRecord record) throws IOException {
    CommitDelta delta = CommitDelta.decode(record.delta());
    id("id", new CommitId(record.commit(), record.id()));
    if (record.commit() > 1) {
      id("prev", new CommitId(record.commit() - 1, record.previous()));
    }
    header(GRAPHS, Boolean.toString(delta.hasNamedGraphs()));
    begin(delta.ontology(), delta.edits());
    List<Quad> statements = delta.quads();
    for (int i = 0; i < statements.size(); i++) {
      out.write(delta.additions().get(i) ? "A " : "D ", statements.get(i));
    }
    end();
  }

  /** Writes the patch that makes a view of an empty index. */
  public void write(IndexView view, Iterator<Quad> statements) throws IOException {
    Manifest manifest = view.manifest();
    id("id", view.commitId());
    header(GRAPHS, Boolean.toString(view.hasNamedGraphs()));
    begin(view.ontology(), manifest.editsSince(Manifest.empty(manifest.bounds())));
    while (statements.hasNext()) {
      StorageErrors.checkInterrupt();
      out.write("A ", statements.next());
    }
    end();
  }

  private void begin(byte @Nullable [] ontology, Map<String, Optional<String>> edits) {
    if (ontology != null) {
      header(ONTOLOGY, Base64.getEncoder().encodeToString(ontology));
    }
    Manifest.section(edits, Manifest.WEIGHT)
        .forEach((iri, weight) -> header(WEIGHT, iri + " " + weight.orElse("")));
    Manifest.section(edits, Manifest.NAME)
        .forEach((iri, isName) -> header(NAME, iri + " " + isName.orElse("")));
    out.line("TX .");
    Manifest.section(edits, Manifest.PREFIX)
        .forEach(
            (prefix, iri) ->
                out.line(
                    iri.map(known -> "PA " + quoted(prefix) + " " + quoted(known) + " .")
                        .orElse("PD " + quoted(prefix) + " .")));
  }

  private void id(String header, CommitId id) {
    out.line("H " + header + " <uuid:" + id.uuid() + "> .");
  }

  private void header(String name, String value) {
    out.line("H " + name + " " + quoted(value) + " .");
  }

  private static String quoted(String text) {
    return NQuadsWriter.format(NodeFactory.createLiteralString(text));
  }

  private void end() throws IOException {
    out.line("TC .");
    out.flush();
  }
}
