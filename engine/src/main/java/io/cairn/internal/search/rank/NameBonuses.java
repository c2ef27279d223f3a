package io.cairn.internal.search.rank;

import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.text.Keywords;
import io.cairn.internal.facts.text.PostingsCursor;
import io.cairn.internal.facts.text.TermSeeker;
import io.cairn.internal.facts.text.TextConcept;
import io.cairn.internal.facts.text.TextQuery;
import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.store.Segment;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.rdf.text.WholeName;
import io.cairn.internal.rdf.text.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.StringHelper;
import org.apache.lucene.util.automaton.CompiledAutomaton;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Finds those of whom the whole query is a whole name, or nearly one. */
final class NameBonuses {
  /** A shorter name is one edit away from too many others. */
  private static final int SHORTEST_NEAR = 3;

  /** What starts the names of more individuals than this tells none of them apart. */
  private static final int MOST_STARTED = 256;

  private record Letters(Object segment, BytesRef plain) {}

  /** The whole names in a segment that have some letters. Mostly there are none. */
  private record Names(List<BytesRef> terms) {}

  private final ReadContext reading;
  private final TermSeeker seeker;
  private final SparseVector.Builder bonuses = new SparseVector.Builder();
  private @Nullable PostingsEnum docs;

  private NameBonuses(ReadContext reading, TermSeeker seeker) {
    this.reading = reading;
    this.seeker = seeker;
  }

  /**
   * Returns the {@linkplain Bonus#level level} of each.
   *
   * @param near whether names that are one edit away or only begun count, where none has the same
   *     letters
   */
  static SparseVector of(ReadContext reading, Keywords keywords, boolean near) {
    TextConcept text = keywords.text();
    List<String> words = new ArrayList<>();
    text.query()
        .visitWanted(
            1,
            (leaf, weight) ->
                words.addAll(
                    leaf instanceof TextQuery.Phrase phrase && weight >= 1
                        ? phrase.words()
                        : List.of()));
    // The words alone are the name where operators were typed around it.
    String joined = String.join(" ", words);
    String name = text.typed().isEmpty() ? joined : text.asName();
    if (name.isEmpty() || text.query() instanceof TextQuery.Not) {
      return SparseVector.EMPTY;
    }
    WholeName typed = WholeName.of(name);
    Set<BytesRef> plain = new LinkedHashSet<>(typed.plainTerms());
    if (!name.equals(joined)) {
      plain.addAll(WholeName.of(joined).plainTerms());
    }
    // A name of nothing but symbols has no plain term.
    if (typed.length() == 0) {
      plain.add(typed.exactTerm());
    }
    try {
      NameBonuses found = new NameBonuses(reading, keywords.lexicon().seeker());
      for (Segment segment : reading.view().segments()) {
        found.addSame(segment, typed.exactTerm(), plain);
      }
      SparseVector same = found.bonuses.maxima();
      return near && same.keys.length == 0 && typed.length() >= SHORTEST_NEAR
          ? found.near(typed, text)
          : same;
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
  }

  private void addSame(Segment segment, BytesRef exact, Set<BytesRef> plainTerms)
      throws IOException {
    for (BytesRef plain : plainTerms) {
      for (BytesRef name : withLetters(segment, plain).terms) {
        add(
            segment,
            requireNonNull(seeker.postings(segment, Fields.NAME, name, PostingsEnum.NONE)),
            name.equals(exact) ? Bonus.SAME_NAME : Bonus.SAME_LETTERS);
      }
    }
  }

  private Names withLetters(Segment segment, BytesRef plain) {
    Object core = segment.identity();
    return reading
        .view()
        .memo()
        .get(
            new Letters(core, plain),
            core,
            Names.class,
            () -> readWithLetters(segment, plain),
            names -> 64L * names.terms.size());
  }

  private static Names readWithLetters(Segment segment, BytesRef plain) {
    List<BytesRef> found = new ArrayList<>();
    try {
      TermsEnum terms = Terms.getTerms(segment.reader(), Fields.NAME).iterator();
      BytesRef term = terms.seekCeil(plain) == TermsEnum.SeekStatus.END ? null : terms.term();
      for (; term != null && WholeName.hasLettersOf(term, plain); term = terms.next()) {
        found.add(BytesRef.deepCopyOf(term));
      }
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
    return new Names(found);
  }

  private SparseVector near(WholeName typed, TextConcept text) throws IOException {
    if (!text.openWord().isEmpty()) {
      startingWith(typed).forEach((int bearer) -> bonuses.add(bearer, Bonus.NAME_START.level()));
    }
    // A number that is one digit off, or missing, makes another name: that of a sequel, say.
    List<String> numbers =
        Words.split(text.typed()).stream()
            .map(Words.Word::text)
            .filter(CharMatcher.inRange('0', '9')::matchesAllOf)
            .toList();
    CompiledAutomaton neighbours = typed.neighbours();
    for (Segment segment : reading.view().segments()) {
      TermsEnum terms = neighbours.getTermsEnum(Terms.getTerms(segment.reader(), Fields.NAME));
      for (BytesRef term = terms.next(); term != null; term = terms.next()) {
        if (WholeName.hasNumbers(term, numbers)) {
          add(segment, postings(terms), Bonus.NEAR_NAME);
        }
      }
    }
    return bonuses.maxima();
  }

  /** Returns those with a name that starts so, or no one if they are too many. */
  private RoaringBitmap startingWith(WholeName typed) throws IOException {
    RoaringBitmap bearers = new RoaringBitmap();
    for (Segment segment : reading.view().segments()) {
      TermsEnum terms = Terms.getTerms(segment.reader(), Fields.NAME).iterator();
      for (BytesRef start : typed.plainTerms()) {
        BytesRef term = terms.seekCeil(start) == TermsEnum.SeekStatus.END ? null : terms.term();
        for (; term != null && StringHelper.startsWith(term, start); term = terms.next()) {
          for (PostingsCursor each = new PostingsCursor(reading, segment, postings(terms), null);
              each.next(); ) {
            if (bearers.checkedAdd(each.individual()) && bearers.getCardinality() > MOST_STARTED) {
              return new RoaringBitmap();
            }
          }
        }
      }
    }
    return bearers;
  }

  private PostingsEnum postings(TermsEnum term) throws IOException {
    docs = term.postings(docs, PostingsEnum.NONE);
    return docs;
  }

  private void add(Segment segment, PostingsEnum bearers, Bonus bonus) throws IOException {
    for (PostingsCursor each = new PostingsCursor(reading, segment, bearers, null); each.next(); ) {
      bonuses.add(each.individual(), bonus.level());
    }
  }
}
