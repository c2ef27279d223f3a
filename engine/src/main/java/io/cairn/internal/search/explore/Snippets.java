package io.cairn.internal.search.explore;

import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.Scope;
import io.cairn.internal.facts.text.Keywords;
import io.cairn.internal.facts.text.TermExpander;
import io.cairn.internal.facts.text.TextQuery.Leaf;
import io.cairn.internal.facts.text.TokenizedValue;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.query.eval.ConceptTree;
import io.cairn.internal.query.eval.TreeEvaluator;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.text.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.jena.graph.Node;

/** Picks the passage of an individual that best shows why it matched, or else what it is. */
public final class Snippets {
  private static final int LENGTH = 200;
  private static final int LEAD = 40;

  /** How many values are compared. More are read only until one matches. */
  private static final int VALUES_READ = 2000;

  /** A passage, with the start and the end of each stretch that matched. */
  public record Excerpt(String text, List<int[]> marks, Node property) implements Serializable {}

  private record Choice(
      Node literal, int relation, boolean isLabel, List<Leaf> found, TokenizedValue passage) {
    String text() {
      return literal.getLiteralLexicalForm();
    }
  }

  private final ReadContext reading;
  private final Scope scope;
  private final TermExpander lexicon;
  private final Labels labels;
  private final List<Keywords> queries = new ArrayList<>();

  public Snippets(TreeEvaluator evaluator, ConceptTree tree, Labels labels) {
    this.reading = evaluator.facts().reading();
    this.scope =
        (tree instanceof ConceptTree.InGraph in ? evaluator.within(in.graph()) : evaluator)
            .facts()
            .scope();
    this.lexicon = new TermExpander(reading);
    this.labels = labels;
    gather(evaluator, tree);
  }

  /** Gathers the queries on the text of the members themselves. */
  private void gather(TreeEvaluator evaluator, ConceptTree tree) {
    if (tree instanceof ConceptTree.Matching matching) {
      queries.add(evaluator.keywords(matching.text()));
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

  /** Returns the excerpt of an individual, which is shown under a label, if it has any text. */
  public Optional<Excerpt> of(int individual, String label) {
    List<Choice> choices = new ArrayList<>();
    int read = 0;
    boolean matched = queries.isEmpty();
    for (Literal value : reading.records().literals(individual, Keys.ABSENT)) {
      boolean enough = ++read > VALUES_READ;
      if (enough && matched) {
        break;
      }
      reading.tick();
      Node literal = value.node();
      String text = literal.getLiteralLexicalForm();
      TokenizedValue passage = lexicon.passage(literal);
      List<Leaf> found =
          queries.stream()
              .filter(query -> query.filter().accepts(value))
              .flatMap(query -> query.query().wanted().keySet().stream())
              .filter(passage::has)
              .toList();
      matched |= !found.isEmpty();
      if (!found.isEmpty()
          || (!enough && scope.includes(value.graph()) && !TermCodec.isTyped(value.term()[0]))) {
        choices.add(new Choice(literal, value.relation(), text.equals(label), found, passage));
      }
    }
    return choices.stream()
        .min(
            Comparator.comparing(Choice::isLabel)
                .thenComparingInt(choice -> -choice.found.size())
                .thenComparingInt(choice -> labels.distance(choice.literal))
                .thenComparingInt(choice -> -Math.min(LENGTH, choice.text().length()))
                .thenComparing(Choice::text)
                .thenComparing(choice -> reading.dictionary().node(choice.relation).toString()))
        .map(this::cut);
  }

  private Excerpt cut(Choice choice) {
    String text = choice.text();
    List<Words.Word> marked = choice.passage.marked(choice.found);
    int from = text.length() <= LENGTH ? 0 : bestStart(text, marked);
    int to = from + LENGTH >= text.length() ? text.length() : boundary(text, from + LENGTH);
    String lead = from > 0 ? "…" : "";
    List<int[]> marks = new ArrayList<>();
    for (Words.Word word : marked) {
      if (word.start() >= from && word.start() < to) {
        int start = word.start() - from + lead.length();
        int end = Math.min(to, word.end()) - from + lead.length();
        if (!marks.isEmpty() && marks.get(marks.size() - 1)[1] == start) {
          marks.get(marks.size() - 1)[1] = end;
        } else {
          marks.add(new int[] {start, end});
        }
      }
    }
    String shown = lead + text.substring(from, to) + (to < text.length() ? "…" : "");
    return new Excerpt(shown, marks, reading.dictionary().node(choice.relation));
  }

  /** Returns the start of the first window with the most distinct words that matched. */
  private static int bestStart(String text, List<Words.Word> marked) {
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

  private static int distinct(List<Words.Word> marked, int first, int end) {
    Set<String> words = new HashSet<>();
    for (int i = first; i < marked.size() && marked.get(i).end() <= end; i++) {
      words.add(marked.get(i).folded());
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
