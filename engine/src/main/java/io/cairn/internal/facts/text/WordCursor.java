package io.cairn.internal.facts.text;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.store.Segment;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.BytesRef;

/** The documents of one segment that have a word in any of its forms: itself, or a stem. */
public final class WordCursor extends DocIdSetIterator {
  private final List<PostingsEnum> forms = new ArrayList<>();
  private int doc = -1;

  public WordCursor(TermSeeker seeker, Segment segment, List<BytesRef> terms) throws IOException {
    for (BytesRef term : terms) {
      PostingsEnum form = seeker.postings(segment, Fields.TEXT, term, PostingsEnum.POSITIONS);
      if (form != null) {
        forms.add(form);
      }
    }
  }

  /** Returns where the word stands in the current document, ascending. Once for each document. */
  public int[] positions() throws IOException {
    int[] positions = {};
    for (PostingsEnum form : forms) {
      if (form.docID() == doc) {
        int known = positions.length;
        positions = Arrays.copyOf(positions, known + form.freq());
        for (int i = known; i < positions.length; i++) {
          positions[i] = form.nextPosition();
        }
      }
    }
    Arrays.sort(positions);
    // A word and its stem share a position.
    int distinct = 0;
    for (int position : positions) {
      if (distinct == 0 || positions[distinct - 1] != position) {
        positions[distinct++] = position;
      }
    }
    return distinct == positions.length ? positions : Arrays.copyOf(positions, distinct);
  }

  @Override
  public int docID() {
    return doc;
  }

  @Override
  public int nextDoc() throws IOException {
    return advance(doc + 1);
  }

  @Override
  public int advance(int target) throws IOException {
    doc = NO_MORE_DOCS;
    for (PostingsEnum form : forms) {
      int at = form.docID();
      if (at < target) {
        at = at + 1 == target ? form.nextDoc() : form.advance(target);
      }
      doc = Math.min(doc, at);
    }
    return doc;
  }

  @Override
  public long cost() {
    return forms.stream().mapToLong(PostingsEnum::cost).sum();
  }
}
