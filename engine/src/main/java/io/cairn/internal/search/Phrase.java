package io.cairn.internal.search;

import io.cairn.internal.facts.AssertedFacts;
import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Reading;
import io.cairn.internal.format.Fields;
import io.cairn.internal.format.Keys;
import io.cairn.internal.format.Literal;
import io.cairn.internal.store.Failures;
import io.cairn.internal.store.Place;
import io.cairn.internal.store.Segment;
import io.cairn.internal.store.SetBuilder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.lucene.search.ConjunctionUtils;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.IntIterator;
import org.roaringbitmap.RoaringBitmap;

/** Finds the individuals that have one word, or several in a row, in a value that is in scope. */
final class Phrase {
  private final AssertedFacts facts;
  private final Reading reading;

  /** For each word, the terms of its forms. */
  private final List<List<BytesRef>> words;

  private final boolean needsPositions;

  private Phrase(AssertedFacts facts, List<List<BytesRef>> words) {
    this.facts = facts;
    this.reading = facts.reading();
    this.words = words;
    this.needsPositions = words.size() > 1 || !facts.isTotal();
  }

  static Extent of(AssertedFacts facts, List<List<BytesRef>> words) {
    Phrase phrase = new Phrase(facts, words);
    return Extent.of(phrase::estimate, () -> phrase.find(null), phrase::find);
  }

  private long estimate() {
    long least = Long.MAX_VALUE;
    for (List<BytesRef> forms : words) {
      long most = 0;
      for (BytesRef form : forms) {
        most = Math.max(most, reading.postings().estimate(Fields.TEXT, form));
      }
      least = Math.min(least, most);
    }
    return least;
  }

  private RoaringBitmap find(@Nullable RoaringBitmap candidates) {
    SetBuilder found = reading.newSet();
    try {
      for (Segment segment : reading.view().segments()) {
        if (segment.individualsEnd() > 0) {
          find(segment, candidates, found);
        }
      }
    } catch (IOException e) {
      throw Failures.of(e);
    }
    return found.build();
  }

  private void find(Segment segment, @Nullable RoaringBitmap candidates, SetBuilder found)
      throws IOException {
    List<WordCursor> cursors = new ArrayList<>();
    for (List<BytesRef> forms : words) {
      cursors.add(new WordCursor(segment, forms, needsPositions));
    }
    DocIdSetIterator docs =
        cursors.size() == 1 ? cursors.get(0) : ConjunctionUtils.intersectIterators(cursors);
    int scanFrom = 0;
    if (candidates != null) {
      for (IntIterator each = candidates.getIntIterator();
          each.hasNext() && docs.docID() < segment.recordsEnd(); ) {
        reading.tick();
        int candidate = each.next();
        int doc = segment.find(Keys.record(candidate));
        if (doc >= 0 && reach(docs, doc) == doc && matches(segment, doc, cursors)) {
          found.add(candidate);
        }
      }
      scanFrom = segment.recordsEnd(); // pages of literals are few, and in no useful order
    }
    for (int doc = reach(docs, scanFrom); doc < segment.individualsEnd(); doc = docs.nextDoc()) {
      reading.tick();
      int individual = Keys.number(segment.key(doc));
      if (segment.isLive(doc)
          && (candidates == null || candidates.contains(individual))
          && matches(segment, doc, cursors)) {
        found.add(individual);
      }
    }
  }

  private static int reach(DocIdSetIterator docs, int target) throws IOException {
    return docs.docID() < target ? docs.advance(target) : docs.docID();
  }

  private boolean matches(Segment segment, int doc, List<WordCursor> cursors) throws IOException {
    if (!needsPositions) {
      return true;
    }
    int[] starts = cursors.get(0).positions();
    for (int i = 1; i < cursors.size(); i++) {
      int[] next = cursors.get(i).positions();
      int distance = i;
      starts =
          Arrays.stream(starts)
              .filter(at -> Arrays.binarySearch(next, at + distance) >= 0)
              .toArray();
    }
    return starts.length > 0 && (facts.isTotal() || anyInScope(new Place(segment, doc), starts));
  }

  private boolean anyInScope(Place place, int[] positions) {
    List<Literal> values = reading.records().read(place.key()).literals();
    long stride = place.words(Fields.TEXT) + 1;
    for (int position : positions) {
      int value = (int) (position / stride);
      if (value >= values.size()) {
        return facts.occurs(Keys.number(place.key())); // the local name is in every graph it is in
      }
      if (facts.scope().includes(values.get(value).graph())) {
        return true;
      }
    }
    return false;
  }
}
