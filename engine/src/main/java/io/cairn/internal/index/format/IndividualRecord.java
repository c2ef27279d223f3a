package io.cairn.internal.index.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What the index keeps of an individual: the posting lists that it is a member of, and its literals
 * exactly as given.
 *
 * <pre>
 * Record  = header:VInt Lists (Literal^count | Page^count) crc32c
 * header  = count &lt;&lt; 2, plus 1 if literals name their graph, plus 2 if they are in pages
 * Lists   = lists:VInt list:VInt^lists                    each as the distance from the one before
 * Literal = relation:VInt graph:VInt? length:VInt Term    the relation as a distance, likewise
 * Page    = part:VInt count:VInt relation:VInt hash:VInt graph:VInt
 * </pre>
 *
 * <p>Literals that would outgrow {@link #MAX_LITERALS} or {@link #MAX_BYTES} move to pages, so that
 * one more does not rewrite and re-index them all. A page is a document of its own, whose value is
 * a record with no lists. It is listed here with the place of its first literal.
 */
public final class IndividualRecord {
  public static final int MAX_LITERALS = 128;
  public static final int MAX_BYTES = 32 << 10;

  public static final IndividualRecord EMPTY = new IndividualRecord(encode(new int[0], List.of()));

  private static final int GRAPHS = 1;
  private static final int PAGED = 2;

  /** A page of literals. */
  public record PageRef(int part, int count, int relation, int hash, int graph) {
    /** Tells whether the page starts beyond a literal's place. */
    public boolean isAfter(Literal literal) {
      return literal.compareToPlace(relation, hash, graph) < 0;
    }
  }

  private final byte[] value;
  private final int header;
  private final int[] lists;
  private final int bodyAt;
  private final List<PageRef> pages;

  public IndividualRecord(byte[] value) {
    this.value = value;
    ValueInput in = ValueInput.checked(value);
    header = in.vint();
    lists = new int[in.count()];
    for (int i = 0, list = 0; i < lists.length; i++) {
      list += in.vint();
      lists[i] = list;
    }
    bodyAt = in.position();
    pages = isPaged() ? new ArrayList<>() : List.of();
    for (int left = isPaged() ? header >>> 2 : 0; left > 0; left--) {
      pages.add(new PageRef(in.vint(), in.vint(), in.vint(), in.vint(), in.vint()));
    }
  }

  /** Encodes a record that holds its literals, which are in order. */
  public static byte[] encode(int[] lists, List<Literal> literals) {
    boolean graphs = false;
    int size = 0;
    for (Literal literal : literals) {
      graphs |= literal.graph() != Keys.DEFAULT_GRAPH;
      size += literal.term().length + 4;
    }
    ValueOutput out = start((literals.size() << 2) | (graphs ? GRAPHS : 0), lists, size);
    int relation = 0;
    for (Literal literal : literals) {
      out.vint(literal.relation() - relation);
      relation = literal.relation();
      if (graphs) {
        out.vint(literal.graph());
      }
      out.vint(literal.term().length);
      out.bytes(literal.term(), 0, literal.term().length);
    }
    return out.finishChecked();
  }

  /** Encodes a record whose literals are in pages. */
  public static byte[] encodePaged(int[] lists, List<PageRef> pages) {
    ValueOutput out = start((pages.size() << 2) | PAGED, lists, 12 * pages.size());
    for (PageRef page : pages) {
      out.vint(page.part);
      out.vint(page.count);
      out.vint(page.relation);
      out.vint(page.hash);
      out.vint(page.graph);
    }
    return out.finishChecked();
  }

  private static ValueOutput start(int header, int[] lists, int bodySize) {
    ValueOutput out = new ValueOutput(24 + 2 * lists.length + bodySize);
    out.vint(header);
    out.vint(lists.length);
    for (int i = 0; i < lists.length; i++) {
      out.vint(lists[i] - (i == 0 ? 0 : lists[i - 1]));
    }
    return out;
  }

  /** Returns the posting lists, in order of their relations. Not a copy. */
  public int[] lists() {
    return lists;
  }

  public boolean isPaged() {
    return (header & PAGED) != 0;
  }

  public boolean hasLiterals() {
    return header >>> 2 > 0;
  }

  /** Tells whether the individual is the subject of a statement, or an object other than a type. */
  public boolean isDescribed(int typeRelation) {
    return hasLiterals()
        || lists.length > 1
        || (lists.length == 1 && lists[0] != Keys.objects(typeRelation));
  }

  /** Returns the pages; there are none unless {@link #isPaged}. */
  public List<PageRef> pages() {
    return pages;
  }

  /** Returns the literals held here; there are none if {@link #isPaged}. */
  public List<Literal> literals() {
    return literals(Keys.ABSENT);
  }

  /** Returns the literals held here of one relation, or of all for {@link Keys#ABSENT}. */
  public List<Literal> literals(int wanted) {
    List<Literal> literals = new ArrayList<>(4);
    ValueInput in = new ValueInput(value, bodyAt);
    for (int left = isPaged() ? 0 : header >>> 2, relation = 0; left > 0; left--) {
      relation += in.vint();
      int graph = (header & GRAPHS) != 0 ? in.vint() : Keys.DEFAULT_GRAPH;
      int length = in.count();
      if (wanted == Keys.ABSENT || relation == wanted) {
        byte[] term = Arrays.copyOfRange(value, in.position(), in.position() + length);
        literals.add(new Literal(relation, graph, term));
      }
      in.skip(length);
    }
    return literals;
  }
}
