package io.cairn.internal.search.explore;

import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.Scope;
import io.cairn.internal.facts.text.ValueFilter;
import io.cairn.internal.facts.text.VocabularyNames;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.text.LocalNames;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.out.NodeFmtLib;

/** Picks the name under which a term is shown. */
public final class Labels {
  private static final List<String> BEST_FIRST = List.of("preflabel", "label", "name", "title");

  private final ReadContext reading;
  private final VocabularyNames names;
  private final String language;

  /** Makes labels in a language, as far as the data has them. */
  public Labels(ReadContext reading, String language) {
    this.reading = reading;
    this.names = new VocabularyNames(reading);
    this.language = language;
  }

  public String of(Node term) {
    if (term.isLiteral()) {
      return term.getLiteralLexicalForm();
    }
    int number = reading.dictionary().number(term);
    return number == Keys.ABSENT ? unlabelled(term) : of(number);
  }

  public String of(int number) {
    return Stream.concat(
            names.names(number, Scope.ALL).stream(), names.namesOfLabels(number).stream())
        .filter(name -> !name.getObject().getLiteralLexicalForm().isBlank())
        .min(
            Comparator.comparingInt(
                    (Triple name) -> distance(name.getObject().getLiteralLanguage(), language))
                .thenComparingInt(Labels::rankOfProperty)
                .thenComparing(name -> name.getObject().getLiteralLexicalForm()))
        .map(name -> name.getObject().getLiteralLexicalForm())
        .orElseGet(() -> unlabelled(reading.dictionary().node(number)));
  }

  /** Orders literals: the wanted language, then its variants, none, English, and all others. */
  static int distance(String tag, String language) {
    if (tag.equalsIgnoreCase(language)) {
      return 0;
    } else if (ValueFilter.isIn(tag, language) || ValueFilter.isIn(language, tag)) {
      return 1;
    } else if (tag.isEmpty()) {
      return 2;
    }
    return ValueFilter.isIn(tag, "en") ? 3 : 4;
  }

  private static int rankOfProperty(Triple name) {
    int rank = BEST_FIRST.indexOf(unlabelled(name.getPredicate()).toLowerCase(Locale.ROOT));
    return rank < 0 ? BEST_FIRST.size() : rank;
  }

  private static String unlabelled(Node term) {
    if (!term.isURI()) {
      return NodeFmtLib.strNT(term);
    }
    String name = LocalNames.display(TermCodec.encode(term));
    return name.isBlank() ? term.getURI() : name;
  }
}
