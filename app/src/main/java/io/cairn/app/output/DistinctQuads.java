package io.cairn.app.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.cairn.internal.index.scratch.ByteStringSet;
import io.cairn.internal.index.scratch.Scratch;
import io.cairn.internal.rdf.input.NQuadsWriter;
import io.cairn.internal.rdf.term.TermCodec;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.jena.sparql.core.Quad;

/** Tells the first sight of a statement from its repeats, among more than the heap would hold. */
final class DistinctQuads implements AutoCloseable {
  private final Scratch scratch =
      new Scratch(
          Path.of(System.getProperty("java.io.tmpdir")), Runtime.getRuntime().maxMemory() / 4);
  private final ByteStringSet seen = new ByteStringSet(scratch);

  boolean isNew(Quad quad) {
    byte[] key =
        Stream.of(quad.getSubject(), quad.getPredicate(), quad.getObject(), quad.getGraph())
            .limit(quad.isDefaultGraph() ? 3 : 4)
            .map(NQuadsWriter::format)
            .collect(joining(" "))
            .getBytes(UTF_8);
    int next = seen.strings().size();
    return seen.intern(key, 0, key.length, TermCodec.hash(key, 0, key.length)) == next;
  }

  @Override
  public void close() {
    scratch.close();
  }
}
