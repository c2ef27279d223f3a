package io.cairn.internal.facts.text;

import io.cairn.internal.facts.text.TextQuery.Leaf;
import io.cairn.internal.facts.text.TextQuery.Phrase;
import io.cairn.internal.rdf.text.Stems;
import io.cairn.internal.rdf.text.Words;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import org.apache.lucene.util.ArrayUtil;
import org.jspecify.annotations.Nullable;

/** One value split into words, for the questions that the index does not answer. */
public final class TokenizedValue {
  private final List<Words.Word> words;
  private final @Nullable Stems stems;

  /** Makes a passage whose words also match by their {@code stems}, if there are any. */
  public TokenizedValue(List<Words.Word> words, @Nullable Stems stems) {
    this.words = words;
    this.stems = stems;
  }

  public int length() {
    return words.size();
  }

  public boolean matches(TextQuery query) {
    return query.holds(this::has);
  }

  public boolean has(Leaf leaf) {
    return !find(leaf).isEmpty();
  }

  /** Returns the occurrences of a leaf, each as the indexes of its words. */
  public List<int[]> find(Leaf leaf) {
    if (leaf instanceof Phrase phrase) {
      int[][] positions = new int[phrase.words().size()][];
      for (int i = 0; i < positions.length; i++) {
        String wanted = phrase.words().get(i);
        positions[i] = indexes(word -> word.equals(wanted) || sharesStem(word, wanted));
      }
      return PhraseMatcher.matches(positions, phrase.slop(), words.size() + 1);
    }
    int[] accepted = indexes(((TextQuery.Pattern) leaf)::accepts);
    return Arrays.stream(accepted).mapToObj(index -> new int[] {index}).toList();
  }

  /** Returns the words that are part of an occurrence of any of some leaves, in order. */
  public List<Words.Word> marked(Collection<Leaf> leaves) {
    BitSet marked = new BitSet();
    for (Leaf leaf : leaves) {
      find(leaf).forEach(occurrence -> Arrays.stream(occurrence).forEach(marked::set));
    }
    return marked.stream().mapToObj(words::get).toList();
  }

  private boolean sharesStem(String one, String other) {
    return stems != null && Arrays.equals(stems.term(one), stems.term(other));
  }

  private int[] indexes(Predicate<String> test) {
    int[] found = {};
    int count = 0;
    for (int i = 0; i < words.size(); i++) {
      if (test.test(words.get(i).folded())) {
        found = ArrayUtil.grow(found, count + 1);
        found[count++] = i;
      }
    }
    return Arrays.copyOf(found, count);
  }
}
