package io.cairn.internal.search.rank;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import io.cairn.internal.facts.text.TextConcept;
import io.cairn.internal.facts.text.TextQuery;
import io.cairn.internal.facts.text.TextQuery.Leaf;
import io.cairn.internal.facts.text.TextQuery.Phrase;
import io.cairn.internal.facts.text.TextQueryParser;
import io.cairn.internal.rdf.text.StopWords;
import io.cairn.internal.rdf.text.Words;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * A word or a pattern that a score looks for.
 *
 * @param spellings the ways in which it is found. The first is the word or the pattern itself
 * @param position its place among the words of the query
 */
public record QueryTerm(List<Spelling> spellings, double weight, int position) {
  /** How a spelling is related to what was typed. */
  public enum Kind {
    TYPED,
    MISSPELT,
    UNFINISHED,
    /** The same number, as a word or in other digits. */
    NUMERAL,
    /** It and its neighbour in the query, as one word. */
    JOINED,
    /** One of the two words that it runs together. */
    SPLIT
  }

  /**
   * One word or one pattern.
   *
   * @param factor what an occurrence of it counts for
   */
  public record Spelling(Leaf leaf, Kind kind, double factor) {
    public static Spelling typed(String word) {
      return new Spelling(Phrase.of(word), Kind.TYPED, 1);
    }

    public String text() {
      return leaf instanceof Phrase word ? word.words().get(0) : TextQueryParser.spell(leaf);
    }
  }

  /** A query with more terms is scored by its first so many. */
  private static final int MOST_TERMS = 512;

  /** What a word that only fits a fuzzy pattern counts for, beside the word at its centre. */
  private static final double FUZZY = 0.5;

  /** Returns the terms of a query in order, but for its stop words and what it excludes. */
  public static List<QueryTerm> of(TextConcept text) {
    List<QueryTerm> terms = new ArrayList<>();
    text.query()
        .visitWanted(
            1,
            (leaf, weight) -> {
              if (leaf instanceof Phrase phrase) {
                phrase
                    .words()
                    .forEach(
                        word ->
                            terms.add(
                                new QueryTerm(
                                    List.of(Spelling.typed(word)), weight, terms.size())));
              } else {
                String centre = ((TextQuery.Pattern) leaf).near();
                terms.add(
                    new QueryTerm(
                        centre == null
                            ? List.of(new Spelling(leaf, Kind.TYPED, 1))
                            : List.of(
                                new Spelling(leaf, Kind.TYPED, FUZZY), Spelling.typed(centre)),
                        weight,
                        terms.size()));
              }
            });
    BitSet stops = StopWords.in(Lists.transform(terms, QueryTerm::text));
    int end = terms.size();
    terms.removeIf(term -> stops.get(term.position));
    // "C++" matches as "C" does, and those who have its symbols too come first.
    Words.withSymbols(text.typed())
        .forEach(word -> terms.add(new QueryTerm(List.of(Spelling.typed(word)), 1, 2 * end + 2)));
    return terms.subList(0, Math.min(terms.size(), MOST_TERMS));
  }

  public String text() {
    return spellings.get(0).text();
  }

  public boolean isWord() {
    return spellings.get(0).leaf instanceof Phrase;
  }

  /** Tells a term that was asked for from one that only helps, as a synonym does. */
  boolean isEssential() {
    return weight >= 1;
  }

  QueryTerm with(List<Spelling> more) {
    return new QueryTerm(
        ImmutableList.<Spelling>builder().addAll(spellings).addAll(more).build(), weight, position);
  }
}
