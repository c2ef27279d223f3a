package io.cairn.internal.sparql;

import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.Query;
import org.apache.jena.query.Syntax;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.syntax.ElementGroup;
import org.apache.jena.sparql.syntax.ElementPathBlock;
import org.apache.jena.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/**
 * Reads the commonest kind of query, and leaves every other text, and every error, to Jena. Jena's
 * lexer is one method too large for the JIT, and took over a third of the time of a selective
 * query.
 *
 * <pre>
 * Query   = ("PREFIX" name? ":" Iri)* "SELECT" "DISTINCT"? ("*" | Var+) "WHERE"? Group Limit?
 * Group   = "{" Triples ("." Triples)* "."? "}"
 * Triples = Term Verb Term ("," Term)* (";" Verb Term ("," Term)*)*
 * Term    = Var | Iri | name? ":" name | a string with no escape, language or datatype
 * </pre>
 *
 * <p>Names are of ASCII letters, digits and underscores. An IRI must be an HTTP one that resolving
 * would leave as it is.
 */
final class PlainSelect {
  private static final int MAX_LIMIT_DIGITS = 9;

  private final String text;
  private final Query query;
  private int at;

  private PlainSelect(String text, Query query) {
    this.text = text;
    this.query = query;
  }

  /** Fills in a new query, and tells whether it could. If not, the query is of no further use. */
  static boolean parse(String text, Query query) {
    query.setSyntax(Syntax.syntaxARQ);
    PlainSelect parser = new PlainSelect(text, query);
    return parser.prologue()
        && parser.selection()
        && parser.group()
        && parser.limit()
        && parser.peek() < 0;
  }

  private boolean prologue() {
    while (keyword("PREFIX")) {
      String prefix = prefix();
      String iri = prefix == null ? null : iri();
      if (iri == null) {
        return false;
      }
      query.setPrefix(prefix, iri);
    }
    return true;
  }

  private boolean selection() {
    if (!keyword("SELECT")) {
      return false;
    }
    query.setQuerySelectType();
    query.setDistinct(keyword("DISTINCT"));
    if (symbol('*')) {
      query.setQueryResultStar(true);
      return true;
    }
    do {
      Var variable = peek() == '?' ? variable() : null;
      if (variable == null) {
        return false;
      }
      query.addResultVar(variable);
    } while (peek() == '?');
    return true;
  }

  private boolean group() {
    if (!(symbol('{') || (keyword("WHERE") && symbol('{')))) {
      return false;
    }
    ElementPathBlock block = new ElementPathBlock();
    do {
      if (!triples(block)) {
        return false;
      }
    } while (dot() && peek() != '}');
    ElementGroup group = new ElementGroup();
    group.addElement(block);
    query.setQueryPattern(group);
    query.resetResultVars();
    return symbol('}');
  }

  private boolean triples(ElementPathBlock block) {
    Node subject = term();
    do {
      Node verb = peek() == 'a' && keyword("a") ? RDF.Nodes.type : term();
      do {
        Node object = term();
        if (subject == null || verb == null || verb.isLiteral() || object == null) {
          return false;
        }
        block.addTriple(Triple.create(subject, verb, object));
      } while (symbol(','));
    } while (symbol(';'));
    return true;
  }

  private boolean limit() {
    if (!keyword("LIMIT")) {
      return true;
    }
    skipSpace();
    String digits = name();
    if (digits.isEmpty()
        || digits.length() > MAX_LIMIT_DIGITS
        || !digits.chars().allMatch(Character::isDigit)) {
      return false;
    }
    query.setLimit(Integer.parseInt(digits));
    return true;
  }

  private @Nullable Node term() {
    int first = peek();
    if (first == '?') {
      return variable();
    }
    if (first == '"' || first == '\'') {
      return string((char) first);
    }
    String iri = first == '<' ? iri() : prefixedName();
    return iri == null ? null : NodeFactory.createURI(iri);
  }

  private @Nullable Var variable() {
    at++;
    String name = name();
    return name.isEmpty() ? null : Var.alloc(name);
  }

  private @Nullable Node string(char quote) {
    int start = ++at;
    while (charAt(at) >= ' '
        && charAt(at) != quote
        && charAt(at) != '\\'
        && !Character.isSurrogate(text.charAt(at))) {
      at++;
    }
    // An empty string may be the start of a long one.
    return at > start && charAt(at) == quote
        ? NodeFactory.createLiteralString(text.substring(start, at++))
        : null;
  }

  private @Nullable String prefixedName() {
    String prefix = prefix();
    String namespace = prefix == null ? null : query.getPrefix(prefix);
    String local = name();
    boolean goesOn = charAt(at) == ':' || (charAt(at) == '.' && charAt(at + 1) > ' ');
    return namespace == null || local.isEmpty() || goesOn || !isSettled(namespace)
        ? null
        : namespace + local;
  }

  private @Nullable String prefix() {
    boolean startsWell = peek() == ':' || Character.isLetter(peek());
    String prefix = name();
    return startsWell && charAt(at++) == ':' ? prefix : null;
  }

  private @Nullable String iri() {
    int end = symbol('<') ? text.indexOf('>', at) : -1;
    if (end < 0) {
      return null;
    }
    String iri = text.substring(at, end);
    at = end + 1;
    return isSettled(iri) ? iri : null;
  }

  private static boolean isSettled(String iri) {
    for (int i = 0; i < iri.length(); i++) {
      if (!isNameChar(iri.charAt(i)) && ":/.#-~".indexOf(iri.charAt(i)) < 0) {
        return false;
      }
    }
    return (iri.startsWith("http://") || iri.startsWith("https://") || iri.equals("urn:cairn:"))
        && !iri.contains("/.");
  }

  private String name() {
    int start = at;
    while (isNameChar(charAt(at))) {
      at++;
    }
    return text.substring(Math.min(start, text.length()), Math.min(at, text.length()));
  }

  private boolean keyword(String word) {
    skipSpace();
    int next = charAt(at + word.length());
    boolean found =
        text.regionMatches(true, at, word, 0, word.length())
            && (isSpace(next) || next == '{')
            && isAscii(word.length());
    at += found ? word.length() : 0;
    return found;
  }

  /** Ignoring case, Java takes the dotless i for an I. */
  private boolean isAscii(int length) {
    for (int i = at; i < at + length; i++) {
      if (!isNameChar(charAt(i))) {
        return false;
      }
    }
    return true;
  }

  private boolean dot() {
    return peek() == '.' && !isNameChar(charAt(at + 1)) && symbol('.');
  }

  private boolean symbol(char wanted) {
    boolean found = peek() == wanted;
    at += found ? 1 : 0;
    return found;
  }

  private int peek() {
    skipSpace();
    return charAt(at);
  }

  private void skipSpace() {
    while (isSpace(charAt(at))) {
      at++;
    }
  }

  private int charAt(int index) {
    return index < text.length() ? text.charAt(index) : -1;
  }

  private static boolean isSpace(int c) {
    return c == ' ' || c == '\n' || c == '\t' || c == '\r';
  }

  private static boolean isNameChar(int c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
  }
}
