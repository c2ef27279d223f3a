package io.cairn.internal.facts.text;

import com.google.common.base.CharMatcher;
import com.google.common.base.Preconditions;
import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import io.cairn.internal.facts.text.TextQuery.Phrase;
import io.cairn.internal.rdf.text.Folding;
import io.cairn.internal.rdf.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.lucene.util.automaton.TooComplexToDeterminizeException;
import org.jspecify.annotations.Nullable;

/**
 * Reads what a person types. Whatever is not an operator in a place where one makes sense is
 * punctuation or a word, so no text is an error.
 *
 * <pre>
 * Query  = Choice (AND? Choice)*
 * Choice = Unary (OR Unary)*
 * Unary  = (NOT | "-" | "+")? ("(" Query ")" | quoted ("~" slop)? | word ("~" edits?)?) ("^" weight)?
 * </pre>
 */
public final class TextQueryParser {
  private static final int MAX_DEPTH = 32;
  private static final int MAX_PATTERN_LENGTH = 100;
  private static final String BLANK = "\\s\\p{Z}";
  private static final String WEIGHT = "(?:\\^(\\d{1,4}(?:\\.\\d{1,6})?))?";
  private static final Pattern TOKEN =
      Pattern.compile(
          "[-+]?(?:\"[^\"]*+\"(?:~\\d{1,6})?"
              + WEIGHT
              + "|\\()|\\)"
              + WEIGHT
              + "|[^()\""
              + BLANK
              + "]++");
  private static final Pattern SUFFIXES =
      Pattern.compile("(.+?)(~\\d{0,6})?" + WEIGHT, Pattern.DOTALL);
  private static final Pattern LETTERS = Pattern.compile("[^*?]+");
  private static final CharMatcher CURLY_QUOTES = CharMatcher.anyOf("“”„");
  private static final Pattern QUESTION = Pattern.compile("\\?[?!.,]*$");
  private static final Pattern WILDCARD = Pattern.compile("[*?]");

  /** A query, and the part of it that is never relaxed: what is quoted, signed or joined by AND. */
  record Parsed(TextQuery query, TextQuery exact) {
    Parsed strictly() {
      return new Parsed(query, query);
    }

    boolean isLoose() {
      return exact.equals(TextQuery.everything());
    }

    static Parsed and(List<Parsed> parts) {
      return new Parsed(
          TextQuery.and(Lists.transform(parts, Parsed::query)),
          TextQuery.and(
              parts.stream().filter(part -> !part.isLoose()).map(Parsed::exact).toList()));
    }

    /** To relax one side of a choice would let in what only comes close to its quoted side. */
    static Parsed or(List<Parsed> parts) {
      if (parts.size() == 1) {
        return parts.get(0);
      }
      TextQuery choice = TextQuery.or(Lists.transform(parts, Parsed::query));
      return new Parsed(
          choice, parts.stream().allMatch(Parsed::isLoose) ? TextQuery.everything() : choice);
    }
  }

  private final List<String> tokens;
  private final boolean any;
  private int next;

  private TextQueryParser(String text, boolean any) {
    String straight = CURLY_QUOTES.replaceFrom(text, '"');
    this.tokens = TOKEN.matcher(straight).results().map(token -> token.group()).toList();
    this.any = any;
  }

  /** Parses a text, whose parts must all match or, with {@code any}, at least one. */
  public static TextQuery parse(String text, boolean any) {
    return read(text, any).query;
  }

  static Parsed read(String text, boolean any) {
    Parsed parsed = new TextQueryParser(text, any).sequence(0);
    return parsed == null ? new Parsed(TextQuery.nothing(), TextQuery.everything()) : parsed;
  }

  /** Returns a text that parses to the same matches. */
  public static String spell(TextQuery query) {
    return query instanceof TextQuery.And and ? spell(and.parts(), " ") : spellPart(query);
  }

  private static String spell(List<TextQuery> parts, String separator) {
    return parts.stream().map(TextQueryParser::spellPart).collect(Collectors.joining(separator));
  }

  private static String spellPart(TextQuery query) {
    if (query instanceof Phrase phrase) {
      String words = String.join(" ", phrase.words());
      return phrase.words().size() == 1
          ? words
          : '"' + words + '"' + (phrase.slop() == 0 ? "" : "~" + phrase.slop());
    } else if (query instanceof TextQuery.Pattern pattern) {
      return pattern.spelling();
    } else if (query instanceof TextQuery.And and) {
      return "(" + spell(and.parts(), " ") + ")";
    } else if (query instanceof TextQuery.Or or) {
      return "(" + spell(or.parts(), " OR ") + ")";
    } else if (query instanceof TextQuery.Not not) {
      return "-(" + spell(not.excluded()) + ")";
    }
    TextQuery.Weighted weighted = (TextQuery.Weighted) query;
    return "(" + spell(weighted.query()) + ")^" + weighted.weight();
  }

  private @Nullable Parsed sequence(int depth) {
    List<Parsed> required = new ArrayList<>();
    List<Parsed> optional = new ArrayList<>();
    while (next < tokens.size() && (depth == 0 || !tokens.get(next).startsWith(")"))) {
      boolean joined = !(required.isEmpty() && optional.isEmpty()) && takeOperator("AND");
      boolean demanded = joined || tokens.get(next).startsWith("+");
      Parsed part = choice(depth);
      if (part != null && (demanded || part.query instanceof TextQuery.Not || isOperator("AND"))) {
        required.add(part.strictly());
      } else if (part != null) {
        (any ? optional : required).add(part);
      }
    }
    if (!optional.isEmpty()) {
      // Beside a required part, the others only add to the score.
      required.stream()
          .filter(part -> !(part.query instanceof TextQuery.Not))
          .forEach(optional::add);
      required.add(Parsed.or(optional));
    }
    return required.isEmpty() ? null : Parsed.and(required);
  }

  private @Nullable Parsed choice(int depth) {
    List<Parsed> parts = new ArrayList<>();
    do {
      boolean negated = takeOperator("NOT");
      Parsed part = unary(depth);
      if (part != null) {
        parts.add(negated ? negation(part) : part);
      }
    } while (takeOperator("OR"));
    return parts.isEmpty() ? null : Parsed.or(parts);
  }

  private static Parsed negation(Parsed part) {
    TextQuery negation = new TextQuery.Not(part.query);
    return new Parsed(negation, negation);
  }

  /** An operator with nothing after it is a word. */
  private boolean isOperator(String operator) {
    return next + 1 < tokens.size()
        && tokens.get(next).equals(operator)
        && !tokens.get(next + 1).startsWith(")");
  }

  private boolean takeOperator(String operator) {
    boolean found = isOperator(operator);
    next += found ? 1 : 0;
    return found;
  }

  private @Nullable Parsed unary(int depth) {
    String token = tokens.get(next++);
    boolean negated = token.startsWith("-") && !token.startsWith("--");
    Parsed query;
    if (token.endsWith("(")) {
      query = depth < MAX_DEPTH ? sequence(depth + 1) : null;
      if (depth < MAX_DEPTH && next < tokens.size()) {
        query = weighted(query, suffixes(tokens.get(next++)).group(3));
      }
    } else if (token.startsWith(")")) {
      return null;
    } else {
      boolean signed = token.length() > 1 && (negated || token.startsWith("+"));
      Matcher parts = suffixes(signed ? token.substring(1) : token);
      TextQuery leaf = leaf(parts.group(1), parts.group(2));
      boolean exact = signed || token.startsWith("\"");
      query =
          leaf == null
              ? null
              : weighted(new Parsed(leaf, exact ? leaf : TextQuery.everything()), parts.group(3));
    }
    return negated && query != null ? negation(query) : query;
  }

  private static Matcher suffixes(String token) {
    Matcher parts = SUFFIXES.matcher(token);
    Preconditions.checkState(parts.matches(), "a token is never empty");
    return parts;
  }

  private static @Nullable Parsed weighted(@Nullable Parsed query, @Nullable String weight) {
    double factor = weight == null ? 0 : Double.parseDouble(weight);
    return query == null || factor == 0
        ? query
        : new Parsed(new TextQuery.Weighted(query.query, factor), query.exact);
  }

  private @Nullable TextQuery leaf(String text, @Nullable String tilde) {
    int number = tilde == null || tilde.length() == 1 ? -1 : Integer.parseInt(tilde.substring(1));
    if (!(TextQuery.phrase(text, Math.max(0, number)) instanceof Phrase phrase)) {
      return null;
    }
    if (text.startsWith("\"") || text.length() > MAX_PATTERN_LENGTH) {
      return phrase;
    }
    try {
      String word = Folding.fold(phrase.words().get(0));
      if (tilde != null && phrase.words().size() == 1) {
        int edits = number >= 0 ? Math.min(2, number) : word.length() > 5 ? 2 : 1;
        return edits == 0 ? phrase : TextQuery.Pattern.fuzzy(word, edits);
      }
      return WILDCARD.matcher(withoutQuestion(text)).find()
          ? wildcards(text, phrase)
          : plain(text, phrase);
    } catch (TooComplexToDeterminizeException e) {
      return phrase;
    }
  }

  /** Words that punctuation joins, as in AC/DC, are a phrase; so is a run of Chinese. */
  private static TextQuery plain(String text, Phrase phrase) {
    boolean unspaced = Words.split(text).stream().anyMatch(Words.Word::joined);
    return unspaced ? TextQuery.allOf(text) : phrase;
  }

  private static TextQuery wildcards(String text, Phrase literally) {
    List<TextQuery> parts = new ArrayList<>();
    for (String piece : Splitter.onPattern("[^*?\\p{L}\\p{N}\\p{M}]+").split(text)) {
      if (!Words.split(piece).isEmpty()) {
        parts.add(wildcard(withoutQuestion(piece)));
      }
    }
    return parts.isEmpty() ? literally : TextQuery.and(parts);
  }

  private static TextQuery wildcard(String piece) {
    List<Words.Word> words = Words.split(piece);
    if (!WILDCARD.matcher(piece).find() || words.stream().anyMatch(Words.Word::joined)) {
      return TextQuery.allOf(piece);
    }
    TextQuery pattern =
        TextQuery.Pattern.wildcard(
            LETTERS
                .matcher(piece)
                .replaceAll(
                    run -> Matcher.quoteReplacement(Folding.fold(Folding.normalize(run.group())))));
    // M*A*S*H is a title as well as a pattern.
    return words.size() > 2 ? TextQuery.or(List.of(pattern, TextQuery.phrase(piece, 0))) : pattern;
  }

  /** A question mark at the end is a question's, and no wildcard. */
  private static String withoutQuestion(String text) {
    return QUESTION.matcher(text).replaceFirst("");
  }
}
