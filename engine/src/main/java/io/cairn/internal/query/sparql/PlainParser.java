package io.cairn.internal.query.sparql;

import io.cairn.internal.rdf.term.Prefixes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
 * Reads a {@link PlainSelect}, and leaves every other text, and every error, to Jena. Jena's lexer
 * is one method too large for the JIT, and took over a third of the time of a selective query.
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
final class PlainParser {
  private static final int MAX_LIMIT_DIGITS = 9;
  private static final boolean[] IN_IRI = new boolean[128];

  static {
    for (int c = 0; c < IN_IRI.length; c++) {
      IN_IRI[c] = isNameChar(c) || ":/.#-~".indexOf(c) >= 0;
    }
  }

  private final String text;
  private final char[] chars;
  private final Map<String, String> loadedPrefixes;
  private final Map<String, String> declared = new HashMap<>();
  private final List<Var> variables = new ArrayList<>();
  private final List<Triple> patterns = new ArrayList<>();
  private boolean distinct;
  private long limit = Query.NOLIMIT;
  private int at;

  private PlainParser(String text, Map<String, String> loadedPrefixes) {
    this.text = text;
    this.chars = text.toCharArray();
    this.loadedPrefixes = loadedPrefixes;
  }

  /** Returns the query in a text, or null if it is for Jena to read. */
  static @Nullable PlainSelect parse(String text, Map<String, String> loadedPrefixes) {
    return new PlainParser(text, loadedPrefixes).query();
  }

  /** Fills in a new query as Jena's parser would, and tells whether it could. */
  static boolean parse(String text, Map<String, String> loadedPrefixes, Query into) {
    PlainParser parser = new PlainParser(text, loadedPrefixes);
    PlainSelect plain = parser.query();
    if (plain == null) {
      return false;
    }
    ElementPathBlock block = new ElementPathBlock();
    plain.patterns().forEach(block::addTriple);
    ElementGroup group = new ElementGroup();
    group.addElement(block);
    parser.declared.forEach(into::setPrefix);
    into.setSyntax(Syntax.syntaxARQ);
    into.setQuerySelectType();
    into.setDistinct(plain.distinct());
    into.setQueryResultStar(plain.variables().isEmpty());
    plain.variables().forEach(into::addResultVar);
    into.setQueryPattern(group);
    into.setLimit(plain.limit());
    return true;
  }

  private @Nullable PlainSelect query() {
    if (!prologue() || !keyword("SELECT")) {
      return null;
    }
    distinct = keyword("DISTINCT");
    boolean star = symbol('*');
    if (!star && !selection()) {
      return null;
    }
    int selected = variables.size();
    if (!group() || !limit() || peek() >= 0) {
      return null;
    }
    return new PlainSelect(
        star ? variables : variables.subList(0, selected), patterns, distinct, limit);
  }

  private boolean prologue() {
    while (keyword("PREFIX")) {
      String prefix = prefix();
      String iri = prefix == null ? null : iri();
      if (iri == null) {
        return false;
      }
      declared.put(prefix, iri);
    }
    return true;
  }

  private boolean selection() {
    do {
      if (peek() != '?' || variable() == null) {
        return false;
      }
    } while (peek() == '?');
    return true;
  }

  private boolean group() {
    if (!(symbol('{') || (keyword("WHERE") && symbol('{')))) {
      return false;
    }
    do {
      if (!triples()) {
        return false;
      }
    } while (dot() && peek() != '}');
    return symbol('}');
  }

  private boolean triples() {
    Node subject = term();
    do {
      Node verb = peek() == 'a' && keyword("a") ? RDF.Nodes.type : term();
      do {
        Node object = term();
        if (subject == null || verb == null || verb.isLiteral() || object == null) {
          return false;
        }
        patterns.add(Triple.create(subject, verb, object));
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
    limit = Integer.parseInt(digits);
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

  /** Reads a variable, of which there is one instance for each name. */
  private @Nullable Var variable() {
    at++;
    String name = name();
    if (name.isEmpty()) {
      return null;
    }
    for (Var known : variables) {
      if (known.getVarName().equals(name)) {
        return known;
      }
    }
    variables.add(Var.alloc(name));
    return variables.get(variables.size() - 1);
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
    String namespace = prefix == null ? null : namespace(prefix);
    String local = name();
    boolean goesOn = charAt(at) == ':' || (charAt(at) == '.' && charAt(at + 1) > ' ');
    return namespace == null || local.isEmpty() || goesOn ? null : namespace + local;
  }

  private @Nullable String namespace(String prefix) {
    String iri = declared.get(prefix);
    if (iri != null) {
      return iri;
    }
    iri = Prefixes.undeclared(prefix, loadedPrefixes);
    return iri != null && isSettled(iri) ? iri : null;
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
      char c = iri.charAt(i);
      if (c >= IN_IRI.length || !IN_IRI[c]) {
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

  /** Stops at a backslash in a comment, since it may spell the end of the line. */
  private void skipSpace() {
    for (boolean comment = false; at < chars.length && chars[at] != '\\'; at++) {
      comment = chars[at] == '#' || (comment && chars[at] != '\n' && chars[at] != '\r');
      if (!comment && !isSpace(chars[at])) {
        return;
      }
    }
  }

  private int charAt(int index) {
    return index < chars.length ? chars[index] : -1;
  }

  private static boolean isSpace(int c) {
    return c == ' ' || c == '\n' || c == '\t' || c == '\r';
  }

  private static boolean isNameChar(int c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
  }
}
