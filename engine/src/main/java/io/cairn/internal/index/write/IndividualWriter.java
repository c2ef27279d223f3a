package io.cairn.internal.index.write;

import io.cairn.internal.index.format.IndividualRecord;
import io.cairn.internal.index.format.IndividualRecord.PageRef;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.index.format.Manifest.Counter;
import io.cairn.internal.index.format.Norms;
import io.cairn.internal.index.scratch.Tuples;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.index.store.DocumentAddress;
import io.cairn.internal.index.store.ListCursor;
import io.cairn.internal.index.store.Neighbours;
import io.cairn.internal.index.store.RecordReader;
import io.cairn.internal.rdf.text.LocalNames;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.lucene.util.ArrayUtil;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Rewrites the documents of the individuals that a batch changes, within a range of numbers. */
final class IndividualWriter {

  private final Batch batch;
  private final Tuples events;
  private final LiteralChanges literals;
  private final VocabularyWriter vocabulary;
  private final DocumentSink sink;
  private final DocumentBuilder builder;
  private final Dictionary dictionary;
  private final RecordReader records;
  private final ListCursor oldTypes;
  private final Map<Integer, Boolean> naming = new HashMap<>();
  private final RoaringBitmap reclaimed = new RoaringBitmap();
  private final Bag lists = new Bag();
  private final Bag attributes = new Bag();
  private final Bag types = new Bag();
  private long nextEvent;
  private long nextLiteral;
  private long individuals;
  private long withText;
  private long textWords;
  private long nameWords;

  /** The lengths of the pages of the individual that is being written. */
  private long pagedText;

  private long pagedNames;

  /** Numbers with repeats, as a type has one for each graph that asserts it. */
  private static final class Bag {
    /** Each is a number, doubled, plus one if it is taken out. */
    private long[] entries = new long[8];

    private int size;

    void put(int number, boolean in) {
      entries = ArrayUtil.grow(entries, size + 1);
      entries[size++] = ((long) number << 1) | (in ? 0 : 1);
    }

    /** Returns the distinct numbers that remain, ascending, and empties the bag. */
    int[] drain() {
      Arrays.sort(entries, 0, size);
      int[] numbers = new int[size];
      int count = 0;
      for (int i = 0, copies = 0; i < size; i++) {
        copies += (entries[i] & 1) == 0 ? 1 : -1;
        if (i + 1 == size || entries[i + 1] >>> 1 != entries[i] >>> 1) {
          if (copies > 0) {
            numbers[count++] = (int) (entries[i] >>> 1);
          }
          copies = 0;
        }
      }
      size = 0;
      return count == numbers.length ? numbers : Arrays.copyOf(numbers, count);
    }
  }

  /** Makes a writer. The batch's events must be sorted by individual. */
  IndividualWriter(
      Batch batch, LiteralChanges literals, VocabularyWriter vocabulary, DocumentSink sink) {
    this.batch = batch;
    this.events = batch.events;
    this.literals = literals;
    this.vocabulary = vocabulary;
    this.sink = sink;
    this.builder = sink.builder();
    this.dictionary = new Dictionary(batch.base);
    this.records = new RecordReader(batch.base);
    this.oldTypes = batch.base.list(Keys.subjects(batch.typeRelation)).cursor();
  }

  /** Writes the individuals in [from, to), and returns those that nothing mentions any more. */
  RoaringBitmap write(int from, int to) {
    nextEvent = events.lowerBound(Batch.INDIVIDUAL, from);
    nextLiteral = literals.firstOf(from);
    for (int number = next(from); number < to; number = next(number + 1)) {
      batch.checkInterrupt();
      write(number);
    }
    batch.count(Counter.INDIVIDUALS, individuals);
    batch.count(Counter.INDIVIDUALS_WITH_TEXT, withText);
    batch.count(Counter.TEXT_WORDS, textWords);
    batch.count(Counter.NAME_WORDS, nameWords);
    return reclaimed;
  }

  /** Returns the first number from {@code least} on that changes or is new. */
  private int next(int least) {
    int number = Math.max(least, batch.numbering.firstNew());
    if (nextEvent < events.size()) {
      number = Math.min(number, events.get(nextEvent, Batch.INDIVIDUAL));
    }
    return nextLiteral < literals.size() ? Math.min(number, literals.subject(nextLiteral)) : number;
  }

  private void write(int number) {
    byte[] term = batch.numbering.term(number, dictionary);
    IndividualRecord old = IndividualRecord.EMPTY;
    pagedText = 0;
    pagedNames = 0;
    if (number < batch.numbering.firstNew()) {
      old = records.record(number);
      deleteRecord(number, term, old);
      individuals -= old.isDescribed(batch.typeRelation) ? 1 : 0;
      for (int list : old.lists()) {
        lists.put(list, true);
      }
      for (int relation : old.attributes()) {
        attributes.put(relation, true);
      }
      Neighbours concepts = oldTypes.neighbours(number);
      for (int i = 0; i < concepts.size(); i++) {
        types.put(concepts.get(i), true);
      }
    }
    takeEvents(number);
    int[] memberOf = lists.drain();
    int[] concepts = types.drain();
    LiteralPager pager = mergeLiterals(number, old);
    IndividualRecord record = new IndividualRecord(memberOf, attributes.drain(), pager.pages());
    if (memberOf.length == 0 && !record.hasLiterals() && !vocabulary.needs(number, term)) {
      reclaimed.add(number);
      return;
    }
    builder.startRecord(number, term, record.encode());
    for (int list : memberOf) {
      (Keys.holdsObjects(list) ? builder.objOf : builder.subjOf).addNumber(Keys.relationOf(list));
    }
    for (int relation : record.attributes()) {
      builder.subjOf.addNumber(Keys.values(relation));
    }
    for (int concept : concepts) {
      builder.type.addNumber(concept);
    }
    if (record.isPaged()) {
      builder.addPages(pagedText, pagedNames);
    }
    index(pager.inline());
    if (record.isDescribed(batch.typeRelation)) {
      individuals++;
      builder.addLocalName(term, true);
    }
    withText += Long.signum(builder.textLength());
    textWords += builder.textLength();
    nameWords += builder.nameLength();
    sink.add();
  }

  private void takeEvents(int number) {
    for (;
        nextEvent < events.size() && events.get(nextEvent, Batch.INDIVIDUAL) == number;
        nextEvent++) {
      int event = events.get(nextEvent, Batch.EVENT);
      int argument = events.get(nextEvent, Batch.ARGUMENT);
      switch (event) {
        case Batch.JOINS, Batch.LEAVES -> {
          if (Keys.holdsValues(argument)) {
            attributes.put(Keys.relationOf(argument), event == Batch.JOINS);
          } else {
            lists.put(argument, event == Batch.JOINS);
          }
        }
        case Batch.GAINS_TYPE, Batch.LOSES_TYPE -> types.put(argument, event == Batch.GAINS_TYPE);
        default -> {}
      }
    }
  }

  private LiteralPager mergeLiterals(int number, IndividualRecord old) {
    List<PageRef> pages = old.pages();
    LiteralPager pager = new LiteralPager(pages, (page, held) -> writePage(number, page, held));
    if (pages.isEmpty()) {
      merge(number, old.hasLiterals() ? records.unpaged(number) : List.of(), null, pager);
    }
    for (int i = 0; i < pages.size(); i++) {
      PageRef following = i + 1 < pages.size() ? pages.get(i + 1) : null;
      if (batch.renamed.contains(number)
          || pager.wantsMore()
          || changeBefore(number, following) != null) {
        deletePage(Keys.literalPage(number, pages.get(i).part()));
        merge(number, records.page(number, pages.get(i)), following, pager);
      } else {
        pager.keep(pages.get(i));
      }
    }
    pager.finish();
    return pager;
  }

  /** Returns an individual's next changed literal, if it belongs before {@code following}. */
  private @Nullable Literal changeBefore(int number, @Nullable PageRef following) {
    if (nextLiteral == literals.size() || literals.subject(nextLiteral) != number) {
      return null;
    }
    Literal change = literals.literal(nextLiteral);
    return following == null || following.isAfter(change) ? change : null;
  }

  private void merge(int number, List<Literal> old, @Nullable PageRef following, LiteralPager out) {
    int i = 0;
    for (Literal change; (change = changeBefore(number, following)) != null; nextLiteral++) {
      while (i < old.size() && old.get(i).compareTo(change) < 0) {
        out.add(old.get(i++));
      }
      if (literals.adds(nextLiteral)) {
        out.add(change);
      } else {
        i++;
      }
    }
    while (i < old.size()) {
      out.add(old.get(i++));
    }
  }

  private void writePage(int number, PageRef page, List<Literal> held) {
    batch.checkInterrupt();
    builder.start(Keys.literalPage(number, page.part()), page.encode());
    index(held);
    pagedText += builder.textLength();
    pagedNames += builder.nameLength();
    sink.add();
  }

  private void index(List<Literal> held) {
    for (Literal literal : Norms.number(held)) {
      builder.addLiteral(literal, naming.computeIfAbsent(literal.relation(), this::isNaming));
    }
  }

  private boolean isNaming(int relation) {
    return batch.ranking.isName(batch.numbering.term(relation, dictionary));
  }

  private void deleteRecord(int number, byte[] term, IndividualRecord old) {
    DocumentAddress place = batch.base.require(Keys.record(number));
    long textLength = place.textLength();
    long nameLength = place.nameLength();
    withText -= Long.signum(textLength);
    textWords -= textLength;
    nameWords -= nameLength;
    if (old.isPaged()) {
      pagedText = textLength;
      pagedNames = nameLength - LocalNames.length(term);
    }
    batch.output.delete(place);
  }

  private void deletePage(long key) {
    DocumentAddress place = batch.base.require(key);
    pagedText -= place.textLength();
    pagedNames -= place.nameLength();
    batch.output.delete(place);
  }
}
