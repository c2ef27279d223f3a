package io.cairn.internal.index.write;

import static io.cairn.internal.index.write.ChangeSet.GRAPH;
import static io.cairn.internal.index.write.ChangeSet.HASH;
import static io.cairn.internal.index.write.ChangeSet.OP;
import static io.cairn.internal.index.write.ChangeSet.RELATION;
import static io.cairn.internal.index.write.ChangeSet.SUBJECT;
import static io.cairn.internal.index.write.ChangeSet.TERM;

import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.index.scratch.ByteStrings;
import io.cairn.internal.index.scratch.Tuples;
import io.cairn.internal.index.store.RecordReader;
import java.util.Map;
import java.util.TreeMap;

/**
 * The literals that a batch really adds or removes, by subject and then in the order of {@link
 * Literal}. Of several changes to one statement the last counts.
 */
final class LiteralChanges {
  private final Batch batch;
  private final Tuples rows;
  private final ByteStrings terms;
  private final RecordReader records;

  private long kept;

  /** Reduces the rows of {@code changes} in place. */
  LiteralChanges(Batch batch, ChangeSet changes) {
    this.batch = batch;
    this.rows = changes.literals;
    this.terms = changes.literalTerms;
    this.records = new RecordReader(batch.base);
    renumber();
    rows.sortBy(SUBJECT);
    sortWithinSubjects();
    kept = 0;
    for (long from = 0, to; from < rows.size(); from = to) {
      batch.checkInterrupt();
      to = from + 1;
      while (to < rows.size() && samePlace(from, to)) {
        to++;
      }
      reduce(from, to);
    }
    rows.truncate(kept);
  }

  private void renumber() {
    Numbering numbering = batch.numbering;
    for (long row = 0; row < rows.size(); row++) {
      int subject = numbering.number(rows.get(row, SUBJECT));
      int relation = numbering.number(rows.get(row, RELATION));
      int graph = numbering.number(rows.get(row, GRAPH));
      if (subject != Keys.ABSENT && relation != Keys.ABSENT && graph != Keys.ABSENT) {
        keep(subject, relation, rows.get(row, HASH), graph, rows.get(row, TERM), rows.get(row, OP));
      }
    }
    rows.truncate(kept);
  }

  private void sortWithinSubjects() {
    for (long from = 0, to; from < rows.size(); from = to) {
      to = rows.endOfRun(from, rows.size(), SUBJECT);
      rows.sortRange(from, to, RELATION, HASH, GRAPH);
    }
  }

  private boolean samePlace(long a, long b) {
    return rows.get(a, HASH) == rows.get(b, HASH)
        && rows.get(a, SUBJECT) == rows.get(b, SUBJECT)
        && rows.get(a, RELATION) == rows.get(b, RELATION)
        && rows.get(a, GRAPH) == rows.get(b, GRAPH);
  }

  /** Reduces rows that differ at most in the op, or in terms whose hashes collide. */
  private void reduce(long from, long to) {
    if (to - from == 1) {
      keepIfEffective(from, rows.get(from, TERM), rows.get(from, OP));
      return;
    }
    Map<Literal, int[]> last = new TreeMap<>();
    for (long row = from; row < to; row++) {
      last.put(literal(row), new int[] {rows.get(row, TERM), rows.get(row, OP)});
    }
    for (int[] termAndOp : last.values()) {
      keepIfEffective(to - 1, termAndOp[0], termAndOp[1]);
    }
  }

  private void keepIfEffective(long row, int term, int op) {
    int subject = rows.get(row, SUBJECT);
    int relation = rows.get(row, RELATION);
    int graph = rows.get(row, GRAPH);
    boolean present =
        subject < batch.numbering.firstNew()
            && records.column(relation).has(subject, new Literal(relation, graph, terms.get(term)));
    if (present == (op == ChangeKind.REMOVE)) {
      keep(subject, relation, rows.get(row, HASH), graph, term, op);
      batch.statement(graph, true, op);
      batch.recorder.literal(op, graph, subject, relation, terms, term);
    }
  }

  private void keep(int subject, int relation, int hash, int graph, int term, int op) {
    rows.set(kept, SUBJECT, subject);
    rows.set(kept, RELATION, relation);
    rows.set(kept, HASH, hash);
    rows.set(kept, GRAPH, graph);
    rows.set(kept, TERM, term);
    rows.set(kept++, OP, op);
  }

  long size() {
    return rows.size();
  }

  /** Returns the first row whose subject is at least this one. */
  long firstOf(int subject) {
    return rows.lowerBound(SUBJECT, subject);
  }

  int subject(long row) {
    return rows.get(row, SUBJECT);
  }

  int relation(long row) {
    return rows.get(row, RELATION);
  }

  ByteStrings terms() {
    return terms;
  }

  /** Appends a row to the changes of an {@link AttributeUpdate}. */
  void copyTo(Tuples changes, long row) {
    long copy =
        changes.add(subject(row), rows.get(row, HASH), rows.get(row, GRAPH), rows.get(row, OP));
    changes.set(copy, AttributeUpdate.TERM, rows.get(row, TERM));
  }

  boolean adds(long row) {
    return rows.get(row, OP) == ChangeKind.ADD;
  }

  Literal literal(long row) {
    terms.readAhead(rows, row, TERM);
    byte[] term = terms.get(rows.get(row, TERM));
    return new Literal(rows.get(row, RELATION), rows.get(row, GRAPH), term);
  }
}
