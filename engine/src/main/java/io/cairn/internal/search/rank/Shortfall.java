package io.cairn.internal.search.rank;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.Scope;
import io.cairn.internal.facts.text.TextConcept;
import io.cairn.internal.facts.text.TextQuery;
import io.cairn.internal.facts.text.VocabularyNames;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.text.LocalNames;
import io.cairn.internal.rdf.text.WholeName;
import io.cairn.internal.rdf.text.Words;
import io.cairn.internal.search.rank.QueryTerm.Kind;
import io.cairn.internal.search.rank.QueryTerm.Spelling;
import io.cairn.internal.search.rank.TextMatch.TermMatch;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.lucene.util.automaton.ByteRunAutomaton;

/** Puts into words how a close result differs from the query. */
final class Shortfall {
  private static final int MOST_LISTED = 4;

  private Shortfall() {}

  /**
   * Returns why a result is only close, such as {@code has "ephron" through a link; lacks
   * "comedy"}.
   */
  static String reason(List<QueryTerm> terms, TextMatch match) {
    Set<String> lacking = new LinkedHashSet<>();
    terms.stream().filter(QueryTerm::isEssential).forEach(term -> lacking.add(quote(term.text())));
    Set<String> clauses = new LinkedHashSet<>();
    for (TermMatch met : match.terms()) {
      String word = quote(met.term().text());
      Spelling spelling = met.spelling();
      if (spelling != null || met.inClass() || met.linked()) {
        lacking.remove(word);
      }
      if (spelling == null && (met.inClass() || met.linked())) {
        clauses.add("has " + word + (met.inClass() ? " as its class" : " through a link"));
      } else if (spelling != null && spelling.kind() != Kind.TYPED) {
        clauses.add(describe(spelling, word));
      }
    }
    if (!lacking.isEmpty() && match.bonus().score > Bonus.NAMED.score) {
      return switch (match.bonus()) {
        case NAME_START -> "has a name that starts so";
        case NEAR_NAME -> "has a name that is one letter away";
        default -> "has the same letters as its name";
      };
    }
    if (!lacking.isEmpty()) {
      int more = lacking.size() - MOST_LISTED;
      clauses.add(
          "lacks "
              + String.join(", ", Iterables.limit(lacking, MOST_LISTED))
              + (more > 0 ? " and " + more + " more" : ""));
    }
    return clauses.isEmpty()
        ? "has the main words, but not all of the query as it stands"
        : String.join("; ", clauses);
  }

  private static String describe(Spelling spelling, String typed) {
    return switch (spelling.kind()) {
      case TYPED, MISSPELT, NUMERAL -> "has " + quote(spelling.text()) + " for " + typed;
      case UNFINISHED -> "has a word that starts with " + typed;
      case JOINED -> "has " + quote(spelling.text()) + " as one word";
      case SPLIT -> "has " + quote(spelling.text()) + " as a word of its own";
    };
  }

  private static String quote(String word) {
    return '"' + word + '"';
  }

  /**
   * Returns what was typed, with its words spelt as a result has them, or else the name of that
   * result which it is near or starts.
   *
   * @param completes whether to finish words too
   */
  static Optional<String> correction(
      ReadContext reading,
      TextConcept text,
      List<QueryTerm> terms,
      int result,
      TextMatch match,
      boolean completes) {
    Map<String, String> corrected = new HashMap<>();
    for (TermMatch met : match.terms()) {
      Spelling spelling = met.spelling();
      if (spelling == null
          && met.linked()
          && met.term().spellings().size() > 1
          && met.term().spellings().get(1).factor() > 0.5) {
        spelling = met.term().spellings().get(1);
      }
      if (spelling != null
          && spelling.leaf() instanceof TextQuery.Phrase
          && (spelling.kind() == Kind.MISSPELT
              || (completes && spelling.kind() == Kind.UNFINISHED))) {
        corrected.put(met.term().text(), spelling.text());
      } else if (spelling != null && spelling.kind() == Kind.SPLIT) {
        corrected.put(met.term().text(), partsOf(met.term(), terms));
      }
    }
    WholeName whole = WholeName.of(text.asName());
    Optional<String> name = Optional.empty();
    if (completes && match.bonus() == Bonus.NEAR_NAME) {
      ByteRunAutomaton near = whole.neighbours().runAutomaton;
      name =
          nameOf(
              reading,
              result,
              other ->
                  other.plainTerms().stream()
                      .anyMatch(key -> near.run(key.bytes, key.offset, key.length)));
    } else if (completes && match.bonus() == Bonus.NAME_START) {
      name = nameOf(reading, result, whole::isStartOf);
    }
    if (name.isPresent() || corrected.isEmpty()) {
      return name;
    }
    StringBuilder typed = new StringBuilder(text.typed());
    for (Words.Word word : Lists.reverse(Words.split(text.typed()))) {
      String better = corrected.get(word.text());
      if (better != null) {
        typed.replace(word.start(), word.end(), inCaseOf(typed.codePointAt(word.start()), better));
      }
    }
    return Optional.of(typed.toString().strip())
        .filter(changed -> !changed.equals(text.typed().strip()));
  }

  /** Returns both words that one runs together, although a result may have only one of them. */
  private static String partsOf(QueryTerm split, List<QueryTerm> terms) {
    return terms.stream()
        .filter(term -> term.position() == split.position())
        .flatMap(term -> term.spellings().stream())
        .filter(spelling -> spelling.kind() == Kind.SPLIT)
        .map(Spelling::text)
        .collect(Collectors.joining(" "));
  }

  private static String inCaseOf(int letter, String word) {
    return Character.isUpperCase(letter)
        ? Character.toUpperCase(word.charAt(0)) + word.substring(1)
        : word;
  }

  private static Optional<String> nameOf(
      ReadContext reading, int result, Predicate<WholeName> fits) {
    byte[] term = reading.dictionary().term(result);
    VocabularyNames names = new VocabularyNames(reading);
    return Stream.concat(
            Stream.concat(
                    names.names(result, Scope.ALL).stream(), names.namesOfLabels(result).stream())
                .map(name -> name.getObject().getLiteralLexicalForm())
                .sorted(),
            term[0] == TermCodec.IRI ? Stream.of(LocalNames.display(term)) : Stream.empty())
        .flatMap(name -> Stream.of(WholeName.withoutQualifier(name), name))
        .filter(name -> fits.test(WholeName.of(name)))
        .findFirst();
  }
}
