package io.cairn.internal.search;

import io.cairn.internal.facts.AssertedFacts;
import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Extents;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.text.Stems;
import io.cairn.internal.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.util.BytesRef;

/** The paper's keyword concept: the individuals in whose text every one of some words occurs. */
public final class Keywords {
  private Keywords() {}

  /**
   * Returns those that match. Any text will do as {@code words}; with no word in it, none match.
   */
  public static Extent matching(Facts facts, String words) {
    AssertedFacts asserted = new AssertedFacts(facts.reading(), facts.scope());
    List<Stems> languages =
        facts.reading().view().manifest().stemmed().stream()
            .map(Stems::of)
            .filter(Objects::nonNull)
            .toList();
    List<List<List<BytesRef>>> phrases = new ArrayList<>();
    for (Words.Word word : Words.split(words)) {
      if (!word.joined()) {
        phrases.add(new ArrayList<>());
      }
      List<BytesRef> forms = new ArrayList<>(List.of(new BytesRef(Words.term(word.folded()))));
      languages.forEach(stems -> forms.add(new BytesRef(stems.term(word.folded()))));
      phrases.get(phrases.size() - 1).add(forms);
    }
    if (phrases.isEmpty()) {
      return Extent.EMPTY;
    }
    return Extents.and(
        phrases.stream()
            .distinct()
            .map(phrase -> facts.withAliases(Phrase.of(asserted, phrase)))
            .toList());
  }
}
