package io.cairn.internal.search.rank;
import org.roaringbitmap.RoaringBitmap;
import io.cairn.internal.rdf.text.Words;
import com.google.common.base.CharMatcher;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.text.PostingsCursor;
import io.cairn.internal.facts.text.TextConcept;
import io.cairn.internal.facts.text.TextQuery;
import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.store.Segment;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.rdf.text.WholeName;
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

/** Finds those of whom the whole query is a whole name, or nearly one. */
final class NameBonuses {
  /** A shorter name is one edit away from too many others. */
  private static final int SHORTEST_NEAR = 3;

  /** What starts the names of more individuals than this tells none of them apart. */
  private static final int MOST_STARTED = 256;

  private final ReadContext reading;
  private final SparseVector.Builder bonuses = new SparseVector.Builder();
  private @Nullable PostingsEnum docs;

  private NameBonuses(ReadContext reading) {
    this.reading = reading;
  }

  /**
   * Returns the {@linkplain Bonus#level level} of each.
   *
   * @param near whether names that are one edit away or only begun count, where none has the same
   *     letters
   */
  static SparseVector of(ReadContext reading, TextConcept text, boolean near) {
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
      NameBonuses found = new NameBonuses(reading);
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
    if (segment.individualsEnd() == 0) {
      return;
    }
    TermsEnum terms = Terms.getTerms(segment.reader(), Fields.NAME).iterator();
    for (BytesRef plain : plainTerms) {
      BytesRef term = terms.seekCeil(plain) == TermsEnum.SeekStatus.END ? null : terms.term();
      for (; term != null && WholeName.hasLettersOf(term, plain); term = terms.next()) {
        add(segment, terms, term.equals(exact) ? Bonus.SAME_NAME : Bonus.SAME_LETTERS);
      }
    }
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
          add(segment, terms, Bonus.NEAR_NAME);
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
          for (PostingsCursor each = bearers(segment, terms); each.next(); ) {
            if (bearers.checkedAdd(each.individual()) && bearers.getCardinality() > MOST_STARTED) {
              return new RoaringBitmap();
            }
          }
        }
      }
    }
    return bearers;
  }

  private PostingsCursor bearers(Segment segment, TermsEnum term) throws IOException {
    docs = term.postings(docs, PostingsEnum.NONE);
    return new PostingsCursor(reading, segment, docs, null);
  }

  private void add(Segment segment, TermsEnum term, Bonus bonus) throws IOException {
    for (PostingsCursor each = bearers(segment, term); each.next(); ) {
      bonuses.add(each.individual(), bonus.level());
    }
  }
}
