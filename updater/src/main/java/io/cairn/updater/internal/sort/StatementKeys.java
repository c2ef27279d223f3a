package io.cairn.updater.internal.sort;

import io.cairn.ReadReport;
import io.cairn.internal.rdf.input.ReadPurpose;
import io.cairn.internal.rdf.input.ReadSettings;
import io.cairn.internal.rdf.input.SourceReader;
import io.cairn.internal.rdf.term.StatementChunk;
import io.cairn.internal.rdf.term.StatementSink;
import io.cairn.internal.rdf.term.TermCodec;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.apache.lucene.store.ByteArrayDataInput;
import org.apache.lucene.store.ByteArrayDataOutput;

/**
 * A statement as a byte string. Two statements are the same exactly when their keys are, no key
 * begins with another, and the keys of one subject sort together.
 *
 * <pre>
 * Key   = Sized Sized Sized Sized    subject, predicate, object, graph; the default graph is empty
 * Sized = length:VInt Term           see {@link TermCodec}
 * </pre>
 */
public final class StatementKeys {
  private static final int MAX_VINT_BYTES = 5;

  private StatementKeys() {}

  /** Reads a source, and gives the key of each statement to {@code keys}. */
  public static ReadReport read(ReadSettings source, Consumer<byte[]> keys) {
    return SourceReader.read(
        source,
        ReadPurpose.ADD,
        new StatementSink() {
          @Override
          public void statements(StatementChunk chunk) {
            for (int i = 0; i < chunk.size(); i++) {
              keys.accept(
                  join(
                      chunk,
                      chunk.subject(i),
                      chunk.predicate(i),
                      chunk.object(i),
                      chunk.graph(i)));
            }
          }

          @Override
          public void prefix(String prefix, String iri) {}
        });
  }

  public static byte[] encode(Quad statement) {
    return join(
        TermCodec.encode(statement.getSubject()),
        TermCodec.encode(statement.getPredicate()),
        TermCodec.encode(statement.getObject()),
        statement.isDefaultGraph() ? new byte[0] : TermCodec.encode(statement.getGraph()));
  }

  /** Returns a key that sorts just before those of a subject's statements. */
  public static byte[] before(Node subject) {
    return join(TermCodec.encode(subject), new byte[0]);
  }

  /** Decodes the key that {@code bytes} begin with. */
  public static Quad decode(byte[] bytes) {
    var in = new ByteArrayDataInput(bytes);
    Node subject = term(bytes, in);
    Node predicate = term(bytes, in);
    Node object = term(bytes, in);
    Node graph = bytes[in.getPosition()] == 0 ? Quad.defaultGraphIRI : term(bytes, in);
    return Quad.create(graph, subject, predicate, object);
  }

  public static Node subject(byte[] key) {
    return term(key, new ByteArrayDataInput(key));
  }

  private static Node term(byte[] bytes, ByteArrayDataInput in) {
    int length = in.readVInt();
    int start = in.getPosition();
    in.setPosition(start + length);
    return TermCodec.decode(bytes, start, length);
  }

  private static byte[] join(StatementChunk chunk, int... terms) {
    byte[][] parts = new byte[terms.length][];
    for (int i = 0; i < terms.length; i++) {
      parts[i] =
          terms[i] == StatementChunk.DEFAULT_GRAPH
              ? new byte[0]
              : Arrays.copyOfRange(chunk.bytes(), chunk.start(terms[i]), chunk.start(terms[i] + 1));
    }
    return join(parts);
  }

  private static byte[] join(byte[]... terms) {
    int room = 0;
    for (byte[] term : terms) {
      room += MAX_VINT_BYTES + term.length;
    }
    byte[] key = new byte[room];
    var out = new ByteArrayDataOutput(key);
    try {
      for (byte[] term : terms) {
        out.writeVInt(term.length);
        out.writeBytes(term, term.length);
      }
    } catch (IOException e) {
      throw new AssertionError("an array cannot fail", e);
    }
    return Arrays.copyOf(key, out.getPosition());
  }
}
