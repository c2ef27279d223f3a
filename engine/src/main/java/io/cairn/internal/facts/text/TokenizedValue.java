package io.cairn.internal.facts.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cairn.internal.facts.text.TextQuery.Leaf;
import io.cairn.internal.facts.text.TextQuery.Phrase;
import io.cairn.internal.rdf.text.TextAnalyzer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.jena.graph.Node;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.BytesRef;

/** One value split into terms, for the questions that the index does not answer. */
public final class TokenizedValue {
  /** A term, the number of its word, and the chars that it came from. */
  public record Token(BytesRef term, int position, int start, int end) {}

  private final List<Token> tokens = new ArrayList<>();
  private final Function<String, List<BytesRef>> forms;
  private int positions;
  private int length;

  private TokenizedValue(Function<String, List<BytesRef>> forms) {
    this.forms = forms;
  }

  /** Splits a literal, as the index does. */
  public static TokenizedValue of(Node literal, TextAnalyzer analyzer) {
    return of(
        literal.getLiteralLexicalForm().getBytes(UTF_8), 0, literal.getLiteralLanguage(), analyzer);
  }

  /** Splits UTF-8 from a place on, as the index does. */
  public static TokenizedValue of(byte[] utf8, int from, String tag, TextAnalyzer analyzer) {
    TokenizedValue value = new TokenizedValue(word -> analyzer.forms(word, List.of(tag)));
    analyzer.analyze(
        utf8,
        from,
        tag,
        new TextAnalyzer.Sink() {
          @Override
          public void nextPosition(boolean isStopWord) {
            value.positions++;
            value.length += isStopWord ? 0 : 1;
          }

          @Override
          public void term(BytesRef term, int start, int end) {
            value.tokens.add(new Token(BytesRef.deepCopyOf(term), value.positions - 1, start, end));
          }
        });
    return value;
  }

  /** Returns a value whose words match only themselves. */
  public static TokenizedValue literally(List<String> words) {
    TokenizedValue value = new TokenizedValue(word -> List.of(new BytesRef(word)));
    words.forEach(word -> value.tokens.add(new Token(new BytesRef(word), value.positions++, 0, 0)));
    return value;
  }

  /** Returns the number of words, stop words aside. */
  public int length() {
    return length;
  }

  public boolean matches(TextQuery query) {
    return query.holds(this::has);
  }

  public boolean has(Leaf leaf) {
    return !find(leaf).isEmpty();
  }

  /** Returns the occurrences of a leaf, each as the positions of its words. */
  public List<int[]> find(Leaf leaf) {
    int[][] found = tests(leaf).stream().map(this::positions).toArray(int[][]::new);
    return PhraseMatcher.matches(
        found, leaf instanceof Phrase phrase ? phrase.slop() : 0, positions + 1);
  }

  /**
   * Returns a token for each word that is part of an occurrence of any of some leaves, in order.
   */
  public List<Token> marked(Collection<Leaf> leaves) {
    BitSet open = new BitSet();
    List<Predicate<BytesRef>> tests = new ArrayList<>();
    for (Leaf leaf : leaves) {
      find(leaf).forEach(occurrence -> Arrays.stream(occurrence).forEach(open::set));
      tests.addAll(tests(leaf));
    }
    List<Token> marked = new ArrayList<>();
    for (Token token : tokens) {
      if (open.get(token.position) && tests.stream().anyMatch(test -> test.test(token.term))) {
        open.clear(token.position);
        marked.add(token);
      }
    }
    return marked;
  }

  /** Returns, for each word of a leaf, what tells the terms that it matches. */
  private List<Predicate<BytesRef>> tests(Leaf leaf) {
    return leaf instanceof Phrase phrase
        ? phrase.words().stream()
            .<Predicate<BytesRef>>map(word -> forms.apply(word)::contains)
            .toList()
        : List.of(((TextQuery.Pattern) leaf)::accepts);
  }

  /** Returns the positions with a term that passes a test, ascending. */
  public int[] positions(Predicate<BytesRef> test) {
    int[] found = {};
    int count = 0;
    for (Token token : tokens) {
      if ((count == 0 || found[count - 1] != token.position) && test.test(token.term)) {
        found = ArrayUtil.grow(found, count + 1);
        found[count++] = token.position;
      }
    }
    return Arrays.copyOf(found, count);
  }
}
