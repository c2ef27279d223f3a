package io.cairn.internal.search.rank;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * How one individual meets a query.
 *
 * @param terms how it meets each term that anyone has, in the order of the query
 * @param bonus the greatest that it has earned
 * @param parts what adds up to its score
 */
public record TextMatch(List<TermMatch> terms, Bonus bonus, Supplier<List<Explanation>> parts) {
  /**
   * How it meets one term.
   *
   * @param spelling how its own text has the term, if it does
   */
  public record TermMatch(
      QueryTerm term, QueryTerm.@Nullable Spelling spelling, boolean linked, boolean inClass) {}

  static TextMatch of(WeightedQuery query, Evidence evidence, Bonus ofName) {
    List<TermMatch> terms = new ArrayList<>();
    List<Supplier<Explanation>> parts = new ArrayList<>();
    for (int t = 0; t < query.terms.length; t++) {
      WeightedQuery.Term term = query.terms[t];
      TermMatch match =
          new TermMatch(
              term.source(),
              evidence.hasOwn(t) ? term.forms().get(evidence.bestForm[t]).spelling() : null,
              evidence.links[t] > 0,
              evidence.inClass[t]);
      terms.add(match);
      if (evidence.has(t)) {
        parts.add(
            explain(
                match,
                query.ofTerm(t, evidence),
                query.shares[t],
                new Counts(
                    evidence.text[t],
                    evidence.textLength,
                    evidence.names[t],
                    evidence.nameLength,
                    evidence.links[t])));
      }
    }
    for (int p = 0; p < query.pairs.length; p++) {
      double score = query.ofPair(p, evidence);
      QueryTerm first = query.terms[query.pairs[p].first()].source();
      QueryTerm second = query.terms[query.pairs[p].second()].source();
      if (score > 0) {
        parts.add(() -> Explanation.of(score, first.text() + " stands near " + second.text()));
      }
    }
    Bonus bonus = query.bonus(evidence, ofName);
    if (bonus != Bonus.NONE) {
      parts.add(() -> Explanation.of(bonus.score, bonus.reason));
    }
    return new TextMatch(terms, bonus, () -> parts.stream().map(Supplier::get).toList());
  }

  private record Counts(
      double text, long textLength, double names, long nameLength, double links) {}

  private static Supplier<Explanation> explain(
      TermMatch match, double score, double share, Counts counts) {
    return () -> {
      StringJoiner fields = new StringJoiner(", ");
      if (counts.names > 0) {
        fields.add(number(counts.names) + " in " + counts.nameLength + " words of names");
      }
      if (counts.text > 0) {
        fields.add(number(counts.text) + " in " + counts.textLength + " words of other text");
      }
      if (counts.links > 0) {
        fields.add(number(counts.links) + " in the names that it links to");
      }
      if (match.inClass) {
        fields.add("in the name of a class");
      }
      String spelt =
          match.spelling == null || match.spelling.kind() == QueryTerm.Kind.TYPED
              ? ""
              : ", as " + match.spelling.text();
      return Explanation.of(
          score,
          String.format(
              Locale.ROOT,
              "%s%s: %.0f%% of the query; %s",
              match.term.text(),
              spelt,
              100 * share / Bm25F.RELEVANCE,
              fields));
    };
  }

  private static String number(double count) {
    return BigDecimal.valueOf(count)
        .setScale(2, RoundingMode.HALF_EVEN)
        .stripTrailingZeros()
        .toPlainString();
  }
}
