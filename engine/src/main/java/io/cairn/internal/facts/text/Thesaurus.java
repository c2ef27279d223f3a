package io.cairn.internal.facts.text;

import com.google.common.collect.ImmutableSetMultimap;
import io.cairn.CairnException;
import io.cairn.internal.facts.text.TextQuery.Phrase;
import io.cairn.internal.rdf.text.Folding;
import java.io.IOException;
import java.io.StringReader;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.core.KeywordAnalyzer;
import org.apache.lucene.analysis.synonym.SolrSynonymParser;
import org.apache.lucene.analysis.synonym.WordnetSynonymParser;
import org.apache.lucene.util.CharsRef;

/** Phrases, and the others that a query for each also asks for. */
public final class Thesaurus {
  /** What a synonym counts for, beside the word that was typed. */
  private static final double WEIGHT = 0.5;

  private static final int MOST_WORDS = 8;

  private final ImmutableSetMultimap<TextQuery, TextQuery> synonyms;

  private Thesaurus(ImmutableSetMultimap<TextQuery, TextQuery> synonyms) {
    this.synonyms = synonyms;
  }

  /** Parses the content of a file, which errors call {@code name}. */
  public static Thesaurus parse(String content, String name) {
    ImmutableSetMultimap.Builder<TextQuery, TextQuery> pairs = ImmutableSetMultimap.builder();
    BiConsumer<CharsRef, CharsRef> add =
        (from, to) -> {
          TextQuery typed = folded(TextQuery.phrase(from.toString(), 0));
          TextQuery other = TextQuery.phrase(to.toString(), 0);
          if (typed instanceof Phrase && other instanceof Phrase && !typed.equals(folded(other))) {
            pairs.put(typed, other);
          }
        };
    try (Analyzer whole = new KeywordAnalyzer()) {
      if (content.lines().anyMatch(line -> line.matches("s\\(\\d{9},.*"))) {
        String facts =
            content
                .lines()
                .map(String::strip)
                .filter(line -> line.startsWith("s("))
                .collect(Collectors.joining("\n"));
        new WordnetSynonymParser(true, true, whole) {
          @Override
          public void add(CharsRef from, CharsRef to, boolean keeps) {
            add.accept(from, to);
          }
        }.parse(new StringReader(facts));
      } else {
        String lines = content.lines().map(String::strip).collect(Collectors.joining("\n"));
        new SolrSynonymParser(true, true, whole) {
          @Override
          public void add(CharsRef from, CharsRef to, boolean keeps) {
            add.accept(from, to);
          }
        }.parse(new StringReader(lines));
      }
    } catch (IOException | ParseException | IndexOutOfBoundsException e) {
      throw new CairnException(CairnException.Kind.INPUT, name + ": " + e.getMessage(), e);
    }
    return new Thesaurus(pairs.build());
  }

  /** Returns a query in which each phrase, or run of words, may be met by a synonym. */
  public TextQuery widen(TextQuery query) {
    if (query instanceof TextQuery.And and) {
      return TextQuery.and(widenRuns(and.parts()));
    } else if (query instanceof TextQuery.Or or) {
      return TextQuery.or(or.parts().stream().map(this::widen).toList());
    } else if (query instanceof TextQuery.Not not) {
      return new TextQuery.Not(widen(not.excluded()));
    } else if (query instanceof TextQuery.Weighted weighted) {
      return new TextQuery.Weighted(widen(weighted.query()), weighted.weight());
    }
    return either(query, query);
  }

  private List<TextQuery> widenRuns(List<TextQuery> parts) {
    List<TextQuery> widened = new ArrayList<>();
    for (int start = 0, end; start < parts.size(); start = end) {
      end = start + 1;
      TextQuery longest = widen(parts.get(start));
      List<String> words = new ArrayList<>();
      for (int at = start;
          at < parts.size() && words.size() < MOST_WORDS && parts.get(at) instanceof Phrase next;
          at++) {
        words.addAll(next.words());
        Phrase run = new Phrase(words, 0);
        if (at > start && synonyms.containsKey(folded(run))) {
          end = at + 1;
          longest =
              either(
                  TextQuery.and(parts.subList(start, end).stream().map(this::widen).toList()), run);
        }
      }
      widened.add(longest);
    }
    return widened;
  }

  /** An entry is found with or without its accents. */
  private static TextQuery folded(TextQuery query) {
    return query instanceof Phrase phrase
        ? new Phrase(phrase.words().stream().map(Folding::fold).toList(), phrase.slop())
        : query;
  }

  private TextQuery either(TextQuery typed, TextQuery entry) {
    List<TextQuery> choices = new ArrayList<>(List.of(typed));
    synonyms
        .get(folded(entry))
        .forEach(other -> choices.add(new TextQuery.Weighted(other, WEIGHT)));
    return TextQuery.or(choices);
  }
}
