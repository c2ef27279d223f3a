package io.cairn.internal.facts.text;

import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.index.store.Segment;
import io.cairn.internal.index.store.StorageErrors;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.TermState;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * Opens the postings of terms. A query asks for each several times, to plan, to match and to score,
 * so its place in a segment's dictionary is kept with the segment. For one thread at a time.
 */
public final class TermSeeker {
  private record Key(Object segment, String field, BytesRef term) {}

  /** What the dictionary has of a term. One that it lacks has no state. */
  private record Entry(@Nullable TermState state, int documents) {}

  private record Field(Segment segment, String name) {}

  private final ReadContext reading;
  private final Map<Field, TermsEnum> dictionaries = new HashMap<>();

  TermSeeker(ReadContext reading) {
    this.reading = reading;
  }

  /**
   * Returns how many documents, live or not, have a term, which the caller must not change
   * afterwards.
   */
  public int documents(Segment segment, String field, BytesRef term) {
    return entry(segment, field, term).documents;
  }

  /**
   * Returns an enumeration that stands on a term until the next call, or null if the segment lacks
   * it.
   */
  @Nullable TermsEnum seek(Segment segment, String field, BytesRef term) throws IOException {
    TermState state = entry(segment, field, term).state;
    if (state == null) {
      return null;
    }
    TermsEnum terms = dictionary(segment, field);
    terms.seekExact(term, state);
    return terms;
  }

  /** Returns the postings of a term, or null if the segment lacks it. */
  public @Nullable PostingsEnum postings(Segment segment, String field, BytesRef term, int flags)
      throws IOException {
    TermsEnum terms = seek(segment, field, term);
    return terms == null ? null : terms.postings(null, flags);
  }

  private Entry entry(Segment segment, String field, BytesRef term) {
    Object core = segment.identity();
    return reading
        .view()
        .memo()
        .get(
            new Key(core, field, term),
            core,
            Entry.class,
            () -> read(segment, field, term),
            unused -> term.length);
  }

  private Entry read(Segment segment, String field, BytesRef term) {
    try {
      TermsEnum terms = dictionary(segment, field);
      return terms.seekExact(term)
          ? new Entry(terms.termState(), terms.docFreq())
          : new Entry(null, 0);
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
  }

  private TermsEnum dictionary(Segment segment, String field) throws IOException {
    Field key = new Field(segment, field);
    TermsEnum terms = dictionaries.get(key);
    if (terms == null) {
      terms = Terms.getTerms(segment.reader(), field).iterator();
      dictionaries.put(key, terms);
    }
    return terms;
  }
}
