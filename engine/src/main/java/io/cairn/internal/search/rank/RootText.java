package io.cairn.internal.search.rank;

import io.cairn.internal.facts.text.TextConcept;
import io.cairn.internal.facts.text.TextQuery;
import io.cairn.internal.query.eval.ConceptTree;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The words that a search is for, as against the structure around them: the last text that the
 * members themselves must match. The words of a neighbour are structure.
 *
 * @param isRequired whether every member matches them, so that their score is a factor of its own
 */
record RootText(ConceptTree tree, ConceptTree.Matching matching, boolean isRequired) {
  private static final ConceptTree ANYTHING = new ConceptTree.Anything();

  /** Returns null if the tree has no such words, or a choice of several. */
  static @Nullable RootText of(ConceptTree tree) {
    if (tree instanceof ConceptTree.Matching matching) {
      return new RootText(tree, matching, true);
    }
    List<ConceptTree> parts =
        tree instanceof ConceptTree.And and
            ? and.parts()
            : tree instanceof ConceptTree.Or or ? or.parts() : List.of();
    List<RootText> found = parts.stream().map(RootText::of).filter(Objects::nonNull).toList();
    boolean isChoice = tree instanceof ConceptTree.Or;
    if (found.isEmpty() || (isChoice && found.size() > 1)) {
      return null;
    }
    RootText last = found.get(found.size() - 1);
    return new RootText(tree, last.matching, last.isRequired && !isChoice);
  }

  TextConcept text() {
    return matching.text();
  }

  /** Returns the tree without the words. */
  ConceptTree structure() {
    return replaced(tree, ANYTHING);
  }

  /** Returns the tree with only those words that are never relaxed. */
  ConceptTree relaxed() {
    TextQuery exact = text().exact();
    return exact.equals(TextQuery.everything())
        ? structure()
        : replaced(tree, new ConceptTree.Matching(text().withQuery(exact)));
  }

  private ConceptTree replaced(ConceptTree branch, ConceptTree substitute) {
    if (branch.equals(matching)) {
      return substitute;
    } else if (branch instanceof ConceptTree.And and) {
      List<ConceptTree> parts =
          and.parts().stream()
              .map(part -> replaced(part, substitute))
              .filter(part -> !part.equals(ANYTHING))
              .toList();
      return parts.isEmpty() ? ANYTHING : new ConceptTree.And(parts);
    } else if (branch instanceof ConceptTree.Or or) {
      List<ConceptTree> parts =
          or.parts().stream().map(part -> replaced(part, substitute)).toList();
      return parts.contains(ANYTHING) ? ANYTHING : new ConceptTree.Or(parts);
    }
    return branch;
  }
}
