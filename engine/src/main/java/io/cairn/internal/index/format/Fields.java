package io.cairn.internal.index.format;

import com.google.common.hash.Hashing;
import com.google.common.primitives.Bytes;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import java.util.Arrays;
import org.apache.lucene.util.BytesRef;

/**
 * The Lucene fields, and the terms in them. The set is fixed: no relation or graph has a field of
 * its own. A number in a term is four bytes, big-endian.
 */
public final class Fields {
  /** On all documents: the {@link Keys key}, as a doc value. Segments are sorted by it. */
  public static final String KEY = "key";

  /** On all documents: the stored structure, as a binary doc value. */
  public static final String VALUE = "value";

  /** On all but records: the key as a term, by which the document is replaced. */
  public static final String ID = "id";

  /** On a record: the individual's {@linkplain #termOf term}, by which it is found and replaced. */
  public static final String TERM = "term";

  /** On a record: the number of each concept that the individual is asserted to belong to. */
  public static final String TYPE = "type";

  /**
   * On a record: each relation that links the individual to another, and the {@linkplain
   * Keys#values list} of each that gives it a literal.
   */
  public static final String SUBJ_OF = "subjOf";

  /** On a record: each relation that the individual is an object of. */
  public static final String OBJ_OF = "objOf";

  /**
   * On individuals, concepts and relations: the terms of all words, as {@code TextAnalyzer} gives
   * them. A position tells its value (see {@link Norms}), and the columns tell that value's
   * relation, language and graph.
   */
  public static final String TEXT = "text";

  /**
   * On individuals: the terms of the local name and of labels once more, without positions. Each of
   * these names, with and without its qualifier, also has a term for the whole; see {@code
   * WholeName}.
   */
  public static final String NAME = "name";

  /** The term of both fields of words on a record with pages. Lucene wants a term behind a norm. */
  public static final BytesRef PAGED = new BytesRef(new byte[] {3});

  /** On individuals: for each literal, its {@linkplain #literalOf hash and relation}. */
  public static final String LITERAL = "literal";

  /** On individuals: a point for each number or date; see {@link RangePoint}. */
  public static final String RANGE = "range";

  /** On individuals and on the blocks of subjects: each named graph that they hold a part of. */
  public static final String GRAPH = "graph";

  /** On a concept: its superconcepts, itself included. */
  public static final String SUB_CON_OF = "subConOf";

  /** On a concept: its subconcepts, itself included. */
  public static final String SUPER_CON_OF = "superConOf";

  /** On a relation: its superrelations, itself included. */
  public static final String SUB_REL_OF = "subRelOf";

  /** On a relation: its subrelations, itself included. */
  public static final String SUPER_REL_OF = "superRelOf";

  /** How many bytes of a term are indexed as they are. Lucene refuses terms beyond 32 KB. */
  public static final int PLAIN_TERM_BYTES = 1024;

  private Fields() {}

  public static BytesRef numberOf(int number) {
    return new BytesRef(Ints.toByteArray(number));
  }

  public static BytesRef idOf(long key) {
    return new BytesRef(Longs.toByteArray(key));
  }

  /** Returns an encoded term itself or, if it is long, its start followed by its SHA-256. */
  public static BytesRef termOf(byte[] term) {
    if (term.length <= PLAIN_TERM_BYTES) {
      return new BytesRef(term);
    }
    byte[] digest = Hashing.sha256().hashBytes(term).asBytes();
    return new BytesRef(Bytes.concat(Arrays.copyOf(term, PLAIN_TERM_BYTES), digest));
  }

  /**
   * Returns the term of a literal. The hash comes first, so that a lookup by the literal alone is a
   * short range of terms. Hashes collide: the column has the last word.
   */
  public static BytesRef literalOf(int hash, int relation) {
    ValueOutput out = new ValueOutput(16);
    out.bytes(Ints.toByteArray(hash), 0, Integer.BYTES);
    out.vint(relation);
    return new BytesRef(out.finish());
  }

  /** Returns the relation in a term that {@link #literalOf} made. */
  public static int relationOfLiteral(BytesRef term) {
    return new ValueInput(term.bytes, term.offset + Integer.BYTES).vint();
  }
}
