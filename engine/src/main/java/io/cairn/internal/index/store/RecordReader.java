package io.cairn.internal.index.store;

import com.google.common.collect.Iterables;
import io.cairn.internal.index.format.IndividualRecord;
import io.cairn.internal.index.format.IndividualRecord.PageRef;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Literal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Reads individuals' records, fastest in ascending order. For one thread at a time. */
public final class RecordReader {
  private final IndexView view;
  private final @Nullable ValueReader[] cursors;
  private int lastNumber = Keys.ABSENT;
  private IndividualRecord last = IndividualRecord.EMPTY;
  private long lastPageKey = Keys.ABSENT;
  private IndividualRecord lastPage = IndividualRecord.EMPTY;
  private IndividualRecord searched = IndividualRecord.EMPTY;
  private List<Literal> searchedLiterals = List.of();

  public RecordReader(IndexView view) {
    this.view = view;
    this.cursors = new ValueReader[view.segments().length];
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
  public IndividualRecord read(long key) {
    for (int i = 0; i < cursors.length; i++) {
      Segment segment = view.segments()[i];
      int doc = segment.find(key);
      if (doc >= 0) {
        ValueReader cursor = cursors[i];
        if (cursor == null) {
          cursor = segment.values();
          cursors[i] = cursor;
        }
        return segment.decode(cursor, doc, IndividualRecord::new);
      }
    }
    return IndividualRecord.EMPTY;
  }

  /** Returns an individual's literals of one relation, or of all for {@link Keys#ABSENT}. */
  public Iterable<Literal> literals(int number, int relation) {
    IndividualRecord record = record(number);
    if (!record.isPaged()) {
      return record.literals(relation);
    }
    List<PageRef> pages =
        relation == Keys.ABSENT
            ? record.pages()
            : overlapping(record.pages(), relation, 0, Integer.MAX_VALUE);
    return Iterables.concat(
        Iterables.transform(pages, page -> page(number, page).literals(relation)));
  }

  /** Visits the relations that give an individual a literal, some perhaps more than once. */
  public void forEachLiteralRelation(int number, IntConsumer visitor) {
    IndividualRecord record = record(number);
    record.literals().forEach(literal -> visitor.accept(literal.relation()));
    List<PageRef> pages = record.pages();
    for (int i = 0; i < pages.size(); i++) {
      // A page whose relation goes on in the next one has no other.
      if (i + 1 == pages.size() || pages.get(i + 1).relation() != pages.get(i).relation()) {
        page(number, pages.get(i))
            .literals()
            .forEach(literal -> visitor.accept(literal.relation()));
      }
    }
  }

  /** Returns the statements, one for each graph, that give an individual exactly this literal. */
  public List<Literal> matching(int number, Literal wanted) {
    IndividualRecord record = record(number);
    List<Literal> found = record.literals(wanted.relation());
    if (record.isPaged()) {
      for (PageRef page :
          overlapping(record.pages(), wanted.relation(), wanted.hash(), wanted.hash())) {
        found.addAll(page(number, page).literals(wanted.relation()));
      }
    }
    found.removeIf(literal -> !Arrays.equals(literal.term(), wanted.term()));
    return found;
  }

  /** Tells whether an individual has a literal in its graph. It reads one page at most. */
  public boolean has(int number, Literal wanted) {
    IndividualRecord record = record(number);
    if (record.isPaged()) {
      List<PageRef> pages = record.pages();
      int low = 0;
      int high = pages.size() - 1;
      while (low < high) {
        int middle = (low + high + 1) >>> 1;
        if (pages.get(middle).isAfter(wanted)) {
          high = middle - 1;
        } else {
          low = middle;
        }
      }
      record = page(number, pages.get(low));
    }
    if (record != searched) {
      searched = record;
      searchedLiterals = record.literals();
    }
    return Collections.binarySearch(searchedLiterals, wanted) >= 0;
  }

  public IndividualRecord page(int number, PageRef page) {
    long key = Keys.literalPage(number, page.part());
    if (key != lastPageKey) {
      lastPage = read(key);
      lastPageKey = key;
    }
    if (!lastPage.hasLiterals()) {
      throw StorageErrors.inconsistent("individual " + number + " lacks a page of its literals");
    }
    return lastPage;
  }

  private static List<PageRef> overlapping(
      List<PageRef> pages, int relation, int lowHash, int highHash) {
    List<PageRef> found = new ArrayList<>();
    for (int i = 0; i < pages.size(); i++) {
      boolean startsInTime = i == 0 || compare(pages.get(i), relation, highHash) <= 0;
      boolean lasts = i + 1 == pages.size() || compare(pages.get(i + 1), relation, lowHash) >= 0;
      if (startsInTime && lasts) {
        found.add(pages.get(i));
      }
    }
    return found;
  }

  private static int compare(PageRef page, int relation, int hash) {
    int order = Integer.compare(page.relation(), relation);
    return order != 0 ? order : Integer.compare(page.hash(), hash);
  }
}
