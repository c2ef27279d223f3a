package io.cairn.app.tree;

import io.cairn.Concept;
import io.cairn.Synonyms;
import io.cairn.Text;
import java.util.List;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;

/**
 * The words of a search, with the options that say how and where they must match.
 *
 * @param any whether one of the words is enough
 * @param properties those whose values are searched, or none for all text
 */
public record TextCondition(
    String typed,
    boolean any,
    List<Node> properties,
    @Nullable String language,
    @Nullable Unit unit,
    @Nullable Synonyms synonyms) {

  /** What all the words must be found within. */
  public enum Unit {
    VALUE,
    PROPERTY,
    IRI
  }

  /** Returns those whose own text matches. */
  public Concept inOwnText() {
    Text text = text();
    for (Node property : properties) {
      text = text.inProperty(property);
    }
    return Concept.matching(text);
  }

  /**
   * Returns also those for which one of the properties has an IRI with a matching local name. Such
   * a name has no language, so it does not count where one is asked for.
   */
  public Concept inOwnTextOrLinkedNames() {
    Concept concept = inOwnText();
    for (Node property : language == null ? properties : List.<Node>of()) {
      concept = concept.or(Concept.subjectOf(property, Concept.matching(text().inLocalName())));
    }
    return concept;
  }

  private Text text() {
    Text text = any ? Text.parseAny(typed) : Text.parse(typed);
    text = synonyms == null ? text : text.withSynonyms(synonyms);
    text = language == null ? text : text.inLanguage(language);
    if (unit == null) {
      return text;
    }
    return switch (unit) {
      case VALUE -> text.inOneValue();
      case PROPERTY -> text.inOneProperty();
      case IRI -> text.inLocalName();
    };
  }
}
