package io.cairn.internal.query.sparql;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cairn.internal.index.scratch.ByteStringSet;
import io.cairn.internal.index.scratch.Scratch;
import io.cairn.internal.rdf.input.NQuadsWriter;
import io.cairn.internal.rdf.term.TermCodec;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.apache.lucene.util.BytesRefBuilder;

/** Tells the first sight of a statement from its repeats, among more than the heap would hold. */
public final class DistinctQuads implements AutoCloseable {
  private final Scratch scratch = Scratch.forQuery();
  private final ByteStringSet seen = new ByteStringSet(scratch);
  private final BytesRefBuilder key = new BytesRefBuilder();

  public boolean isNew(Quad quad) {
    key.clear();
    append(quad.getSubject());
    append(quad.getPredicate());
    append(quad.getObject());
    if (!quad.isDefaultGraph()) {
      append(quad.getGraph());
    }
    int next = seen.strings().size();
    return seen.intern(key.bytes(), 0, key.length(), TermCodec.hash(key.bytes(), 0, key.length()))
        == next;
  }

  private void append(Node term) {
    byte[] bytes = (term.isURI() ? term.getURI() : NQuadsWriter.format(term)).getBytes(UTF_8);
    key.append(bytes, 0, bytes.length);
    // UTF-8 has neither of these bytes.
    key.append((byte) (term.isURI() ? 0xFE : 0xFF));
  }

  @Override
  public void close() {
    scratch.close();
  }
}
