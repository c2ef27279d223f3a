package io.cairn.internal.query.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.testing.Thorough;
import java.io.StringReader;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.apache.jena.sparql.lang.arq.javacc.ARQParserConstants;
import org.apache.jena.sparql.lang.arq.javacc.ARQParserTokenManager;
import org.apache.jena.sparql.lang.arq.javacc.SimpleCharStream;
import org.apache.jena.sparql.lang.arq.javacc.Token;
import org.apache.jena.sparql.lang.arq.javacc.TokenMgrError;
import org.apache.jena.sparql.modify.request.UpdateDataInsert;
import org.junit.jupiter.api.Test;

class LexerTest {
  private static final List<String> PIECES =
      List.of(
          "SELECT",
          "a",
          "A",
          "insert",
          "Data",
          "INSERT DATA",
          "DELETE DATA",
          "isIRI",
          "true",
          "p:",
          "?x",
          " ",
          "\t",
          "\n",
          "\r",
          "\r\n",
          "{",
          "<",
          ">",
          "<u:a>",
          "\"",
          "\'\'\'",
          "\"é😀\"",
          "#",
          "1",
          ".",
          "e",
          ":a",
          "\\",
          "@en",
          "b:c",
          "-",
          "_",
          "é",
          "%41",
          "?",
          "=",
          "(",
          ")",
          "<<",
          "^^",
          "\"a\"",
          "§");

  private static List<String> tokens(ARQParserTokenManager lexer) {
    List<String> tokens = new ArrayList<>();
    try {
      Token t;
      do {
        t = lexer.getNextToken();
        tokens.add(
            List.of(t.kind, t.image, t.beginLine, t.beginColumn, t.endLine, t.endColumn)
                .toString());
      } while (t.kind != 0);
    } catch (TokenMgrError e) {
      tokens.add(e.getMessage());
    }
    return tokens;
  }

  @Test
  void givesTheTokensPlacesAndErrorsOfJenasLexer() {
    var random = new Random(1);
    for (int i = 0; i < Thorough.count("cairn.lexer.texts", 5000, 300_000); i++) {
      String text =
          random
              .ints(1 + random.nextInt(12), 0, PIECES.size())
              .mapToObj(PIECES::get)
              .collect(Collectors.joining());
      assertThat(tokens(new Lexer(text)))
          .as(text)
          .isEqualTo(
              tokens(new ARQParserTokenManager(new SimpleCharStream(new StringReader(text)))));
    }
  }

  @Test
  void aLongLiteralOrCommentIsNotCopiedAgainAndAgain() {
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    SparqlText.query("ASK { ?s ?p 1 }", Map.of());
    long before = threads.getCurrentThreadAllocatedBytes();
    String words = "granite ".repeat(50_000);
    var query = SparqlText.query("SELECT * {} VALUES ?text { \"" + words + "\" }", Map.of());
    assertThat(query.getValuesData().get(0).get("text").getLiteralLexicalForm())
        .hasSameSizeAs(words);
    var update =
        SparqlText.update(
            "#" + words + "\nINSERT DATA { <u:s> <u:p> \"\"\"" + words + "\"\"\" }", Map.of());
    assertThat(
            ((UpdateDataInsert) update.getOperations().get(0))
                .getQuads()
                .get(0)
                .getObject()
                .getLiteralLexicalForm())
        .hasSameSizeAs(words);
    // With its own stream Jena takes a thousand bytes for each character of each token.
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(100L * words.length());
  }

  @Test
  void anEmptyUpdateHasNoOperations() {
    assertThat(SparqlText.update("", Map.of()).getOperations()).isEmpty();
  }

  @Test
  void knowsEachKeywordAsJenaDoes() {
    for (String image : ARQParserConstants.tokenImage) {
      String word = image.replace("\"", "");
      String text = "%s %s(".formatted(word, word.toUpperCase(Locale.ROOT));
      assertThat(tokens(new Lexer(text)))
          .isEqualTo(
              tokens(new ARQParserTokenManager(new SimpleCharStream(new StringReader(text)))));
    }
  }
}
