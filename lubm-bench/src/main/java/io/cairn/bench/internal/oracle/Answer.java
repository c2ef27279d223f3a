package io.cairn.bench.internal.oracle;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.io.Serializable;
import java.util.List;
import org.apache.jena.graph.Node;

/**
 * The rows of a result in brief. Their order does not matter; how often each occurs does.
 *
 * @param checksum the sum of a 64-bit hash of each row
 */
public record Answer(long rows, long checksum) implements Serializable {
  public static final Answer EMPTY = new Answer(0, 0);

  /**
   * Returns this answer with one more row.
   *
   * @param row the IRI or lexical form in each column, as in SPARQL's CSV results
   */
  public Answer plus(List<String> row) {
    Hasher hasher = Hashing.murmur3_128().newHasher();
    row.forEach(cell -> hasher.putInt(cell.length()).putUnencodedChars(cell));
    return new Answer(rows + 1, checksum + hasher.hash().asLong());
  }

  /** Returns what stands for a term in a row. */
  public static String cell(Node term) {
    return term.isLiteral() ? term.getLiteralLexicalForm() : term.toString();
  }
}
