package io.cairn.bench.internal.measure;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.bench.internal.engines.Database;
import io.cairn.bench.internal.oracle.Answer;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Consumer;

/** A query with its right answer. */
public record Question(String name, String sparql, Answer expected) implements Serializable {
  /** Counts rows, and touches each term so that none can be left unread. */
  private static final class Tally implements Consumer<String[]> {
    long rows;
    long characters;

    @Override
    public void accept(String[] row) {
      rows++;
      for (String cell : row) {
        characters += cell.length();
      }
    }
  }

  /** Returns what a store answers. */
  public static Answer answer(Database database, String sparql) {
    Answer[] answer = {Answer.EMPTY};
    database.select(sparql, row -> answer[0] = answer[0].plus(Arrays.asList(row)));
    return answer[0];
  }

  /**
   * Fails unless the rows are the right ones, term for term. Those of a query with a limit are only
   * counted, since each engine ranks by its own scores.
   */
  public void verify(Database database) {
    Answer actual = answer(database, sparql);
    requireRows(actual.rows());
    if (!actual.equals(expected) && !sparql.contains("LIMIT")) {
      throw new CairnException(Kind.QUERY, name + " gave the right number of rows, but other rows");
    }
  }

  /** Returns the seconds of one run, and fails unless it gave the right number of rows. */
  public double time(Database database) throws IOException {
    var tally = new Tally();
    double seconds = Budget.time(() -> database.select(sparql, tally));
    requireRows(tally.rows);
    return seconds;
  }

  /** Runs the query on a state whose answer is not known, and returns the length of its terms. */
  long run(Database database) {
    var tally = new Tally();
    database.select(sparql, tally);
    return tally.characters;
  }

  private void requireRows(long rows) {
    if (rows != expected.rows()) {
      throw new CairnException(
          Kind.QUERY, "%s gave %d rows, not %d".formatted(name, rows, expected.rows()));
    }
  }
}
