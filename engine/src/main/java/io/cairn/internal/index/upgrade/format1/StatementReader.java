package io.cairn.internal.index.upgrade.format1;

import io.cairn.internal.index.scratch.ByteStrings;
import io.cairn.internal.index.scratch.Ints;
import io.cairn.internal.index.scratch.Scratch;
import io.cairn.internal.index.scratch.Tuples;
import io.cairn.internal.index.upgrade.format1.Documents.Range;
import io.cairn.internal.rdf.term.StatementChunk;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.Consumer;
import org.apache.lucene.store.ByteArrayDataInput;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.BytesRef;

/**
 * Streams the statements of a commit: those with a literal from the records, and the others from
 * the blocks of subjects. What is looked up at random is first copied to scratch memory.
 *
 * <pre>
 * NamePage = (shared:VInt rest:VInt byte^rest)^64      so many bytes of the last term, and more
 * Record   = header:VInt lists:VInt list:VInt^lists Literal^count
 * header   = count &lt;&lt; 2, plus 1 if literals name their graph, plus 2 if pages hold them instead
 * Literal  = relation:VInt graph:VInt? length:VInt Term
 * Block    = flags:VInt slots:VInt member:ZInt^slots (degree:VInt^slots List^slots | Hub)
 * flags    = 1 if positions name their graph, 2 for a hub
 * Hub      = pages:VInt (serial:VInt count:VInt address:VInt graph:VInt)^pages
 * HubPage  = graphs:VInt count:VInt List
 * List     = address:ZInt graph:VInt? (address:VInt graph:VInt?)*
 * </pre>
 *
 * <p>Relations, members and addresses are distances from the one before; a list's first address is
 * from the first of the list before, and the distance 0 marks a free slot. An address is a landmark
 * times the block size, plus an offset, in the list of objects. The default graph is 0.
 *
 * <p>Terms pass through as bytes. Their encoding is shared with compiled ontologies and with the
 * placement of shards, and so can only ever be extended.
 */
final class StatementReader {
  private static final int PAGE_BITS = 6;
  private static final int GRAPHS = 1;
  private static final int PAGED = 2;
  private static final int HUB = 2;
  private static final int FREE = 0;
  private static final int CHUNK_STATEMENTS = 1 << 13;
  private static final int CHUNK_BYTES = 1 << 20;

  private final Documents documents;
  private final int blockSize;
  private final Scratch scratch;
  private final Consumer<StatementChunk> sink;
  private final StatementChunk chunk = new StatementChunk();
  private final ByteStrings names;

  /** For each page, one more than the index in {@link #names} of its first term. */
  private final Ints pageStarts;

  /** The numbers that were last seen in this chunk, by their low bits, and their terms in it. */
  private final int[] recentNumbers = new int[CHUNK_STATEMENTS];

  private final int[] recentTerms = new int[CHUNK_STATEMENTS];

  StatementReader(
      Documents documents,
      int blockSize,
      int lastNumber,
      Scratch scratch,
      Consumer<StatementChunk> sink) {
    this.documents = documents;
    this.blockSize = blockSize;
    this.scratch = scratch;
    this.sink = sink;
    this.names = new ByteStrings(scratch);
    this.pageStarts = Ints.zeros(scratch, (lastNumber >>> PAGE_BITS) + 1);
  }

  void read() throws IOException {
    documents.forEach(Documents.NAME_PAGES, this::readNames);
    documents.forEach(Documents.INDIVIDUALS, this::readLiterals);
    documents.forEach(Documents.RELATIONS, (key, value) -> new Edges(Documents.id(key)).read());
    flush();
  }

  private void readNames(long key, BytesRef value) {
    ByteArrayDataInput in = Documents.checked(value);
    pageStarts.set(Documents.id(key), names.size() + 1);
    byte[] term = {};
    for (int slot = 0; slot < 1 << PAGE_BITS; slot++) {
      int shared = in.readVInt();
      int rest = in.readVInt();
      term = ArrayUtil.grow(term, shared + rest);
      in.readBytes(term, shared, rest);
      names.add(term, 0, shared + rest);
    }
  }

  private void readLiterals(long key, BytesRef value) {
    ByteArrayDataInput in = Documents.checked(value);
    int header = in.readVInt();
    for (int lists = in.readVInt(); lists > 0; lists--) {
      in.readVInt();
    }
    for (int left = (header & PAGED) != 0 ? 0 : header >>> 2, relation = 0; left > 0; left--) {
      relation += in.readVInt();
      int graph = (header & GRAPHS) != 0 ? in.readVInt() : 0;
      int length = in.readVInt();
      add(graph, Documents.id(key), relation, chunk.term(value.bytes, in.getPosition(), length));
      in.skipBytes(length);
    }
  }

  /** The statements of one relation whose objects are not literals. */
  private final class Edges {
    private final int relation;

    /**
     * For each landmark of the objects, where its slots start in {@link #objects}, and how many.
     */
    private final Tuples blocks = new Tuples(scratch, 2);

    private final Tuples objects = new Tuples(scratch, 1);

    Edges(int relation) {
      this.relation = relation;
    }

    void read() throws IOException {
      Range ofObjects = Documents.blocks(relation, true);
      documents.forEach(ofObjects, (key, value) -> readObjects(key - ofObjects.from(), value));
      documents.forEach(Documents.blocks(relation, false), (key, value) -> readSubjects(value));
      blocks.release();
      objects.release();
    }

    private void readObjects(long landmark, BytesRef value) throws IOException {
      ByteArrayDataInput in = Documents.checked(value);
      in.readVInt();
      int[] members = members(in);
      while (blocks.size() <= landmark) {
        blocks.set(blocks.add(), 1, 0);
      }
      blocks.set(landmark, 0, Math.toIntExact(objects.size()));
      blocks.set(landmark, 1, members.length);
      for (int member : members) {
        objects.set(objects.add(), 0, member);
      }
    }

    private void readSubjects(BytesRef value) throws IOException {
      ByteArrayDataInput in = Documents.checked(value);
      int flags = in.readVInt();
      int[] members = members(in);
      if ((flags & HUB) != 0) {
        readHub(in, members[members.length - 1]);
        return;
      }
      int[] degrees = new int[members.length];
      Arrays.setAll(degrees, offset -> in.readVInt());
      for (int offset = 0, origin = 0; offset < members.length; offset++) {
        if (members[offset] != FREE) {
          origin += in.readZInt();
          readList(in, members[offset], origin, degrees[offset], (flags & GRAPHS) != 0);
        }
      }
    }

    private void readHub(ByteArrayDataInput in, int subject) throws IOException {
      for (int pages = in.readVInt(); pages > 0; pages--) {
        documents.forEach(
            Documents.HUB_PAGES.only(in.readVInt()),
            (key, value) -> {
              ByteArrayDataInput page = Documents.checked(value);
              boolean graphs = page.readVInt() != 0;
              int count = page.readVInt();
              readList(page, subject, page.readZInt(), count, graphs);
            });
        for (int unused = 0; unused < 3; unused++) {
          in.readVInt();
        }
      }
    }

    /** Reads a list whose first address has been read. */
    private void readList(ByteArrayDataInput in, int subject, int first, int size, boolean graphs) {
      for (int i = 0, address = first; i < size; i++) {
        address += i == 0 ? 0 : in.readVInt();
        add(graphs ? in.readVInt() : 0, subject, relation, term(objectAt(address)));
      }
    }

    private int objectAt(int address) {
      int landmark = address / blockSize;
      int offset = address % blockSize;
      if (landmark >= blocks.size() || offset >= blocks.get(landmark, 1)) {
        throw new IllegalArgumentException("no block has the address " + address);
      }
      return objects.get(blocks.get(landmark, 0) + (long) offset, 0);
    }
  }

  private static int[] members(ByteArrayDataInput in) throws IOException {
    int[] members = new int[in.readVInt()];
    for (int offset = 0, member = 0; offset < members.length; offset++) {
      int distance = in.readZInt();
      member += distance;
      members[offset] = distance == 0 ? FREE : member;
    }
    return members;
  }

  /** Returns the index in the chunk of the term that has a number. */
  private int term(int number) {
    int slot = number & (recentNumbers.length - 1);
    if (number == FREE || recentNumbers[slot] != number) {
      int start = pageStarts.get(number >>> PAGE_BITS) - 1;
      byte[] name = start < 0 ? new byte[0] : names.get(start + (number & ((1 << PAGE_BITS) - 1)));
      if (name.length == 0) {
        throw new IllegalArgumentException("no term has the number " + number);
      }
      recentNumbers[slot] = number;
      recentTerms[slot] = chunk.term(name, 0, name.length);
    }
    return recentTerms[slot];
  }

  private void add(int graph, int subject, int relation, int objectTerm) {
    int graphTerm = graph == 0 ? StatementChunk.DEFAULT_GRAPH : term(graph);
    chunk.add(graphTerm, term(subject), term(relation), objectTerm);
    if (chunk.size() == CHUNK_STATEMENTS || chunk.start(chunk.termCount()) > CHUNK_BYTES) {
      flush();
    }
  }

  private void flush() {
    sink.accept(chunk);
    chunk.clear();
    Arrays.fill(recentNumbers, FREE);
  }
}
