package io.cairn.internal.search.explore;

import com.google.common.base.Suppliers;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.Scope;
import io.cairn.internal.facts.text.Keywords;
import io.cairn.internal.facts.text.TextQuery;
import io.cairn.internal.facts.text.TextQuery.Leaf;
import io.cairn.internal.facts.text.TokenizedValue;
import io.cairn.internal.facts.text.ValueFilter;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.query.eval.ConceptTree;
import io.cairn.internal.query.eval.TreeEvaluator;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.text.TextAnalyzer;
import io.cairn.internal.search.rank.QueryTerm;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.lucene.util.BytesRef;

/**
 * Picks the passage of an individual that best shows why it matched, or else what it is. Splitting
 * its text takes longer than finding it, so that waits until the passage is asked for.
 */
public final class Snippets {
  private static final int LENGTH = 200;
  private static final int LEAD = 40;

  /** How many values are compared. More are read only until one matches. */
  private static final int VALUES_READ = 2000;

  /** A passage, with the start and the end of each stretch that matched. */
  public record Excerpt(String text, List<int[]> marks, Node property) implements Serializable {}

  /** A value, with what a query may match in it. */
  private record Value(Literal literal, Node property, List<Leaf> wanted, boolean standsAlone) {}

  private record Choice(Node literal, Node property, List<Leaf> found, TokenizedValue passage) {
    String text() {
      return literal.getLiteralLexicalForm();
    }
  }

  private record Sought(ValueFilter filter, List<Leaf> leaves) {}

  private final ReadContext reading;
  private final Scope scope;
  private final String language;
  private final List<Sought> queries = new ArrayList<>();

  /** The excerpts of a page share it, from any thread, so it is used under its own lock. */
  private final TextAnalyzer analyzer = new TextAnalyzer();

  /** Makes snippets that prefer a language. */
  public Snippets(TreeEvaluator evaluator, ConceptTree tree, String language) {
    this.reading = evaluator.facts().reading();
    this.scope = evaluator.facts().scope();
    this.language = language;
    gather(evaluator, tree);
  }

  /** From now on, also marks every spelling of some terms of a query. */
  public void alsoMark(Keywords query, List<QueryTerm> terms) {
    queries.add(new Sought(query.filter(), leavesOf(terms).toList()));
  }

  private static Stream<Leaf> leavesOf(List<QueryTerm> terms) {
    return terms.stream().flatMap(term -> term.spellings().stream()).map(QueryTerm.Spelling::leaf);
  }

  /** Gathers the queries on the text of the members themselves. */
  private void gather(TreeEvaluator evaluator, ConceptTree tree) {
    if (tree instanceof ConceptTree.Matching matching) {
      Set<Leaf> scored = leavesOf(QueryTerm.of(matching.text())).collect(Collectors.toSet());
      // A stop word is marked only within a phrase.
      List<Leaf> leaves =
          matching.text().query().wanted().keySet().stream()
              .filter(
                  leaf ->
                      scored.contains(leaf)
                          || (leaf instanceof TextQuery.Phrase phrase && phrase.words().size() > 1))
              .toList();
      queries.add(new Sought(evaluator.keywords(matching.text()).filter(), leaves));
    } else if (tree instanceof ConceptTree.InGraph scoped) {
      gather(evaluator.within(scoped.graph()), scoped.concept());
    } else if (tree instanceof ConceptTree.Imported imported) {
      gather(evaluator, imported.own());
    } else if (tree instanceof ConceptTree.And and) {
      and.parts().forEach(part -> gather(evaluator, part));
    } else if (tree instanceof ConceptTree.Or or) {
      or.parts().forEach(part -> gather(evaluator, part));
    }
  }

  /**
   * Returns the excerpt of an individual, which is shown under a label. It holds on to no index.
   */
  public Supplier<Optional<Excerpt>> of(int individual, String label) {
    List<Value> values = new ArrayList<>();
    int read = 0;
    for (Literal literal : reading.records().literals(individual, Keys.ABSENT)) {
      reading.tick();
      List<Leaf> wanted = new ArrayList<>();
      for (Sought query : queries) {
        wanted.addAll(query.filter.accepts(literal) ? query.leaves : List.of());
      }
      Value value =
          new Value(
              literal,
              reading.dictionary().node(literal.relation()),
              wanted,
              scope.includes(literal.graph()) && !TermCodec.isTyped(literal.term()[0]));
      if (++read <= VALUES_READ) {
        values.add(value);
      } else if (queries.isEmpty()
          || (read == VALUES_READ + 1 && values.stream().anyMatch(this::matches))) {
        break;
      } else if (matches(value)) {
        values.add(value);
        break;
      }
    }
    TextAnalyzer shared = analyzer;
    String preferred = language;
    return Suppliers.memoize(
        () -> {
          synchronized (shared) {
            return choose(values, label, preferred, shared).map(Snippets::cut);
          }
        });
  }

  private boolean matches(Value value) {
    return !read(value, analyzer).found.isEmpty();
  }

  private static Choice read(Value value, TextAnalyzer analyzer) {
    Node literal = value.literal.node();
    TokenizedValue passage = TokenizedValue.of(literal, analyzer);
    return new Choice(
        literal,
        value.property,
        value.wanted.stream().distinct().filter(passage::has).toList(),
        passage);
  }

  private static Optional<Choice> choose(
      List<Value> values, String label, String language, TextAnalyzer analyzer) {
    return values.stream()
        .flatMap(
            value ->
                Stream.of(read(value, analyzer))
                    .filter(choice -> value.standsAlone || !choice.found.isEmpty()))
        .min(
            Comparator.comparing((Choice choice) -> choice.text().equals(label))
                .thenComparingInt(choice -> -choice.found.size())
                .thenComparingInt(
                    choice -> Labels.distance(choice.literal.getLiteralLanguage(), language))
                .thenComparingInt(choice -> -Math.min(LENGTH, choice.text().length()))
                .thenComparing(Choice::text)
                .thenComparing(choice -> choice.property.toString()));
  }

  private static Excerpt cut(Choice choice) {
    String text = choice.text();
    List<TokenizedValue.Token> marked = choice.passage.marked(choice.found);
    int from = text.length() <= LENGTH ? 0 : bestStart(text, marked);
    int to = from + LENGTH >= text.length() ? text.length() : boundary(text, from + LENGTH);
    String lead = from > 0 ? "…" : "";
    List<int[]> marks = new ArrayList<>();
    for (TokenizedValue.Token word : marked) {
      if (word.start() >= from && word.start() < to) {
        int start = word.start() - from + lead.length();
        int end = Math.min(to, word.end()) - from + lead.length();
        if (!marks.isEmpty() && marks.get(marks.size() - 1)[1] >= start) {
          int[] last = marks.get(marks.size() - 1);
          last[0] = Math.min(last[0], start);
          last[1] = Math.max(last[1], end);
        } else {
          marks.add(new int[] {start, end});
        }
      }
    }
    String shown = lead + text.substring(from, to) + (to < text.length() ? "…" : "");
    return new Excerpt(shown, marks, choice.property);
  }

  /** Returns the start of the first window with the most distinct words that matched. */
  private static int bestStart(String text, List<TokenizedValue.Token> marked) {
    int best = 0;
    int most = distinct(marked, 0, LENGTH - LEAD / 2);
    for (int i = 0; i < marked.size(); i++) {
      int start = Math.max(0, marked.get(i).start() - LEAD);
      int count = distinct(marked, i, start + LENGTH - LEAD);
      if (count > most) {
        best = start;
        most = count;
      }
    }
    return best == 0 ? 0 : boundary(text, Math.min(best, text.length() - LENGTH + LEAD / 2));
  }

  private static int distinct(List<TokenizedValue.Token> marked, int first, int end) {
    Set<BytesRef> words = new HashSet<>();
    for (int i = first; i < marked.size() && marked.get(i).end() <= end; i++) {
      words.add(marked.get(i).term());
    }
    return words.size();
  }

  /** Moves a cut back to a space if one is near, and never leaves it within a character. */
  private static int boundary(String text, int at) {
    int space = text.lastIndexOf(' ', at);
    if (space > 0 && at - space < LEAD / 2) {
      return space;
    }
    return Character.isLowSurrogate(text.charAt(at)) ? at - 1 : at;
  }
}
