package io.cairn.internal.facts.text;

import io.cairn.internal.facts.AssertedFacts;
import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.text.TextQuery.Leaf;
import io.cairn.internal.facts.text.TextQuery.Phrase;
import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.index.format.Norms;
import io.cairn.internal.index.store.Segment;
import io.cairn.internal.index.store.SetBuilder;
import io.cairn.internal.index.store.StorageErrors;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.search.ConjunctionUtils;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Finds a word, a phrase or a pattern in the values that a filter lets through. */
final class Occurrences {

  private final ReadContext reading;
  private final AssertedFacts asserted;
  private final TermExpander lexicon;
  private final ValueFilter filter;
  private final boolean filters;

  Occurrences(ReadContext reading, TermExpander lexicon, ValueFilter filter) {
    this.reading = reading;
    this.asserted = new AssertedFacts(reading, filter.scope());
    this.lexicon = lexicon;
    this.filter = filter;
    this.filters = !filter.acceptsAll(reading.view());
  }

  /** Returns those who have a leaf in a field. */
  Extent extent(String field, Leaf leaf) {
    return Extent.of(
        () -> estimate(field, leaf),
        () -> collect(field, leaf, null),
        some -> collect(field, leaf, some.toArray()));
  }

  private RoaringBitmap collect(String field, Leaf leaf, int @Nullable [] candidates) {
    SetBuilder found = reading.newSet();
    visit(field, leaf, candidates, found);
    return found.build();
  }

  private long estimate(String field, Leaf leaf) {
    if (leaf instanceof Phrase phrase && phrase.words().size() > 1) {
      return phrase.words().stream()
          .mapToLong(word -> estimate(field, Phrase.of(word)))
          .min()
          .orElseThrow();
    }
    long[] estimate = {0};
    try {
      for (Segment segment : reading.view().segments()) {
        if (leaf instanceof Phrase word) {
          estimate[0] += commonest(segment, field, lexicon.forms(word.words().get(0)));
        } else {
          lexicon.visit(segment, field, leaf, term -> estimate[0] += term.docFreq());
        }
      }
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
    return estimate[0];
  }

  /** The forms of one word are mostly in the same documents. */
  private int commonest(Segment segment, String field, List<BytesRef> forms) {
    int most = 0;
    for (BytesRef form : forms) {
      most = Math.max(most, lexicon.seeker().documents(segment, field, form));
    }
    return most;
  }

  /** Adds those candidates that have a leaf. Names have neither phrases nor a filter. */
  private void visit(String field, Leaf leaf, int @Nullable [] candidates, SetBuilder found) {
    try {
      for (Segment segment : reading.view().segments()) {
        if (segment.individualsEnd() == 0) {
          continue;
        }
        if (leaf instanceof Phrase phrase && phrase.words().size() > 1) {
          visitPhrase(segment, phrase, candidates, found);
        } else {
          visitTerms(segment, field, leaf, candidates, found);
        }
      }
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
  }

  private void visitTerms(
      Segment segment, String field, Leaf leaf, int @Nullable [] candidates, SetBuilder found)
      throws IOException {
    boolean placed = filters && field.equals(Fields.TEXT);
    PostingsEnum[] reused = new PostingsEnum[1];
    lexicon.visit(
        segment,
        field,
        leaf,
        term -> {
          PostingsEnum docs =
              term.postings(reused[0], placed ? PostingsEnum.POSITIONS : PostingsEnum.NONE);
          reused[0] = docs;
          NumericDocValues lengths = placed ? segment.reader().getNormValues(field) : null;
          for (PostingsCursor walk = new PostingsCursor(reading, segment, docs, candidates);
              walk.next(); ) {
            if (lengths == null
                || isAccepted(segment.key(docs.docID()), positions(docs), stride(lengths, docs))) {
              found.add(walk.individual());
            }
          }
        });
  }

  private void visitPhrase(
      Segment segment, Phrase phrase, int @Nullable [] candidates, SetBuilder found)
      throws IOException {
    List<WordCursor> cursors = new ArrayList<>();
    for (String word : phrase.words()) {
      WordCursor cursor = new WordCursor(lexicon.seeker(), segment, lexicon.forms(word));
      if (cursor.cost() == 0) {
        return;
      }
      cursors.add(cursor);
    }
    DocIdSetIterator docs = ConjunctionUtils.intersectIterators(cursors);
    NumericDocValues lengths = segment.reader().getNormValues(Fields.TEXT);
    int[][] positions = new int[cursors.size()][];
    for (PostingsCursor walk = new PostingsCursor(reading, segment, docs, candidates);
        walk.next(); ) {
      for (int i = 0; i < positions.length; i++) {
        positions[i] = cursors.get(i).positions();
      }
      int stride = stride(lengths, docs);
      List<int[]> matches = PhraseMatcher.matches(positions, phrase.slop(), stride);
      if (!matches.isEmpty()
          && (!filters
              || isAccepted(
                  segment.key(docs.docID()),
                  matches.stream().mapToInt(match -> match[0]).toArray(),
                  stride))) {
        found.add(walk.individual());
      }
    }
  }

  private static int[] positions(PostingsEnum docs) throws IOException {
    int[] positions = new int[docs.freq()];
    for (int i = 0; i < positions.length; i++) {
      positions[i] = docs.nextPosition();
    }
    return positions;
  }

  private static int stride(NumericDocValues lengths, DocIdSetIterator docs) throws IOException {
    return lengths.advanceExact(docs.docID()) ? 1 << Norms.shift(lengths.longValue()) : 1;
  }

  private boolean isAccepted(long key, int[] positions, int stride) {
    List<Literal> values = reading.records().indexedBy(key);
    for (int position : positions) {
      int value = position / stride;
      // The local name is in every graph that its individual is in.
      boolean accepted =
          value < values.size()
              ? filter.accepts(values.get(value))
              : filter.acceptsLocalName() && asserted.occurs(Keys.number(key));
      if (accepted) {
        return true;
      }
    }
    return false;
  }
}
