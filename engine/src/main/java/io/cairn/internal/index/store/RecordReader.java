package io.cairn.internal.index.store;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import io.cairn.internal.index.format.IndividualRecord;
import io.cairn.internal.index.format.IndividualRecord.PageRef;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.index.format.Norms;
import io.cairn.internal.index.segment.DocumentValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads individuals' records and literals, fastest in ascending order. For one thread at a time.
 */
public final class RecordReader {
  private static final int RECENT_RELATIONS = 64;

  private final IndexView view;
  private final @Nullable DocumentValues[] cursors;
  private int lastNumber = Keys.ABSENT;
  private IndividualRecord last = IndividualRecord.EMPTY;

  /** By the low bits of their relations, so that a reader holds on to a few blocks only. */
  private @Nullable ValueCursor[] columns = {};

  public RecordReader(IndexView view) {
    this.view = view;
    this.cursors = new DocumentValues[view.segments().length];
  }

  /** Returns an individual's record, which is empty if the number is not in use. */
  public IndividualRecord record(int number) {
    if (number != lastNumber) {
      last = read(Keys.record(number));
      lastNumber = number;
    }
    return last;
  }

  /** Returns the value of a record or of a page of literals; an empty one if there is none. */
  private IndividualRecord read(long key) {
    for (int i = 0; i < cursors.length; i++) {
      Segment segment = view.segments()[i];
      int doc = segment.find(key);
      if (doc >= 0) {
        DocumentValues cursor = cursors[i];
        if (cursor == null) {
          cursor = segment.values();
          cursors[i] = cursor;
        }
        return segment.decode(cursor, doc, IndividualRecord::decode);
      }
    }
    return IndividualRecord.EMPTY;
  }

  /** Returns a cursor on the literals of a relation. */
  public ValueCursor column(int relation) {
    columns = columns.length == 0 ? new ValueCursor[RECENT_RELATIONS] : columns;
    ValueCursor column = columns[relation & (RECENT_RELATIONS - 1)];
    if (column == null || column.relation() != relation) {
      column = new ValueCursor(view, relation);
      columns[relation & (RECENT_RELATIONS - 1)] = column;
    }
    return column;
  }

  /** Returns an individual's literals of one relation, or of all for {@link Keys#ABSENT}. */
  public Iterable<Literal> literals(int number, int relation) {
    return relation != Keys.ABSENT ? column(relation).literals(number) : literalsFrom(number, 0, 0);
  }

  private Iterable<Literal> literalsFrom(int number, int firstRelation, long place) {
    int[] attributes = record(number).attributes();
    int found = Arrays.binarySearch(attributes, firstRelation);
    return Iterables.concat(
        Iterables.transform(
            Ints.asList(attributes).subList(found < 0 ? -found - 1 : found, attributes.length),
            relation ->
                column(relation).literalsFrom(number, relation == firstRelation ? place : 0)));
  }

  /** Visits the relations that give an individual a literal. */
  public void forEachLiteralRelation(int number, IntConsumer visitor) {
    Arrays.stream(record(number).attributes()).forEach(visitor);
  }

  /** Returns the statements, one for each graph, that give an individual exactly this literal. */
  public List<Literal> matching(int number, Literal wanted) {
    return column(wanted.relation()).matching(number, wanted);
  }

  /** Returns the literals that a page indexes, in order. */
  public List<Literal> page(int number, PageRef page) {
    return Lists.newArrayList(
        Iterables.limit(literalsFrom(number, page.relation(), page.place()), page.count()));
  }

  /** Returns the literals that an individual's record indexes itself, in order. */
  public List<Literal> unpaged(int number) {
    List<Literal> literals = new ArrayList<>();
    IndividualRecord record = record(number);
    if (!record.isPaged()) {
      for (int relation : record.attributes()) {
        column(relation).literals(number).forEach(literals::add);
      }
    }
    return literals;
  }

  /**
   * Returns the literals of a record or a page by the {@linkplain Norms numbers} that its words'
   * positions give them.
   */
  public List<Literal> indexedBy(long key) {
    int number = Keys.number(key);
    return Norms.number(
        key < Keys.RECORDS_END ? unpaged(number) : page(number, read(key).pages().get(0)));
  }
}
