package io.cairn.internal.facts.text;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.Segment;
import io.cairn.internal.index.store.StorageErrors;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Term;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.BytesRef;
import org.roaringbitmap.PeekableIntIterator;
import org.roaringbitmap.RoaringBitmap;

/**
 * Counts the individuals that have a term. Lucene's own count takes in replaced documents, pages of
 * literals and the vocabulary; those are taken out, at a cost that follows them and not the term.
 */
public final class LiveFrequency {
  private record Key(String field, BytesRef term) {}

  private final ReadContext reading;
  private final String field;
  private final Map<Segment, RoaringBitmap> recordsReplaced = new HashMap<>();

  public LiveFrequency(ReadContext reading, String field) {
    this.reading = reading;
    this.field = field;
  }

  /** Returns how many have a term, which the caller must not change afterwards. */
  public long of(BytesRef term) {
    IndexView view = reading.view();
    return view.memo()
        .get(
            new Key(field, term),
            view.version(),
            Long.class,
            () -> count(term),
            count -> term.length);
  }

  private long count(BytesRef term) {
    try {
      long count = 0;
      RoaringBitmap paged = new RoaringBitmap();
      for (Segment segment : reading.view().segments()) {
        count += records(segment, term, paged);
      }
      int[] owners = paged.toArray();
      for (Segment segment : owners.length == 0 ? new Segment[0] : reading.view().segments()) {
        PostingsEnum docs = segment.reader().postings(new Term(field, term));
        if (docs != null) {
          PostingsCursor walk = new PostingsCursor(reading, segment, docs, owners);
          while (walk.next() && docs.docID() < segment.recordsEnd()) {
            count--;
          }
        }
      }
      return count + owners.length;
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
  }

  /** Counts the live records with a term, and notes who has it in a page. */
  private long records(Segment segment, BytesRef term, RoaringBitmap paged) throws IOException {
    TermsEnum seeker = Terms.getTerms(segment.reader(), field).iterator();
    if (!seeker.seekExact(term)) {
      return 0;
    }
    long count = seeker.docFreq();
    PostingsEnum docs = seeker.postings(null, PostingsEnum.NONE);
    PeekableIntIterator replaced = replacedRecords(segment).getIntIterator();
    while (replaced.hasNext()) {
      reading.tick();
      int dead = replaced.next();
      int doc = docs.docID() < dead ? docs.advance(dead) : docs.docID();
      count -= doc == dead ? 1 : 0;
      replaced.advanceIfNeeded(doc);
    }
    int end = segment.recordsEnd();
    int doc = docs.docID() < end ? docs.advance(end) : docs.docID();
    for (; doc != NO_MORE_DOCS; doc = docs.nextDoc()) {
      reading.tick();
      count--;
      if (doc < segment.individualsEnd() && segment.isLive(doc)) {
        paged.add(Keys.number(segment.key(doc)));
      }
    }
    return count;
  }

  private RoaringBitmap replacedRecords(Segment segment) {
    return recordsReplaced.computeIfAbsent(
        segment,
        unused ->
            RoaringBitmap.or(
                segment.replaced().selectRange(0, segment.recordsEnd()),
                replacedAtCheckpoint(segment)));
  }

  private RoaringBitmap replacedAtCheckpoint(Segment segment) {
    RoaringBitmap replaced = new RoaringBitmap();
    Bits live = segment.reader().getLiveDocs();
    if (live == null) {
      return replaced;
    }
    return reading
        .view()
        .memo()
        .get(
            List.of(LiveFrequency.class, segment.identity()),
            segment.reader().getReaderCacheHelper().getKey(),
            RoaringBitmap.class,
            () -> {
              IntStream.range(0, segment.recordsEnd())
                  .filter(doc -> !live.get(doc))
                  .forEach(replaced::add);
              return replaced;
            },
            RoaringBitmap::getLongSizeInBytes);
  }
}
