package io.cairn.internal.index.store;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import com.google.common.primitives.Bytes;
import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.NamePage;
import io.cairn.internal.rdf.term.TermCodec;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Maps between terms and their numbers in one view. For one thread at a time. */
public final class Dictionary {
  private static final int RECENT = 16;

  private final IndexView view;
  private final boolean sorted;
  private final @Nullable TermsEnum[] seekers;
  private @Nullable PostingsEnum postings;

  /** The number that a term had in a version of the index. */
  record Hint(Node node, int number, long version) {}

  /** The pages that were read last, by the low bits of their indexes. */
  private final @Nullable Names[] recentPages = new Names[RECENT];

  /** A page of terms, side by side, each of which becomes a node when it is first asked for. */
  private static final class Names {
    final int index;
    final byte[] bytes;
    final int[] starts;

    /** Written without a lock: a node is immutable, and either of two equal ones will do. */
    final @Nullable Node[] nodes = new Node[NamePage.SIZE];

    Names(int index, byte[][] terms) {
      this.index = index;
      this.bytes = Bytes.concat(terms);
      this.starts = new int[terms.length + 1];
      for (int slot = 0; slot < terms.length; slot++) {
        starts[slot + 1] = starts[slot] + terms[slot].length;
      }
    }

    byte[] term(int number) {
      return Arrays.copyOfRange(
          bytes, starts[NamePage.slotOf(number)], starts[NamePage.slotOf(number) + 1]);
    }

    int heapBytes() {
      return 2 * bytes.length + 72 * NamePage.SIZE;
    }
  }

  public Dictionary(IndexView view) {
    this(view, false);
  }

  private Dictionary(IndexView view, boolean sorted) {
    this.view = view;
    this.sorted = sorted;
    this.seekers = new TermsEnum[view.segments().length];
  }

  /** Returns a dictionary that is quick to find many terms absent, if they come in sorted order. */
  public static Dictionary forSortedTerms(IndexView view) {
    return new Dictionary(view, true);
  }

  /** Returns the number of a node, or {@link Keys#ABSENT}. A literal has none. */
  public int number(Node node) {
    if (node.isLiteral()) {
      return Keys.ABSENT;
    }
    @Nullable Hint[] hints = view.memo().numberHints;
    int slot = node.hashCode() & (hints.length - 1);
    Hint hint = hints[slot];
    boolean hinted = hint != null && hint.node.equals(node);
    if (hint != null && hinted && hint.version == view.version()) {
      return hint.number;
    }
    byte[] term = TermCodec.encode(node);
    int number = hint != null && hinted && isInUse(hint.number, term) ? hint.number : number(term);
    if (term.length <= Fields.PLAIN_TERM_BYTES) {
      hints[slot] = new Hint(node, number, view.version());
    }
    return number;
  }

  private boolean isInUse(int number, byte[] term) {
    DocumentAddress address = number > 0 ? view.find(NamePage.keyOf(number)) : null;
    return address != null && Arrays.equals(namesAt(address).term(number), term);
  }

  /** Returns the number of an encoded term, or {@link Keys#ABSENT}. */
  public int number(byte[] term) {
    BytesRef indexed = Fields.termOf(term);
    try {
      for (int i = 0; i < seekers.length; i++) {
        Segment segment = view.segments()[i];
        TermsEnum seeker = seekers[i];
        if (seeker == null) {
          TermsEnum terms = Terms.getTerms(segment.reader(), Fields.TERM).iterator();
          seeker = sorted && !segment.isOnHeap() ? new GapSeeker(terms) : terms;
          seekers[i] = seeker;
        }
        if (seeker.seekExact(indexed)) {
          postings = seeker.postings(postings, PostingsEnum.NONE);
          for (int doc = postings.nextDoc(); doc != NO_MORE_DOCS; doc = postings.nextDoc()) {
            if (segment.isLive(doc)) {
              return Keys.number(segment.key(doc));
            }
          }
        }
      }
      int guest = view.imports().guestIndex(term);
      return guest < 0 ? Keys.ABSENT : firstGuest() + guest;
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
  }

  /** Returns the encoded term of a number that is in use. */
  public byte[] term(int number) {
    byte[] term = pageOf(number).term(number);
    if (term.length == 0) {
      throw StorageErrors.inconsistent("number " + number + " has no term");
    }
    return term;
  }

  public Node node(int number) {
    Names names = pageOf(number);
    Node node = names.nodes[NamePage.slotOf(number)];
    if (node == null) {
      node = TermCodec.decode(term(number));
      names.nodes[NamePage.slotOf(number)] = node;
    }
    return node;
  }

  private Names pageOf(int number) {
    int index = number >>> NamePage.BITS;
    Names page = recentPages[index & (RECENT - 1)];
    if (page == null || page.index != index) {
      page = number < firstGuest() ? namesAt(view.names(number)) : guests(index);
      recentPages[index & (RECENT - 1)] = page;
    }
    return page;
  }

  int firstGuest() {
    return view.firstGuest();
  }

  private Names guests(int index) {
    List<byte[]> guests = view.imports().guests();
    byte[][] terms = NamePage.empty();
    int first = (index << NamePage.BITS) - firstGuest();
    for (int slot = 0; slot < terms.length && first + slot < guests.size(); slot++) {
      terms[slot] = guests.get(first + slot);
    }
    return new Names(index, terms);
  }

  private static Names namesAt(DocumentAddress address) {
    return address
        .segment()
        .page(
            address.doc(),
            Names.class,
            v -> new Names(Keys.number(address.key()), NamePage.decode(v)),
            Names::heapBytes);
  }
}
