package io.cairn;

import static java.util.Objects.requireNonNull;

import io.cairn.internal.facts.text.TermSelector;
import io.cairn.internal.facts.text.TextConcept;
import io.cairn.internal.facts.text.TextConcept.Unit;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;

/**
 * A query on text, for {@link Concept#matching(Text)}. Immutable.
 *
 * <p>An individual's text is its literals and the local name of its IRI. Case and accents do not
 * matter, and words also match by their stems, which are English ones where a value has no language
 * tag. A phrase never spans two values; other parts of a query may, unless it is confined.
 */
public final class Text {
  final TextConcept concept;

  private Text(TextConcept concept) {
    this.concept = concept;
  }

  /**
   * Reads what a person typed, all of whose parts must match. Any text is accepted. It may use
   * {@code "a phrase"}, {@code "near words"~3}, {@code prefix*}, {@code w?ld*rd}, {@code fuzzy~},
   * {@code OR}, {@code AND}, {@code NOT}, {@code -excluded}, {@code weighted^2} and parentheses. An
   * IRI or a prefixed name that stands alone also matches its individual.
   */
  public static Text parse(String typed) {
    return new Text(TextConcept.parse(typed, false));
  }

  /** Reads as {@link #parse} does, but one part is enough. {@code +word} is still required. */
  public static Text parseAny(String typed) {
    return new Text(TextConcept.parse(typed, true));
  }

  /** Asks for every one of some words, which have no syntax. */
  public static Text words(String words) {
    return new Text(TextConcept.words(words));
  }

  /** Asks for words in a row. */
  public static Text phrase(String words) {
    return near(words, 0);
  }

  /** Asks for words that are at most {@code slop} moves from a phrase. A swap is two moves. */
  public static Text near(String words, int slop) {
    return new Text(TextConcept.phrase(words, Math.min(Search.notNegative(slop, "slop"), 999_999)));
  }

  /** Looks only in the values of a property, and of any others that were given before. */
  public Text inProperty(Node property) {
    return new Text(concept.withProperty(new TermSelector.Exactly(requireNonNull(property))));
  }

  /** Looks only in the values of the properties whose local name or label matches. */
  public Text inProperty(Text name) {
    return new Text(concept.withProperty(name.naming()));
  }

  /** Looks only in values of a language. {@code en} takes in {@code en-GB}. */
  public Text inLanguage(String tag) {
    return new Text(concept.withLanguage(requireNonNull(tag)));
  }

  /** Demands that one value match the whole query. */
  public Text inOneValue() {
    return new Text(concept.withUnit(Unit.VALUE));
  }

  /** Demands that the values of one property match the whole query. */
  public Text inOneProperty() {
    return new Text(concept.withUnit(Unit.PROPERTY));
  }

  /** Looks only in the local name of the IRI. */
  public Text inLocalName() {
    return new Text(concept.withUnit(Unit.LOCAL_NAME));
  }

  /** Lets synonyms stand for the words. A match by a synonym ranks lower. */
  public Text withSynonyms(Synonyms synonyms) {
    return new Text(concept.withSynonyms(synonyms.thesaurus));
  }

  TermSelector naming() {
    return new TermSelector.Called(concept.query());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Text text && concept.equals(text.concept);
  }

  @Override
  public int hashCode() {
    return concept.hashCode();
  }

  /** Returns the words and operators in the syntax of {@link #parse}. */
  @Override
  public String toString() {
    return concept.spelling();
  }
}
