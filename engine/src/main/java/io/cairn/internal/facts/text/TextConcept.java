package io.cairn.internal.facts.text;

import com.google.common.collect.ImmutableList;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A query on text, with the values that it may match.
 *
 * @param properties the properties whose values count; with none, all do and the local name too
 * @param language the language range of the values that count, or null for any value
 */
public record TextConcept(
    TextQuery query, Unit unit, List<TermSelector> properties, @Nullable String language)
    implements Serializable {

  /** Where all parts of the query must be found together. */
  public enum Unit {
    INDIVIDUAL,
    PROPERTY,
    VALUE,
    LOCAL_NAME
  }

  public static TextConcept of(TextQuery query) {
    return new TextConcept(query, Unit.INDIVIDUAL, List.of(), null);
  }

  public TextConcept withQuery(TextQuery other) {
    return new TextConcept(other, unit, properties, language);
  }

  public TextConcept withUnit(Unit other) {
    return new TextConcept(query, other, properties, language);
  }

  public TextConcept withProperty(TermSelector property) {
    List<TermSelector> more =
        ImmutableList.<TermSelector>builder().addAll(properties).add(property).build();
    return new TextConcept(query, unit, more, language);
  }

  public TextConcept withLanguage(String range) {
    return new TextConcept(query, unit, properties, range);
  }
}
