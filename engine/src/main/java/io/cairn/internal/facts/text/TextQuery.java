package io.cairn.internal.facts.text;

import io.cairn.internal.rdf.text.TextAnalyzer;
import io.cairn.internal.rdf.text.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.FuzzyQuery;
import org.apache.lucene.search.WildcardQuery;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.automaton.Automaton;
import org.apache.lucene.util.automaton.CompiledAutomaton;
import org.apache.lucene.util.automaton.Operations;
import org.jspecify.annotations.Nullable;

/**
 * Words and the operators between them. All words in it are normalized, and all patterns folded.
 */
public sealed interface TextQuery extends Serializable {

  /** What the index finds in one step. It always lies within one value. */
  sealed interface Leaf extends TextQuery {}

  /**
   * One word, or several in a row.
   *
   * @param slop how far they may be out of place, as in Lucene: a swap of two takes 2
   */
  record Phrase(List<String> words, int slop) implements Leaf {
    public static Phrase of(String word) {
      return new Phrase(List.of(word), 0);
    }
  }

  /**
   * Any word that an automaton accepts. Two are equal if they are spelt alike.
   *
   * @param near the word that a fuzzy pattern is centred on
   */
  record Pattern(String spelling, CompiledAutomaton automaton, @Nullable String near)
      implements Leaf {

    /** Returns the words that fit a pattern with {@code *} and {@code ?}. */
    public static Pattern wildcard(String pattern) {
      return of(pattern, WildcardQuery.toAutomaton(new Term("", pattern)));
    }

    public static Pattern fuzzy(String word, int edits) {
      return new Pattern(
          word + "~" + edits, FuzzyQuery.getFuzzyAutomaton(word, edits, 0, true), word);
    }

    /** An automaton has no serial form, so a pattern travels as it was spelt. */
    private Object writeReplace() {
      return new Spelt(spelling, near);
    }

    private record Spelt(String spelling, @Nullable String near) implements Serializable {
      private Object readResolve() {
        return near == null
            ? wildcard(spelling)
            : fuzzy(near, Integer.parseInt(spelling.substring(near.length() + 1)));
      }
    }

    private static Pattern of(String spelling, Automaton automaton) {
      Automaton deterministic =
          Operations.determinize(automaton, Operations.DEFAULT_DETERMINIZE_WORK_LIMIT);
      return new Pattern(spelling, new CompiledAutomaton(deterministic, null, false), null);
    }

    boolean accepts(BytesRef term) {
      return TextAnalyzer.isSpelling(term)
          && automaton.runAutomaton.run(term.bytes, term.offset, term.length);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Pattern pattern && spelling.equals(pattern.spelling);
    }

    @Override
    public int hashCode() {
      return spelling.hashCode();
    }
  }

  record And(List<TextQuery> parts) implements TextQuery {}

  record Or(List<TextQuery> parts) implements TextQuery {}

  record Not(TextQuery excluded) implements TextQuery {}

  /** Matches as {@code query} does, and counts for more or less in a score. */
  record Weighted(TextQuery query, double weight) implements TextQuery {}

  static TextQuery nothing() {
    return new Or(List.of());
  }

  static TextQuery everything() {
    return new And(List.of());
  }

  static TextQuery and(List<TextQuery> parts) {
    return parts.size() == 1 ? parts.get(0) : new And(List.copyOf(parts));
  }

  static TextQuery or(List<TextQuery> parts) {
    return parts.size() == 1 ? parts.get(0) : new Or(List.copyOf(parts));
  }

  /** Returns the query for every one of some words, which have no syntax. */
  static TextQuery allOf(String text) {
    List<List<String>> runs = new ArrayList<>();
    for (Words.Word word : Words.split(text)) {
      if (!word.joined()) {
        runs.add(new ArrayList<>());
      }
      runs.get(runs.size() - 1).add(word.text());
    }
    return runs.isEmpty()
        ? nothing()
        : and(runs.stream().<TextQuery>map(run -> new Phrase(List.copyOf(run), 0)).toList());
  }

  /** Returns the query for the words of a text in a row. */
  static TextQuery phrase(String text, int slop) {
    List<String> words = Words.split(text).stream().map(Words.Word::text).toList();
    return words.isEmpty() ? nothing() : new Phrase(words, words.size() == 1 ? 0 : slop);
  }

  /** Tells whether this holds, given which leaves do. */
  default boolean holds(Predicate<Leaf> leaves) {
    if (this instanceof And and) {
      return and.parts().stream().allMatch(part -> part.holds(leaves));
    } else if (this instanceof Or or) {
      return or.parts().stream().anyMatch(part -> part.holds(leaves));
    } else if (this instanceof Not not) {
      return !not.excluded().holds(leaves);
    } else if (this instanceof Weighted weighted) {
      return weighted.query().holds(leaves);
    }
    return leaves.test((Leaf) this);
  }

  /** Returns the leaves that are asked for rather than excluded, in order, with their weights. */
  default Map<Leaf, Double> wanted() {
    Map<Leaf, Double> leaves = new LinkedHashMap<>();
    visitWanted(1, (leaf, weight) -> leaves.merge(leaf, weight, Math::max));
    return leaves;
  }

  /** Visits those leaves, each as often as it occurs. */
  default void visitWanted(double weight, BiConsumer<Leaf, Double> visitor) {
    if (this instanceof And and) {
      and.parts().forEach(part -> part.visitWanted(weight, visitor));
    } else if (this instanceof Or or) {
      or.parts().forEach(part -> part.visitWanted(weight, visitor));
    } else if (this instanceof Weighted weighted) {
      weighted.query().visitWanted(weight * weighted.weight(), visitor);
    } else if (this instanceof Leaf leaf) {
      visitor.accept(leaf, weight);
    }
  }
}
