package io.cairn.internal.index.format;

import io.cairn.internal.rdf.term.TermCodec;
import java.util.Arrays;
import org.apache.jena.graph.Node;

/**
 * A statement with a literal object, as its subject's record has it. Literals sort by relation,
 * then by the hash of the term, which spreads them evenly over pages, then by graph.
 */
public final class Literal implements Comparable<Literal> {
  private static final int NOT_HASHED = -1;

  private final int relation;
  private final int graph;
  private final byte[] term;
  private int hash = NOT_HASHED;

  public Literal(int relation, int graph, byte[] term) {
    this.relation = relation;
    this.graph = graph;
    this.term = term;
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

  /** Returns the encoded term. Not a copy. */
  public byte[] term() {
    return term;
  }

  public Node node() {
    return TermCodec.decode(term);
  }

  public int hash() {
    if (hash == NOT_HASHED) {
      hash = shorten(TermCodec.hash(term, 0, term.length));
    }
    return hash;
  }

  /** Compares with a place in the order. A page never ends between literals of one place. */
  public int compareToPlace(int otherRelation, int otherHash, int otherGraph) {
    int order = Integer.compare(relation, otherRelation);
    order = order != 0 ? order : Integer.compare(hash(), otherHash);
    return order != 0 ? order : Integer.compare(graph, otherGraph);
  }

  @Override
  public int compareTo(Literal other) {
    if (relation != other.relation) {
      return Integer.compare(relation, other.relation);
    }
    int order = compareToPlace(other.relation, other.hash(), other.graph);
    return order != 0 ? order : Arrays.compareUnsigned(term, other.term);
  }
}
