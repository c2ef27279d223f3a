package io.cairn.internal.rdf.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.cairn.internal.rdf.term.TermCodec;
import java.util.HexFormat;
import org.apache.jena.irix.IRIx;
import org.apache.jena.langtag.LangTagException;
import org.apache.jena.riot.system.RiotChars;
import org.apache.jena.shared.JenaException;
import org.apache.lucene.util.BytesRefBuilder;
import org.jspecify.annotations.Nullable;

/**
 * Reads the terms of a line of N-Quads, and appends each to a buffer in the form of {@link
 * TermCodec}. It never moves past a line end, and the input has one after its last line.
 */
final class TermScanner {
  private static final String ESCAPE_LETTERS = "tbnrf\"'\\";
  private static final String ESCAPED = "\t\b\n\r\f\"'\\";
  private static final String FORBIDDEN_IN_IRI = "\"{}|^`";

  private final LineDialect dialect;
  private final byte[] in;
  private final BytesRefBuilder out = new BytesRefBuilder();
  private final LiteralPrefixes prefixes = new LiteralPrefixes();
  private @Nullable IRIx base;
  private int at;
  private int depth;
  private boolean keptRelativeIri;

  TermScanner(LineDialect dialect, byte[] in) {
    this.dialect = dialect;
    this.in = in;
  }

  void clear() {
    depth = 0;
    out.clear();
  }

  int position() {
    return at;
  }

  void moveTo(int position) {
    at = position;
  }

  /** Returns the terms read since {@link #clear}, one after another. */
  byte[] bytes() {
    return out.bytes();
  }

  int length() {
    return out.length();
  }

  boolean keptRelativeIri() {
    return keptRelativeIri;
  }

  /** Tells whether only space and a comment remain. */
  boolean atLineEnd() {
    byte next = peek();
    return next == '\n' || next == '\r' || next == '#';
  }

  /** Moves past the next mark if it is the given one. */
  boolean accept(char mark) {
    boolean found = peek() == mark;
    at += found ? 1 : 0;
    return found;
  }

  /** Reads an IRI or a blank node. */
  void resource(LineError otherwise) throws LineError.Found {
    if (atIri()) {
      iri();
    } else if (in[at] == '_' && in[at + 1] == ':') {
      blankNode();
    } else {
      throw otherwise.at(at);
    }
  }

  void predicate() throws LineError.Found {
    if (!atIri()) {
      throw LineError.PREDICATE.at(at);
    }
    iri();
  }

  void object() throws LineError.Found {
    if (peek() == '"') {
      literal();
    } else if (in[at] == '<' && in[at + 1] == '<' && in[at + 2] == '(') {
      tripleTerm();
    } else {
      resource(LineError.OBJECT);
    }
  }

  /** Skips space, and returns the byte after it. */
  private byte peek() {
    while (in[at] == ' ' || in[at] == '\t') {
      at++;
    }
    return in[at];
  }

  private boolean atIri() {
    return peek() == '<' && in[at + 1] != '<';
  }

  private void iri() throws LineError.Found {
    int opening = at++;
    int start = out.length();
    out.append(TermCodec.IRI);
    int uncopied = at;
    for (at = ByteScan.inIri(in, at); in[at] != '>'; at = ByteScan.inIri(in, at)) {
      byte b = in[at];
      if (b < 0) {
        skipNonAscii();
      } else if (b == '\\') {
        copyFrom(uncopied);
        // DBpedia writes a string's escapes in IRIs too.
        escape(!dialect.strict());
        uncopied = at;
      } else if (b == '\n' || b == '\r') {
        throw LineError.OPEN_IRI.at(opening);
      } else if (b == ' ' || b == '\t' || b == '<' || dialect.strict()) {
        throw LineError.IRI_CHARACTER.at(opening);
      } else {
        at++;
      }
    }
    copyFrom(uncopied);
    at++;
    if (dialect.strict()) {
      checkIriCharacters(opening);
    }
    if (!Iris.isAbsolute(out.bytes(), start + 1, out.length())) {
      resolve(start + 1, opening);
    }
    checkSize(start);
  }

  private void checkIriCharacters(int opening) throws LineError.Found {
    for (int i = opening; i < at; i++) {
      if (FORBIDDEN_IN_IRI.indexOf(in[i]) >= 0) {
        throw LineError.IRI_CHARACTER.at(opening);
      }
    }
  }

  private void resolve(int start, int opening) throws LineError.Found {
    if (dialect.base() != null) {
      if (base == null) {
        base = IRIx.create(dialect.base());
      }
      String relative = new String(out.bytes(), start, out.length() - start, UTF_8);
      out.setLength(start);
      append(Iris.resolve(base, relative));
    } else if (dialect.strict()) {
      throw LineError.RELATIVE_IRI.at(opening);
    } else {
      keptRelativeIri = true;
    }
  }

  private void blankNode() throws LineError.Found {
    int label = at + 2;
    int end = label;
    for (int next = label; ; ) {
      int c = in[next] >= 0 ? in[next] : ByteScan.codePoint(in, next);
      if (c < 0) {
        throw LineError.ENCODING.at(next);
      }
      if (next == label ? !RiotChars.isPNChars_U_N(c) : (c != '.' && !RiotChars.isPNChars(c))) {
        break;
      }
      next += ByteScan.utf8Length(c);
      // A label may hold dots, but not end in one.
      end = c == '.' ? end : next;
    }
    if (end == label) {
      throw LineError.LABEL.at(at);
    }
    at = end;
    int start = out.length();
    out.append(TermCodec.BLANK);
    append(dialect.scope().labelled(new String(in, label, end - label, UTF_8)));
    checkSize(start);
  }

  private void literal() throws LineError.Found {
    int opening = at++;
    int start = out.length();
    out.append(TermCodec.STRING);
    int uncopied = at;
    for (at = ByteScan.inString(in, at); in[at] != '"'; at = ByteScan.inString(in, at)) {
      byte b = in[at];
      if (b < 0) {
        skipNonAscii();
      } else if (b == '\\') {
        copyFrom(uncopied);
        escape(true);
        uncopied = at;
      } else if (b == '\n' || b == '\r') {
        throw LineError.OPEN_STRING.at(opening);
      } else {
        at++;
      }
    }
    copyFrom(uncopied);
    at++;
    byte next = peek();
    if (next == '@' || next == '^') {
      byte[] prefix = next == '@' ? language() : datatype();
      replace(start, 1, prefix, prefix.length);
    }
    checkSize(start);
  }

  private byte[] language() throws LineError.Found {
    int start = at++;
    boolean valid = skipSubtag(false);
    while (valid && in[at] == '-' && in[at + 1] != '-') {
      at++;
      valid = skipSubtag(true);
    }
    if (valid && in[at] == '-') {
      valid = acceptWord("--ltr") || acceptWord("--rtl");
    }
    if (!valid || in[at] == '-' || RiotChars.isA2ZN(in[at])) {
      throw LineError.LANGUAGE.at(start);
    }
    try {
      return prefixes.of(in, start, at);
    } catch (JenaException | LangTagException e) {
      throw LineError.LANGUAGE.at(start);
    }
  }

  private boolean skipSubtag(boolean withDigits) {
    int start = at;
    while (withDigits ? RiotChars.isA2ZN(in[at]) : RiotChars.isA2Z(in[at])) {
      at++;
    }
    return at > start;
  }

  private byte[] datatype() throws LineError.Found {
    if (!acceptWord("^^") || !atIri()) {
      throw LineError.DATATYPE.at(at);
    }
    int start = out.length();
    iri();
    byte[] prefix = prefixes.of(out.bytes(), start, out.length());
    out.setLength(start);
    return prefix;
  }

  private void tripleTerm() throws LineError.Found {
    if (++depth > InputLimits.NESTING) {
      throw LineError.TOO_DEEP.at(at);
    }
    at += "<<(".length();
    int start = out.length();
    out.append(TermCodec.TRIPLE);
    int part = out.length();
    resource(LineError.SUBJECT);
    part = putSizeBefore(part);
    predicate();
    part = putSizeBefore(part);
    object();
    putSizeBefore(part);
    if (peek() != ')' || !acceptWord(")>>")) {
      throw LineError.TRIPLE_END.at(at);
    }
    checkSize(start);
  }

  /** Makes a sized part of what follows {@code start}, and returns where it ends. */
  @CanIgnoreReturnValue
  private int putSizeBefore(int start) {
    byte[] size = new byte[5];
    int used = 0;
    int rest = out.length() - start;
    for (; rest >= 0x80; rest >>>= 7) {
      size[used++] = (byte) (rest | 0x80);
    }
    size[used++] = (byte) rest;
    replace(start, 0, size, used);
    return out.length();
  }

  private void escape(boolean lettersAllowed) throws LineError.Found {
    int start = at;
    int letter = lettersAllowed ? ESCAPE_LETTERS.indexOf(in[at + 1]) : -1;
    if (letter >= 0) {
      out.append((byte) ESCAPED.charAt(letter));
      at += 2;
      return;
    }
    int codePoint = numericEscape();
    // Writers that think in UTF-16 escape the two halves of a character one by one.
    if (codePoint >= Character.MIN_HIGH_SURROGATE && codePoint <= Character.MAX_HIGH_SURROGATE) {
      int low = numericEscape();
      if (low >= Character.MIN_LOW_SURROGATE && low <= Character.MAX_LOW_SURROGATE) {
        codePoint = Character.toCodePoint((char) codePoint, (char) low);
      }
    }
    if (!ByteScan.isScalar(codePoint)) {
      throw LineError.ESCAPE.at(start);
    }
    int length = ByteScan.utf8Length(codePoint);
    int lead = length == 1 ? 0 : 0xF00 >> length;
    out.append((byte) (lead | (codePoint >> (6 * (length - 1)))));
    for (int shift = 6 * (length - 2); shift >= 0; shift -= 6) {
      out.append((byte) (0x80 | ((codePoint >> shift) & 0x3F)));
    }
  }

  /** Reads an escape of four or eight hex digits. Returns a negative number if there is none. */
  private int numericEscape() {
    int digits = acceptWord("\\u") ? 4 : acceptWord("\\U") ? 8 : 0;
    int value = 0;
    for (int i = 0; i < digits; i++, at++) {
      if (!HexFormat.isHexDigit(in[at])) {
        return -1;
      }
      value = (value << 4) | HexFormat.fromHexDigit(in[at]);
    }
    return digits == 0 ? -1 : value;
  }

  private void skipNonAscii() throws LineError.Found {
    while (in[at] < 0) {
      int codePoint = ByteScan.codePoint(in, at);
      if (codePoint < 0) {
        throw LineError.ENCODING.at(at);
      }
      at += ByteScan.utf8Length(codePoint);
    }
  }

  private boolean acceptWord(String word) {
    for (int i = 0; i < word.length(); i++) {
      if (in[at + i] != word.charAt(i)) {
        return false;
      }
    }
    at += word.length();
    return true;
  }

  private void copyFrom(int start) throws LineError.Found {
    if (at - start > TermCodec.MAX_BYTES) {
      throw LineError.TOO_LARGE.at(at);
    }
    out.append(in, start, at - start);
  }

  private void append(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    out.append(bytes, 0, bytes.length);
  }

  private void replace(int start, int oldLength, byte[] bytes, int newLength) {
    int tail = out.length() - start - oldLength;
    out.grow(start + newLength + tail);
    System.arraycopy(out.bytes(), start + oldLength, out.bytes(), start + newLength, tail);
    System.arraycopy(bytes, 0, out.bytes(), start, newLength);
    out.setLength(start + newLength + tail);
  }

  private void checkSize(int start) throws LineError.Found {
    if (out.length() - start > TermCodec.MAX_BYTES) {
      throw LineError.TOO_LARGE.at(at);
    }
  }
}
