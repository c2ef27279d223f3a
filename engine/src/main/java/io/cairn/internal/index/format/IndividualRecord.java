package io.cairn.internal.index.format;

import java.util.ArrayList;
import java.util.List;

/**
 * What the index keeps of an individual: the posting lists that it is a member of.
 *
 * <pre>
 * Record  = lists:Numbers attributes:Numbers pages:VInt Page^pages crc32c
 * Numbers = count:VInt VInt^count                    each as the distance from the one before
 * Page    = part:VInt count:VInt relation:VInt hash:VInt graph:VInt
 * </pre>
 *
 * <p>The record's document also indexes the individual's literals, unless they outgrow {@link
 * #MAX_LITERALS} or {@link #MAX_BYTES}. Then pages do, so that one more does not index them all
 * again. A page is a document that indexes so many literals from a first one on. Its value is a
 * record that lists this page alone. The literals themselves stay in their columns.
 */
public final class IndividualRecord {
  public static final int MAX_LITERALS = 128;
  public static final int MAX_BYTES = 32 << 10;

  private static final int[] NONE = {};
  public static final IndividualRecord EMPTY = new IndividualRecord(NONE, NONE, List.of());

  /**
   * A page of literals, with the relation and the {@linkplain Literal#place place} of its first.
   */
  public record PageRef(int part, int count, int relation, long place) {
    /** Tells whether the page starts beyond a literal's place. */
    public boolean isAfter(Literal literal) {
      return literal.compareToPlace(relation, place) < 0;
    }

    /** Returns the value of the page's own document. */
    public byte[] encode() {
      return new IndividualRecord(NONE, NONE, List.of(this)).encode();
    }
  }

  private final int[] lists;
  private final int[] attributes;
  private final List<PageRef> pages;

  public IndividualRecord(int[] lists, int[] attributes, List<PageRef> pages) {
    this.lists = lists;
    this.attributes = attributes;
    this.pages = pages;
  }

  public static IndividualRecord decode(byte[] value) {
    ValueInput in = ValueInput.checked(value);
    int[] lists = readNumbers(in);
    int[] attributes = readNumbers(in);
    int count = in.count();
    List<PageRef> pages = count == 0 ? List.of() : new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      pages.add(new PageRef(in.vint(), in.vint(), in.vint(), Positions.of(in.vint(), in.vint())));
    }
    return new IndividualRecord(lists, attributes, pages);
  }

  private static int[] readNumbers(ValueInput in) {
    int[] numbers = new int[in.count()];
    for (int i = 0, number = 0; i < numbers.length; i++) {
      number += in.vint();
      numbers[i] = number;
    }
    return numbers;
  }

  public byte[] encode() {
    ValueOutput out = new ValueOutput(24 + 2 * (lists.length + attributes.length));
    writeNumbers(out, lists);
    writeNumbers(out, attributes);
    out.vint(pages.size());
    for (PageRef page : pages) {
      out.vint(page.part);
      out.vint(page.count);
      out.vint(page.relation);
      out.vint(Positions.address(page.place));
      out.vint(Positions.graph(page.place));
    }
    return out.finishChecked();
  }

  private static void writeNumbers(ValueOutput out, int[] numbers) {
    out.vint(numbers.length);
    for (int i = 0; i < numbers.length; i++) {
      out.vint(numbers[i] - (i == 0 ? 0 : numbers[i - 1]));
    }
  }

  /** Returns the posting lists of links, in order of their relations. Not a copy. */
  public int[] lists() {
    return lists;
  }

  /** Returns the relations that give the individual a literal, in order. Not a copy. */
  public int[] attributes() {
    return attributes;
  }

  public boolean isPaged() {
    return !pages.isEmpty();
  }

  public boolean hasLiterals() {
    return attributes.length > 0;
  }

  /** Tells whether the individual is the subject of a statement, or an object other than a type. */
  public boolean isDescribed(int typeRelation) {
    return hasLiterals()
        || lists.length > 1
        || (lists.length == 1 && lists[0] != Keys.objects(typeRelation));
  }

  public List<PageRef> pages() {
    return pages;
  }
}
