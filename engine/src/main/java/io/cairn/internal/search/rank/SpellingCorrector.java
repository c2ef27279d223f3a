package io.cairn.internal.search.rank;

import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.text.TermExpander;
import io.cairn.internal.facts.text.TextConcept;
import io.cairn.internal.facts.text.TextQuery;
import io.cairn.internal.facts.text.TextQuery.Phrase;
import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.store.Segment;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.query.eval.TreeEvaluator;
import io.cairn.internal.rdf.text.Folding;
import io.cairn.internal.rdf.text.TextAnalyzer;
import io.cairn.internal.search.rank.QueryTerm.Kind;
import io.cairn.internal.search.rank.QueryTerm.Spelling;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.util.BytesRef;

/**
 * Guesses what else the words of a query may stand for: a word that is spelt a little differently,
 * the rest of an unfinished one, another way to write a number, or two words written as one or one
 * as two. The index's own words are its dictionary. Scoring then decides between the guesses.
 */
final class SpellingCorrector {
  /**
   * What a guess counts for where the word that was typed occurs nowhere, by its number of edits. A
   * completion has none.
   */
  private static final double[] OF_UNKNOWN = {0.95, 0.8, 0.6};

  /** What a guess counts for beside a word that does occur. */
  private static final double OF_KNOWN = 0.4;

  /** The fewest letters of a word that may be so many edits from the one that was meant. */
  private static final int[] SHORTEST = {2, 3, 6};

  private static final int LONGEST = 40;
  private static final int GUESSES = 5;

  /** Looking for near words takes milliseconds, so it is done for only so many in a query. */
  private static final int MOST_CORRECTED = 12;

  /** In a longer query, the other words make up for one that is wrong, yet a word. */
  private static final int SHORT_QUERY = 4;

  /**
   * A word that so few have is taken for a slip, if a near one is {@link #COMMONER} times as
   * common.
   */
  private static final int RARE = 3;

  private static final int COMMONER = 20;

  /** The commonest completion is sought among so many. */
  private static final int COMPLETIONS_READ = 256;

  private final TreeEvaluator evaluator;
  private final TextConcept text;
  private final ReadContext reading;
  private final TermExpander lexicon;
  private final Corpus corpus;
  private int corrected;

  SpellingCorrector(TreeEvaluator evaluator, TextConcept text, Corpus corpus) {
    this.evaluator = evaluator;
    this.text = text;
    this.reading = evaluator.facts().reading();
    this.lexicon = evaluator.keywords(text).lexicon();
    this.corpus = corpus;
  }

  /** Returns the terms of a query, each with the other spellings that it may stand for. */
  List<QueryTerm> correct(List<QueryTerm> terms) {
    List<QueryTerm> all = new ArrayList<>();
    boolean isShort = terms.size() <= SHORT_QUERY;
    String open = text.openWord();
    for (int i = 0; i < terms.size(); i++) {
      reading.tick();
      QueryTerm term = terms.get(i);
      if (!term.isWord() || !term.isEssential() || term.text().length() > LONGEST) {
        all.add(term);
        continue;
      }
      List<Spelling> guesses = new ArrayList<>();
      addJoined(i == 0 ? term : terms.get(i - 1), term, guesses);
      addJoined(term, i + 1 == terms.size() ? term : terms.get(i + 1), guesses);
      for (String numeral :
          isShort && terms.size() > 1 ? Numerals.othersFor(term.text()) : List.<String>of()) {
        if (having(numeral) > 0) {
          guesses.add(new Spelling(Phrase.of(numeral), Kind.NUMERAL, 1));
        }
      }
      long having = having(term.text());
      if (having == 0
          && guesses.isEmpty()
          && corpus.classes(term.text()).isEmpty()
          && corrected++ < MOST_CORRECTED) {
        all.addAll(ofUnknown(term, term.text().equals(open)));
        continue;
      }
      if (isShort && having > 0 && having <= RARE) {
        guesses.addAll(near(term.text(), 1, COMMONER * having, OF_KNOWN));
      }
      if (isShort && term.text().equals(open)) {
        guesses.addAll(completions(open, OF_KNOWN));
      }
      all.add(term.with(guesses));
    }
    return all;
  }

  private long having(String word) {
    return corpus.frequency(lexicon.forms(word));
  }

  /**
   * Tells whether two words share no stem. One that no one has may be of a language that has left
   * the index.
   */
  private boolean isAnother(String one, String other) {
    return lexicon.forms(one).stream()
        .filter(lexicon.forms(other)::contains)
        .allMatch(form -> corpus.frequency(form) == 0);
  }

  private void addJoined(QueryTerm first, QueryTerm second, List<Spelling> guesses) {
    String joined = first.text() + second.text();
    if (second.position() == first.position() + 1
        && first.isWord()
        && second.isWord()
        && having(joined) > 0
        && isAnother(joined, first.text())) {
      guesses.add(new Spelling(Phrase.of(joined), Kind.JOINED, 1));
    }
  }

  /** Returns a term with its guesses, or two if it is two words. */
  private List<QueryTerm> ofUnknown(QueryTerm term, boolean isOpen) {
    String word = term.text();
    List<Spelling> completions = completions(word, OF_UNKNOWN[0]);
    // A word that is still being typed, and starts another, is seldom a slip.
    List<Spelling> slips =
        near(word, 1, 1, isOpen && !completions.isEmpty() ? OF_KNOWN : OF_UNKNOWN[1]);
    List<Spelling> guesses = new ArrayList<>(isOpen ? completions : slips);
    guesses.addAll(isOpen ? slips : completions);
    int cut = guesses.isEmpty() ? bestCut(word) : 0;
    if (cut > 0) {
      return Stream.of(word.substring(0, cut), word.substring(cut))
          .map(part -> term.with(List.of(new Spelling(Phrase.of(part), Kind.SPLIT, 1))))
          .toList();
    }
    return List.of(term.with(guesses.isEmpty() ? near(word, 2, 1, OF_UNKNOWN[2]) : guesses));
  }

  /** Returns the place that parts a word into the two commonest words, or 0 if none does. */
  private int bestCut(String word) {
    int best = 0;
    long most = 0;
    for (int cut = SHORTEST[0]; cut + SHORTEST[0] <= word.length(); cut++) {
      long having = Character.isLowSurrogate(word.charAt(cut)) ? 0 : having(word.substring(0, cut));
      having = having > most ? Math.min(having, having(word.substring(cut))) : 0;
      if (having > most && arePlausible(word.substring(0, cut), word.substring(cut))) {
        best = cut;
        most = having;
      }
    }
    return best;
  }

  /**
   * Almost any two letters are a word somewhere, so they count only if they stand beside the other
   * part.
   */
  private boolean arePlausible(String first, String second) {
    return Math.min(first.length(), second.length()) >= SHORTEST[1]
        || evaluator.keywords(text.withQuery(new Phrase(List.of(first, second), 0))).total() > 0;
  }

  /**
   * Returns the commonest words within some edits that at least so many have. A number that is one
   * digit off is another number.
   */
  private List<Spelling> near(String word, int edits, long fewest, double factor) {
    if (word.codePoints().filter(Character::isLetter).count() < SHORTEST[edits]) {
      return List.of();
    }
    return commonest(TextQuery.Pattern.fuzzy(Folding.fold(word), edits), Integer.MAX_VALUE, fewest)
        .stream()
        .filter(other -> isAnother(other, word))
        .limit(GUESSES)
        .map(other -> new Spelling(Phrase.of(other), Kind.MISSPELT, factor))
        .toList();
  }

  /**
   * Returns the likeliest word with a start, which gives the term its weight, and the pattern of
   * them all.
   */
  private List<Spelling> completions(String start, double factor) {
    if (start.length() < SHORTEST[0] || start.chars().noneMatch(Character::isLetter)) {
      return List.of();
    }
    TextQuery.Pattern pattern = TextQuery.Pattern.wildcard(Folding.fold(start) + "*");
    return commonest(pattern, COMPLETIONS_READ, 1).stream()
        .filter(other -> isAnother(other, start))
        .limit(1)
        .flatMap(other -> Stream.of(Phrase.of(other), pattern))
        .map(leaf -> new Spelling(leaf, Kind.UNFINISHED, factor))
        .toList();
  }

  /** Orders the first words that fit a pattern by how many individuals have them. */
  private List<String> commonest(TextQuery.Pattern pattern, int most, long fewest) {
    NavigableMap<BytesRef, Long> found = new TreeMap<>();
    try {
      for (Segment segment : reading.view().segments()) {
        TermsEnum terms =
            pattern.automaton().getTermsEnum(Terms.getTerms(segment.reader(), Fields.TEXT));
        for (BytesRef term = terms.next();
            term != null && (found.size() < most || term.compareTo(found.lastKey()) < 0);
            term = terms.next()) {
          reading.tick();
          BytesRef word = BytesRef.deepCopyOf(term);
          long having = TextAnalyzer.isSpelling(word) ? corpus.frequency(word) : 0;
          if (having >= fewest && found.put(word, having) == null && found.size() > most) {
            found.pollLastEntry();
          }
        }
      }
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
    return found.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .map(entry -> entry.getKey().utf8ToString())
        .toList();
  }
}
