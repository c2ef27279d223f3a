package io.cairn.internal.index.format;

import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.value.Ids;
import io.cairn.internal.rdf.value.InlineLiterals;
import java.util.Arrays;
import org.apache.jena.graph.Node;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * A statement with a literal object, less its subject. Literals sort by relation, then by the hash
 * of the term, which spreads them evenly over pages, then by graph. One that was read from a {@link
 * ValueColumn} unpacks its term on first use.
 */
public final class Literal implements Comparable<Literal> {
  private static final int NOT_HASHED = -1;

  private final int relation;
  private final int graph;
  private final long id;

  /** Where the term lies, if the id is stored. */
  private final @Nullable ValueDictionary dictionary;

  private byte @Nullable [] term;
  private int hash = NOT_HASHED;

  public Literal(int relation, int graph, byte[] term) {
    this(relation, graph, InlineLiterals.id(term, 0, term.length), null);
    this.term = term;
  }

  Literal(int relation, int graph, long id, @Nullable ValueDictionary dictionary) {
    this.relation = relation;
    this.graph = graph;
    this.id = id;
    this.dictionary = Ids.tag(id) == Ids.STORED ? dictionary : null;
  }

  /** Reduces a {@link TermCodec#hash} to the 31 bits that the index keeps. */
  public static int shorten(int termHash) {
    return termHash >>> 1;
  }

  public int relation() {
    return relation;
  }

  public int graph() {
    return graph;
  }

  /**
   * Returns the term's {@linkplain Ids id} in the view that it was read from. One that was made
   * from a term has an id only if that is inline.
   */
  public long id() {
    return id;
  }

  long inlineId() {
    return dictionary == null ? id : Ids.UNBOUND;
  }

  /** Returns the encoded term. Not a copy. */
  public byte[] term() {
    byte[] known = term;
    if (known == null) {
      if (dictionary == null) {
        known = InlineLiterals.term(id);
      } else {
        BytesRef window = dictionary.term(ValueColumn.entryOf(id));
        known =
            window.length == window.bytes.length
                ? window.bytes
                : Arrays.copyOfRange(window.bytes, window.offset, window.offset + window.length);
      }
      term = known;
    }
    return known;
  }

  /** Returns the term, without its text if that lies {@linkplain #packedText packed}. */
  BytesRef head() {
    return dictionary == null ? new BytesRef(term()) : dictionary.head(ValueColumn.entryOf(id));
  }

  @Nullable BytesRef packedText() {
    return dictionary == null ? null : dictionary.packedText(ValueColumn.entryOf(id));
  }

  /** Returns the length of the encoded term. */
  public int length() {
    return dictionary == null ? term().length : dictionary.length(ValueColumn.entryOf(id));
  }

  /** Returns the language tag, or the empty string, without unpacking a long text. */
  public String language() {
    return inlineId() != Ids.UNBOUND ? "" : TermCodec.language(BytesRef.deepCopyOf(head()).bytes);
  }

  public Node node() {
    return TermCodec.decode(term());
  }

  public int hash() {
    if (hash == NOT_HASHED) {
      hash =
          dictionary == null
              ? shorten(TermCodec.hash(term(), 0, length()))
              : dictionary.hash(ValueColumn.entryOf(id));
    }
    return hash;
  }

  /** Returns its {@linkplain BlockBounds#weightOf weight} in a block. */
  public int weight() {
    return inlineId() != Ids.UNBOUND ? 1 : BlockBounds.weightOf(length());
  }

  public boolean hasTermOf(Literal other) {
    if (inlineId() != Ids.UNBOUND || other.inlineId() != Ids.UNBOUND) {
      return id == other.id;
    }
    return (dictionary != null && dictionary == other.dictionary)
        ? id == other.id
        : hash() == other.hash() && Arrays.equals(term(), other.term());
  }

  /**
   * Returns its place among the literals of one subject and relation: a {@linkplain Positions
   * position} with the hash for an address. A page never ends between literals of one place.
   */
  public long place() {
    return Positions.of(hash(), graph);
  }

  /** Compares with a place among the literals of a relation. */
  public int compareToPlace(int otherRelation, long otherPlace) {
    return relation != otherRelation
        ? Integer.compare(relation, otherRelation)
        : Long.compare(place(), otherPlace);
  }

  @Override
  public int compareTo(Literal other) {
    if (relation != other.relation) {
      return Integer.compare(relation, other.relation);
    }
    int order = Long.compare(place(), other.place());
    return order != 0 ? order : Arrays.compareUnsigned(term(), other.term());
  }
}
