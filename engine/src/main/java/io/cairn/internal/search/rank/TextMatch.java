package io.cairn.internal.search.rank;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * How one individual meets a query.
 *
 * @param terms how it meets each term that anyone has, in the order of the query
 * @param bonus the greatest that it has earned
 */
public record TextMatch(List<TermMatch> terms, Bonus bonus) {
  /**
   * How it meets one term.
   *
   * @param spelling how its own text has the term, if it does
   */
  public record TermMatch(
      QueryTerm term, QueryTerm.@Nullable Spelling spelling, boolean linked, boolean inClass) {}

  static final TextMatch NONE = new TextMatch(List.of(), Bonus.NONE);

  static TextMatch of(WeightedQuery query, Evidence evidence, Bonus ofName) {
    List<TermMatch> terms = new ArrayList<>();
    for (int t = 0; t < query.terms.length; t++) {
      WeightedQuery.Term term = query.terms[t];
      terms.add(
          new TermMatch(
              term.source(),
              evidence.hasOwn(t) ? term.forms().get(evidence.bestForm[t]).spelling() : null,
              evidence.links[t] > 0,
              evidence.inClass[t]));
    }
    return new TextMatch(terms, query.bonus(evidence, ofName));
  }

  /** Returns what adds up to the score, given the evidence that this was made of. */
  List<Explanation> explain(WeightedQuery query, Evidence evidence) {
    List<Explanation> parts = new ArrayList<>();
    for (int t = 0; t < terms.size(); t++) {
      if (evidence.has(t)) {
        parts.add(
            Explanation.of(query.ofTerm(t, evidence), describe(t, query.shares[t], evidence)));
      }
    }
    for (int p = 0; p < query.pairs.length; p++) {
      double score = query.ofPair(p, evidence);
      QueryTerm first = terms.get(query.pairs[p].first()).term;
      QueryTerm second = terms.get(query.pairs[p].second()).term;
      if (score > 0) {
        parts.add(Explanation.of(score, first.text() + " stands near " + second.text()));
      }
    }
    if (bonus != Bonus.NONE) {
      parts.add(Explanation.of(bonus.score, bonus.reason));
    }
    return parts;
  }

  private String describe(int t, double share, Evidence evidence) {
    TermMatch match = terms.get(t);
    StringJoiner fields = new StringJoiner(", ");
    if (evidence.names[t] > 0) {
      fields.add(number(evidence.names[t]) + " in " + evidence.nameLength + " words of names");
    }
    if (evidence.text[t] > 0) {
      fields.add(number(evidence.text[t]) + " in " + evidence.textLength + " words of other text");
    }
    if (match.linked) {
      fields.add(number(evidence.links[t]) + " in the names that it links to");
    }
    if (match.inClass) {
      fields.add("in the name of a class");
    }
    String spelt =
        match.spelling == null || match.spelling.kind() == QueryTerm.Kind.TYPED
            ? ""
            : ", as " + match.spelling.text();
    return String.format(
        Locale.ROOT,
        "%s%s: %.0f%% of the query; %s",
        match.term.text(),
        spelt,
        100 * share / Bm25F.RELEVANCE,
        fields);
  }

  private static String number(double count) {
    return BigDecimal.valueOf(count)
        .setScale(2, RoundingMode.HALF_EVEN)
        .stripTrailingZeros()
        .toPlainString();
  }
}
