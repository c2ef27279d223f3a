package io.cairn.internal.index.log;

import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Manifest;
import io.cairn.internal.rdf.term.StatementChunk;
import io.cairn.internal.rdf.term.TermCodec;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.apache.lucene.store.ByteArrayDataInput;
import org.apache.lucene.store.ByteBuffersDataOutput;
import org.apache.lucene.util.ArrayUtil;
import org.jspecify.annotations.Nullable;

/**
 * What one commit changed, by terms and not by their numbers. Each statement really was added or
 * removed, in the order given, so the reverse undoes the commit.
 *
 * <pre>
 * Delta     = edits:VInt Edit^edits Ontology Statement*
 * Edit      = key:String (0 | 1 value:String)    a {@linkplain Manifest#editsSince setting}
 * Ontology  = 0 | length+1:VInt byte^length      unchanged, or the new rules; none if empty
 * Statement = adds:Byte graph:Term subject:Term predicate:Term object:Term
 * Term      = 0                                  the default graph
 *           | 1 shared:VInt rest:VInt byte^rest  a new term, which starts as the last new one does
 *           | index+2:VInt                       one of the earlier new terms
 * </pre>
 *
 * @param ontology null if it is unchanged, and empty if it was removed
 * @param additions which of the statements are added
 */
@SuppressWarnings("ArrayRecordComponent")
public record CommitDelta(
    Map<String, Optional<String>> edits,
    byte @Nullable [] ontology,
    StatementChunk statements,
    BitSet additions) {
  private static final int DEFAULT_GRAPH = 0;
  private static final int NEW_TERM = 1;
  private static final int FIRST_INDEX = 2;

  /** Tells whether the commit can change answers other than through its statements. */
  public boolean changesRules() {
    return ontology != null || edits.keySet().stream().anyMatch(Manifest::isOfRanking);
  }

  /** Returns the statements, in order. Each is decoded when it is read. */
  public List<Quad> quads() {
    return new AbstractList<>() {
      @Override
      public Quad get(int i) {
        Node graph =
            statements.graph(i) == StatementChunk.DEFAULT_GRAPH
                ? Quad.defaultGraphIRI
                : node(statements.graph(i));
        return Quad.create(
            graph,
            node(statements.subject(i)),
            node(statements.predicate(i)),
            node(statements.object(i)));
      }

      @Override
      public int size() {
        return statements.size();
      }
    };
  }

  private Node node(int index) {
    return TermCodec.decode(term(index));
  }

  /** Returns the encoded term at an index of the statements. */
  public byte[] term(int index) {
    return Arrays.copyOfRange(
        statements.bytes(), statements.start(index), statements.start(index + 1));
  }

  public boolean hasNamedGraphs() {
    return IntStream.range(0, statements.size())
        .anyMatch(i -> statements.graph(i) != StatementChunk.DEFAULT_GRAPH);
  }

  public static CommitDelta decode(byte[] bytes) {
    try {
      return new Decoder(new ByteArrayDataInput(bytes)).delta();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static final class Decoder {
    private final ByteArrayDataInput in;
    private final StatementChunk statements = new StatementChunk();
    private byte[] last = {};
    private int[] indexes = {};
    private int terms;

    Decoder(ByteArrayDataInput in) {
      this.in = in;
    }

    CommitDelta delta() throws IOException {
      Map<String, Optional<String>> edits = new TreeMap<>();
      for (int left = in.readVInt(); left > 0; left--) {
        edits.put(
            in.readString(), in.readByte() == 0 ? Optional.empty() : Optional.of(in.readString()));
      }
      int length = in.readVInt() - 1;
      byte[] ontology = length < 0 ? null : new byte[length];
      if (ontology != null) {
        in.readBytes(ontology, 0, length);
      }
      BitSet additions = new BitSet();
      while (!in.eof()) {
        additions.set(statements.size(), in.readByte() != 0);
        statements.add(term(), term(), term(), term());
      }
      return new CommitDelta(edits, ontology, statements, additions);
    }

    private int term() {
      int code = in.readVInt();
      if (code != NEW_TERM) {
        return code == DEFAULT_GRAPH ? StatementChunk.DEFAULT_GRAPH : indexes[code - FIRST_INDEX];
      }
      int shared = in.readVInt();
      int rest = in.readVInt();
      last = ArrayUtil.grow(last, shared + rest);
      in.readBytes(last, shared, rest);
      indexes = ArrayUtil.grow(indexes, terms + 1);
      indexes[terms] = statements.term(last, 0, shared + rest);
      return indexes[terms++];
    }
  }

  /** Takes the changes of a transaction as they are made, and gives up if they outgrow a limit. */
  public static final class Encoder {
    /** The map of so many terms takes a sixteenth of the heap. */
    private static final long MOST_TERMS = Runtime.getRuntime().maxMemory() / 1024;

    private final long maxBytes;
    private final ByteBuffersDataOutput out = new ByteBuffersDataOutput();
    private final Map<Integer, Integer> codes = new HashMap<>();
    private byte[] last = {};
    private int terms;
    private int statements;
    private boolean isTooLarge;

    public Encoder(long maxBytes) {
      this.maxBytes = maxBytes;
    }

    /** Tells whether it still takes statements. */
    public boolean isOpen() {
      return !isTooLarge;
    }

    public int statements() {
      return statements;
    }

    /**
     * Takes a statement, by the numbers of its terms.
     *
     * @param literal the object if it is a literal, which has no number
     * @param names gives the term of a number
     */
    public void add(
        boolean adds,
        int graph,
        int subject,
        int relation,
        int object,
        byte @Nullable [] literal,
        IntFunction<byte[]> names) {
      if (isTooLarge) {
        return;
      }
      try {
        out.writeByte((byte) (adds ? 1 : 0));
        write(graph, names);
        write(subject, names);
        write(relation, names);
        if (literal == null) {
          write(object, names);
        } else {
          writeNew(literal);
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      statements++;
      if (out.size() > maxBytes || codes.size() > MOST_TERMS) {
        isTooLarge = true;
        out.reset();
        codes.clear();
      }
    }

    private void write(int number, IntFunction<byte[]> names) throws IOException {
      Integer code =
          number == Keys.DEFAULT_GRAPH
              ? Integer.valueOf(DEFAULT_GRAPH)
              : codes.putIfAbsent(number, terms + FIRST_INDEX);
      if (code == null) {
        writeNew(names.apply(number));
      } else {
        out.writeVInt(code);
      }
    }

    private void writeNew(byte[] term) throws IOException {
      int mismatch = Arrays.mismatch(last, term);
      int shared = mismatch < 0 ? term.length : mismatch;
      out.writeVInt(NEW_TERM);
      out.writeVInt(shared);
      out.writeVInt(term.length - shared);
      out.writeBytes(term, shared, term.length - shared);
      last = term;
      terms++;
    }

    /** Returns the encoded delta, or null if it is too large. */
    public byte @Nullable [] finish(Map<String, Optional<String>> edits, byte @Nullable [] ontology)
        throws IOException {
      ByteBuffersDataOutput whole = new ByteBuffersDataOutput();
      whole.writeVInt(edits.size());
      for (Map.Entry<String, Optional<String>> edit : edits.entrySet()) {
        whole.writeString(edit.getKey());
        whole.writeByte((byte) (edit.getValue().isPresent() ? 1 : 0));
        edit.getValue().ifPresent(whole::writeString);
      }
      whole.writeVInt(ontology == null ? 0 : ontology.length + 1);
      if (ontology != null) {
        whole.writeBytes(ontology);
      }
      out.copyTo(whole);
      return isTooLarge || whole.size() > maxBytes ? null : whole.toArrayCopy();
    }
  }
}
