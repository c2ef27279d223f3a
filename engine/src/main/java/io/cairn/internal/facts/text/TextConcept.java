package io.cairn.internal.facts.text;

import com.google.common.base.CharMatcher;
import com.google.common.collect.ImmutableList;
import io.cairn.internal.rdf.text.Words;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A query on text, with the values that it may match.
 *
 * @param exact the part of the query that even a close result must match: what was quoted, required
 *     or excluded
 * @param typed the text as it was given, or nothing
 * @param iri the text again if it may be an IRI or a prefixed name, whose individual then matches
 * @param properties the properties whose values count; with none, all do and the local name too
 * @param language the language range of the values that count, or null for any value
 */
public record TextConcept(
    TextQuery query,
    TextQuery exact,
    String typed,
    @Nullable String iri,
    Unit unit,
    List<TermSelector> properties,
    @Nullable String language)
    implements Serializable {
  private static final CharMatcher AROUND_WORDS =
      CharMatcher.whitespace().or(CharMatcher.anyOf("\"“”„"));
  private static final Pattern IRI = Pattern.compile("<?([\\w.+-]*:[^\\s<>]+)>?");

  /** Where all parts of the query must be found together. */
  public enum Unit {
    INDIVIDUAL,
    PROPERTY,
    VALUE,
    LOCAL_NAME
  }

  /** Returns a query of which nothing is relaxed. */
  public static TextConcept of(TextQuery query) {
    return of(query, query, "", null);
  }

  private static TextConcept of(
      TextQuery query, TextQuery exact, String typed, @Nullable String iri) {
    return new TextConcept(query, exact, typed, iri, Unit.INDIVIDUAL, List.of(), null);
  }

  /** Reads what a person typed, whose parts must all match or, with {@code any}, at least one. */
  public static TextConcept parse(String typed, boolean any) {
    Matcher iri = IRI.matcher(typed.strip());
    boolean isIri = iri.matches() && !typed.strip().startsWith("-");
    TextQueryParser.Parsed parsed = TextQueryParser.read(typed, any && !isIri);
    return of(parsed.query(), parsed.exact(), typed, isIri ? iri.group(1) : null);
  }

  /** Asks for every one of some words, which have no syntax. */
  public static TextConcept words(String words) {
    return of(TextQuery.allOf(words), TextQuery.everything(), words, null);
  }

  public static TextConcept phrase(String words, int slop) {
    TextQuery phrase = TextQuery.phrase(words, slop);
    return of(phrase, phrase, words, null);
  }

  /** Returns a text that {@link #parse} reads as a query with the same matches. */
  public String spelling() {
    return iri != null ? iri : TextQueryParser.spell(query);
  }

  /** Returns what was typed without the quotes around it, to be compared with whole names. */
  public String asName() {
    return AROUND_WORDS.trimAndCollapseFrom(typed, ' ').toLowerCase(Locale.ROOT);
  }

  /**
   * Returns the last word if nothing follows it, so that it may still be being typed; or else
   * nothing.
   */
  public String openWord() {
    return Words.split(typed).stream()
        .filter(word -> word.end() == typed.length())
        .map(Words.Word::text)
        .findFirst()
        .orElse("");
  }

  /** Returns another query on the same values. */
  public TextConcept withQuery(TextQuery other) {
    return new TextConcept(other, other, "", null, unit, properties, language);
  }

  public TextConcept withSynonyms(Thesaurus synonyms) {
    TextQuery widened = synonyms.widen(query);
    return widened.equals(query)
        ? this
        : new TextConcept(widened, synonyms.widen(exact), typed, null, unit, properties, language);
  }

  public TextConcept withUnit(Unit other) {
    return new TextConcept(query, exact, typed, null, other, properties, language);
  }

  public TextConcept withProperty(TermSelector property) {
    List<TermSelector> more =
        ImmutableList.<TermSelector>builder().addAll(properties).add(property).build();
    return new TextConcept(query, exact, typed, null, unit, more, language);
  }

  public TextConcept withLanguage(String range) {
    return new TextConcept(query, exact, typed, null, unit, properties, range);
  }

  /** Two are equal if they match and score alike, whatever the case that they were typed in. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TextConcept text && identity().equals(text.identity());
  }

  @Override
  public int hashCode() {
    return query.hashCode();
  }

  private List<@Nullable Object> identity() {
    return Arrays.asList(query, exact, asName(), iri, unit, properties, language);
  }
}
