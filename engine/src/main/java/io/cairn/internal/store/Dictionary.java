package io.cairn.internal.store;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import io.cairn.internal.format.Fields;
import io.cairn.internal.format.Keys;
import io.cairn.internal.format.NamePage;
import io.cairn.internal.term.TermCodec;
import java.io.IOException;
import java.util.Arrays;
import org.apache.jena.graph.Node;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Maps between terms and their numbers in one view. For one thread at a time. */
public final class Dictionary {
  private final IndexView view;
  private final @Nullable TermsEnum[] seekers;
  private @Nullable PostingsEnum postings;
  private int pageIndex = -1;
  private Names page = new Names(new byte[0][]);

  /** A page of terms, each of which becomes a node when it is first asked for. */
  private static final class Names {
    final byte[][] terms;

    /** Written without a lock: a node is immutable, and either of two equal ones will do. */
    final @Nullable Node[] nodes;

    Names(byte[][] terms) {
      this.terms = terms;
      this.nodes = new Node[terms.length];
    }

    int heapBytes() {
      int bytes = 0;
      for (byte[] term : terms) {
        bytes += 88 + 2 * term.length;
      }
      return bytes;
    }
  }

  public Dictionary(IndexView view) {
    this.view = view;
    this.seekers = new TermsEnum[view.segments().length];
  }

  /** Returns the number of a node, or {@link Keys#ABSENT}. A literal has none. */
  public int number(Node node) {
    if (node.isLiteral()) {
      return Keys.ABSENT;
    }
    byte[] term = TermCodec.encode(node);
    int[] hints = view.memo().numberHints;
    int slot = node.hashCode() & (hints.length - 1);
    int hint = hints[slot];
    if (hint > 0
        && view.find(NamePage.keyOf(hint)) != null
        && Arrays.equals(pageOf(hint).terms[NamePage.slotOf(hint)], term)) {
      return hint;
    }
    hint = number(term);
    hints[slot] = hint;
    return hint;
  }

  /** Returns the number of an encoded term, or {@link Keys#ABSENT}. */
  public int number(byte[] term) {
    BytesRef indexed = Fields.termOf(term);
    try {
      for (int i = 0; i < seekers.length; i++) {
        Segment segment = view.segments()[i];
        TermsEnum seeker = seekers[i];
        if (seeker == null) {
          seeker = Terms.getTerms(segment.reader(), Fields.TERM).iterator();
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
      return Keys.ABSENT;
    } catch (IOException e) {
      throw Failures.of(e);
    }
  }

  /** Returns the encoded term of a number that is in use. Not a copy. */
  public byte[] term(int number) {
    byte[] term = pageOf(number).terms[NamePage.slotOf(number)];
    if (term.length == 0) {
      throw Failures.inconsistent("number " + number + " has no term");
    }
    return term;
  }

  public Node node(int number) {
    @Nullable Node[] nodes = pageOf(number).nodes;
    Node node = nodes[NamePage.slotOf(number)];
    if (node == null) {
      node = TermCodec.decode(term(number));
      nodes[NamePage.slotOf(number)] = node;
    }
    return node;
  }

  private Names pageOf(int number) {
    if (number >>> NamePage.BITS != pageIndex) {
      Place place = view.require(NamePage.keyOf(number));
      page =
          place
              .segment()
              .page(place.doc(), Names.class, v -> new Names(NamePage.decode(v)), Names::heapBytes);
      pageIndex = number >>> NamePage.BITS;
    }
    return page;
  }
}
