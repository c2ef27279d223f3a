package io.cairn.internal.query.functions;

import static java.util.Objects.requireNonNull;
import static org.apache.jena.graph.NodeFactory.createLiteralLang;

import com.google.common.base.Splitter;
import com.google.common.primitives.Ints;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.apache.jena.graph.Node;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.highlight.Highlighter;
import org.apache.lucene.search.highlight.InvalidTokenOffsetsException;
import org.apache.lucene.search.highlight.QueryScorer;
import org.apache.lucene.search.highlight.SimpleFragmenter;
import org.apache.lucene.search.highlight.SimpleHTMLFormatter;
import org.apache.lucene.search.highlight.TextFragment;

/** The {@code highlight:} option of {@code text:query}, with jena-text's keys and defaults. */
final class Highlighting {
  private final Map<String, String> options =
      new HashMap<>(
          Map.of("m", "3", "z", "128", "s", "↦", "e", "↤", "f", "∣", "jh", "y", "jf", "y"));
  private final Highlighter highlighter;
  private final int mostFragments;

  Highlighting(String given, Query query) {
    for (String option : Splitter.on('|').trimResults().omitEmptyStrings().split(given)) {
      int colon = option.indexOf(':');
      if (colon < 0
          || options.replace(option.substring(0, colon), option.substring(colon + 1)) == null) {
        throw SearchFunction.misuse("text:query has no highlight option '" + option + "'");
      }
    }
    mostFragments = number("m");
    highlighter =
        new Highlighter(new SimpleHTMLFormatter(text("s"), text("e")), new QueryScorer(query));
    highlighter.setTextFragmenter(new SimpleFragmenter(number("z")));
  }

  /** Returns the best fragments of a literal, with marks around the words that matched. */
  Node mark(Node literal) {
    String text = literal.getLiteralLexicalForm();
    StringJoiner marked = new StringJoiner(text("f"));
    try {
      TokenStream tokens = LuceneSyntax.ANALYZER.tokenStream(LuceneSyntax.DEFAULT_FIELD, text);
      for (TextFragment fragment :
          highlighter.getBestTextFragments(tokens, text, isOn("jf"), mostFragments)) {
        marked.add(fragment.toString());
      }
    } catch (IOException | InvalidTokenOffsetsException e) {
      throw new IllegalStateException("the analyzer's own tokens do not fit the text", e);
    }
    String result = marked.toString();
    if (isOn("jh")) {
      result =
          result.replaceAll(
              Pattern.quote(text("e")) + "(\\p{Z}*)" + Pattern.quote(text("s")), "$1");
    }
    return createLiteralLang(result, literal.getLiteralLanguage());
  }

  private String text(String key) {
    return requireNonNull(options.get(key));
  }

  private boolean isOn(String key) {
    return !text(key).startsWith("n");
  }

  private int number(String key) {
    Integer number = Ints.tryParse(text(key));
    if (number == null || number < 1 || number > 1 << 20) {
      throw SearchFunction.misuse(
          "text:query: the highlight option " + key + " must be from 1 to " + (1 << 20));
    }
    return number;
  }
}
