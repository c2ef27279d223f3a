package io.cairn.internal.query.functions;

import io.cairn.internal.facts.text.TextQuery;
import io.cairn.internal.facts.text.TextQuery.Pattern;
import io.cairn.internal.facts.text.TokenizedValue;
import io.cairn.internal.rdf.text.Folding;
import io.cairn.internal.rdf.text.Words;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.index.Term;
import org.apache.lucene.queryparser.classic.ParseException;
import org.apache.lucene.queryparser.classic.QueryParser;
import org.apache.lucene.search.AutomatonQuery;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.FuzzyQuery;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.search.MultiTermQuery;
import org.apache.lucene.search.PhraseQuery;
import org.apache.lucene.search.PrefixQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.search.WildcardQuery;
import org.apache.lucene.util.automaton.CompiledAutomaton;
import org.apache.lucene.util.automaton.Operations;
import org.apache.lucene.util.automaton.TooComplexToDeterminizeException;

/**
 * A query in Lucene's classic syntax, with the meaning that jena-text gives it by default: it holds
 * of one literal, whose words are the standard analyzer's, neither stemmed nor stripped of accents.
 * The index splits and folds more than that, so it supplies candidates and the literal decides.
 */
final class LuceneSyntax {
  static final String DEFAULT_FIELD = "text";
  static final String LANGUAGE_FIELD = "lang";
  static final Analyzer ANALYZER = new StandardAnalyzer();

  final Query query;

  /** The fields that the query names, which are taken for the local names of properties. */
  final Set<String> fields = new TreeSet<>();

  /** A query on the index's own words that matches at least what this one does. */
  final TextQuery candidates;

  LuceneSyntax(String text) {
    QueryParser parser = new QueryParser(DEFAULT_FIELD, ANALYZER);
    parser.setAllowLeadingWildcard(true);
    try {
      query = parser.parse(text);
    } catch (ParseException | IllegalArgumentException | TooComplexToDeterminizeException e) {
      throw SearchFunction.misuse(
          "bad text:query: " + String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
    }
    candidates =
        translate(
            query,
            (field, leaf) -> {
              fields.add(field);
              return field.equals(LANGUAGE_FIELD) ? TextQuery.everything() : loose(leaf);
            });
    fields.removeAll(Set.of(DEFAULT_FIELD, LANGUAGE_FIELD));
  }

  /** Returns the query on the {@link #passage} of a literal of one property and one language. */
  TextQuery exact(String property, String language) {
    return translate(
        query,
        (field, leaf) -> {
          if (field.equals(LANGUAGE_FIELD)) {
            return passage(language).matches(exact(leaf))
                ? TextQuery.everything()
                : TextQuery.nothing();
          }
          return field.equals(DEFAULT_FIELD) || field.equalsIgnoreCase(property)
              ? exact(leaf)
              : TextQuery.nothing();
        });
  }

  static TokenizedValue passage(String text) {
    List<String> words = new ArrayList<>();
    try (TokenStream tokens = ANALYZER.tokenStream(DEFAULT_FIELD, text)) {
      CharTermAttribute token = tokens.addAttribute(CharTermAttribute.class);
      tokens.reset();
      while (tokens.incrementToken()) {
        words.add(token.toString());
      }
      tokens.end();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return TokenizedValue.literally(words);
  }

  private static TextQuery translate(Query query, BiFunction<String, Query, TextQuery> leaves) {
    if (query instanceof BooleanQuery clauses) {
      List<TextQuery> required = new ArrayList<>();
      List<TextQuery> wanted = new ArrayList<>();
      for (BooleanClause clause : clauses) {
        TextQuery part = translate(clause.getQuery(), leaves);
        if (clause.isProhibited()) {
          required.add(new TextQuery.Not(part));
        } else {
          wanted.add(part);
          if (clause.isRequired()) {
            required.add(part);
          }
        }
      }
      required.add(TextQuery.or(wanted));
      return TextQuery.and(required);
    } else if (query instanceof BoostQuery boosted) {
      return new TextQuery.Weighted(translate(boosted.getQuery(), leaves), boosted.getBoost());
    } else if (query instanceof TermQuery word) {
      return leaves.apply(word.getTerm().field(), query);
    } else if (query instanceof PhraseQuery phrase) {
      return leaves.apply(phrase.getField(), query);
    } else if (query instanceof MultiTermQuery pattern) {
      return leaves.apply(pattern.getField(), query);
    }
    return query instanceof MatchAllDocsQuery ? TextQuery.everything() : TextQuery.nothing();
  }

  private static TextQuery exact(Query leaf) {
    if (leaf instanceof TermQuery word) {
      return TextQuery.Phrase.of(word.getTerm().text());
    } else if (leaf instanceof PhraseQuery phrase) {
      return new TextQuery.Phrase(
          Arrays.stream(phrase.getTerms()).map(Term::text).toList(),
          Math.min(phrase.getSlop(), 1 << 24));
    } else if (leaf instanceof FuzzyQuery fuzzy) {
      return Pattern.fuzzy(fuzzy.getTerm().text(), fuzzy.getMaxEdits());
    }
    AutomatonQuery pattern = (AutomatonQuery) leaf;
    return new Pattern(
        leaf.toString(),
        new CompiledAutomaton(
            Operations.determinize(
                pattern.getAutomaton(), Operations.DEFAULT_DETERMINIZE_WORK_LIMIT),
            null,
            false,
            Operations.DEFAULT_DETERMINIZE_WORK_LIMIT,
            pattern.isAutomatonBinary()),
        null);
  }

  private static TextQuery loose(Query leaf) {
    if (exact(leaf) instanceof TextQuery.Phrase phrase) {
      return TextQuery.and(
          Words.split(String.join(" ", phrase.words())).stream()
              .<TextQuery>map(word -> TextQuery.Phrase.of(word.text()))
              .toList());
    } else if (leaf instanceof PrefixQuery prefix) {
      return pieces(prefix.getPrefix().text());
    } else if (leaf instanceof WildcardQuery wildcard) {
      return pieces(wildcard.getTerm().text());
    } else if (leaf instanceof FuzzyQuery fuzzy) {
      // An edit spoils at most two of these pieces, so one is left whole in any word that is near.
      String word = fuzzy.getTerm().text();
      int needed = 2 * fuzzy.getMaxEdits() + 1;
      if (word.matches("[a-z0-9]+") && word.length() >= needed) {
        int size = word.length() / needed;
        return TextQuery.or(
            IntStream.range(0, needed)
                .<TextQuery>mapToObj(
                    i -> Pattern.wildcard("*" + word.substring(i * size, (i + 1) * size) + "*"))
                .toList());
      }
    }
    return TextQuery.everything();
  }

  /** A word that fits a pattern has each of its runs of letters, and starts with the first. */
  private static TextQuery pieces(String pattern) {
    return TextQuery.and(
        Words.split(pattern).stream()
            .filter(run -> run.text().length() < 50)
            .<TextQuery>map(
                run ->
                    Pattern.wildcard(
                        (run.start() == 0 ? "" : "*") + Folding.fold(run.text()) + "*"))
            .toList());
  }
}
