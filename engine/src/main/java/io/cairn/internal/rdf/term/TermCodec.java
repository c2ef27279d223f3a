package io.cairn.internal.rdf.term;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Utf8;
import com.google.common.collect.ImmutableList;
import com.google.common.primitives.Bytes;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import java.util.Arrays;
import org.apache.jena.datatypes.BaseDatatype;
import org.apache.jena.datatypes.RDFDatatype;
import org.apache.jena.datatypes.TypeMapper;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.lucene.store.ByteArrayDataInput;
import org.apache.lucene.util.BitUtil;
import org.apache.lucene.util.BytesRef;

/**
 * The bytes of an RDF term. Two terms are the same exactly when their bytes are.
 *
 * <pre>
 * Term   = 1 Text                  an IRI
 *        | 2 Text                  a blank node's label
 *        | 3 Sized Sized Sized     a triple term: each part is a Term
 *        | 4 Text                  a string
 *        | 5 Sized Text            a language tag, with "--ltr" or "--rtl" if it has a direction
 *        | 6 Sized Text            a datatype's IRI and a lexical form
 *        | 16+i Text               a lexical form of the i-th of COMMON_DATATYPES
 * Sized  = length:VInt byte*
 * Text   = UTF-8, to the end of the term
 * </pre>
 *
 * <p>Lexical forms are kept as written, well-typed or not. Language tags take the case that Jena
 * gives them, and {@code rdf:langString} without a language is a plain string.
 */
public final class TermCodec {
  public static final byte IRI = 1;
  public static final byte BLANK = 2;
  public static final byte TRIPLE = 3;
  public static final byte STRING = 4;
  public static final byte TAGGED = 5;
  public static final byte TYPED = 6;
  private static final byte FIRST_COMMON = 16;

  /** The most bytes that one term may take. */
  public static final int MAX_BYTES = 16 << 20;

  private static final String LANG_STRING = "http://www.w3.org/1999/02/22-rdf-syntax-ns#langString";
  private static final String DIRECTION = "--";

  /** Part of the format: append only. */
  private static final ImmutableList<RDFDatatype> COMMON_DATATYPES =
      ImmutableList.of(
          XSDDatatype.XSDinteger,
          XSDDatatype.XSDdecimal,
          XSDDatatype.XSDdouble,
          XSDDatatype.XSDfloat,
          XSDDatatype.XSDboolean,
          XSDDatatype.XSDdate,
          XSDDatatype.XSDdateTime,
          XSDDatatype.XSDgYear,
          XSDDatatype.XSDgYearMonth,
          XSDDatatype.XSDint,
          XSDDatatype.XSDlong,
          XSDDatatype.XSDnonNegativeInteger,
          XSDDatatype.XSDpositiveInteger,
          XSDDatatype.XSDanyURI);

  private TermCodec() {}

  /**
   * Encodes a term.
   *
   * @throws CairnException if it is a variable, too large, or not Unicode text
   */
  public static byte[] encode(Node term) {
    byte[] bytes;
    if (term.isURI()) {
      bytes = Bytes.concat(new byte[] {IRI}, utf8(term.getURI()));
    } else if (term.isBlank()) {
      bytes = Bytes.concat(new byte[] {BLANK}, utf8(term.getBlankNodeLabel()));
    } else if (term.isLiteral()) {
      bytes = Bytes.concat(prefixOf(term), utf8(term.getLiteralLexicalForm()));
    } else if (term.isTripleTerm()) {
      Triple triple = term.getTriple();
      bytes =
          Bytes.concat(
              new byte[] {TRIPLE},
              sized(encode(triple.getSubject())),
              sized(encode(triple.getPredicate())),
              sized(encode(triple.getObject())));
    } else {
      throw new CairnException(Kind.INPUT, term + " is not an RDF term");
    }
    if (bytes.length > MAX_BYTES) {
      throw new CairnException(
          Kind.INPUT,
          "a term of "
              + bytes.length
              + " bytes exceeds the limit of "
              + (MAX_BYTES >> 20)
              + " MiB");
    }
    return bytes;
  }

  /** Returns what precedes the lexical form in the bytes of a literal. */
  public static byte[] prefixOf(Node literal) {
    String language = literal.getLiteralLanguage();
    if (!language.isEmpty()) {
      var direction = literal.getLiteralBaseDirection();
      String tag = direction == null ? language : language + DIRECTION + direction.direction();
      return Bytes.concat(new byte[] {TAGGED}, sized(utf8(tag)));
    }
    return prefixOf(literal.getLiteralDatatypeURI());
  }

  /** Returns what precedes the lexical form in the bytes of any literal of a datatype. */
  public static byte[] prefixOf(String datatype) {
    if (datatype.equals(XSDDatatype.XSDstring.getURI()) || datatype.equals(LANG_STRING)) {
      return new byte[] {STRING};
    }
    for (int i = 0; i < COMMON_DATATYPES.size(); i++) {
      if (COMMON_DATATYPES.get(i).getURI().equals(datatype)) {
        return new byte[] {(byte) (FIRST_COMMON + i)};
      }
    }
    return Bytes.concat(new byte[] {TYPED}, sized(utf8(datatype)));
  }

  public static Node decode(byte[] term) {
    return decode(term, 0, term.length);
  }

  public static Node decode(BytesRef term) {
    return decode(term.bytes, term.offset, term.length);
  }

  public static Node decode(byte[] bytes, int start, int length) {
    byte kind = bytes[start];
    if (kind == TRIPLE) {
      BytesRef[] parts = parts(new BytesRef(bytes, start, length));
      return NodeFactory.createTripleTerm(decode(parts[0]), decode(parts[1]), decode(parts[2]));
    }
    int textStart = textStart(bytes, start);
    String text = new String(bytes, textStart, start + length - textStart, UTF_8);
    return switch (kind) {
      case IRI -> NodeFactory.createURI(text);
      case BLANK -> NodeFactory.createBlankNode(text);
      case STRING -> NodeFactory.createLiteralString(text);
      case TAGGED -> NodeFactory.createLiteralLang(text, qualifier(bytes, start));
      case TYPED -> literal(text, datatype(qualifier(bytes, start)));
      default -> literal(text, COMMON_DATATYPES.get(kind - FIRST_COMMON));
    };
  }

  /** Makes a literal, also one whose value is too much for Jena, such as a long fraction. */
  public static Node literal(String text, RDFDatatype datatype) {
    try {
      return NodeFactory.createLiteralDT(text, datatype);
    } catch (NumberFormatException e) {
      return NodeFactory.createLiteralDT(text, new BaseDatatype(datatype.getURI()));
    }
  }

  /** Returns the IRI, label or lexical form of a term. Not a copy. */
  public static BytesRef text(BytesRef term) {
    int start = textStart(term.bytes, term.offset);
    return new BytesRef(term.bytes, start, term.offset + term.length - start);
  }

  /** Returns the tag or the datatype of a {@link #TAGGED} or {@link #TYPED} literal. Not a copy. */
  public static BytesRef qualifier(BytesRef literal) {
    var in = new ByteArrayDataInput(literal.bytes, literal.offset + 1, literal.length - 1);
    int length = in.readVInt();
    return new BytesRef(literal.bytes, in.getPosition(), length);
  }

  /** Returns the subject, predicate and object of a triple term. Not copies. */
  public static BytesRef[] parts(BytesRef triple) {
    var in = new ByteArrayDataInput(triple.bytes, triple.offset + 1, triple.length - 1);
    BytesRef[] parts = new BytesRef[3];
    for (int i = 0; i < parts.length; i++) {
      int length = in.readVInt();
      parts[i] = new BytesRef(triple.bytes, in.getPosition(), length);
      in.skipBytes(length);
    }
    return parts;
  }

  /** Tells from a term's first byte whether it is a literal. */
  public static boolean isLiteral(byte kind) {
    return kind >= STRING;
  }

  /** Tells from a literal's first byte whether it has a datatype other than a string's. */
  public static boolean isTyped(byte kind) {
    return kind >= TYPED;
  }

  /** Returns where the IRI, label or lexical form begins. */
  public static int textStart(byte[] bytes, int start) {
    if (bytes[start] != TAGGED && bytes[start] != TYPED) {
      return start + 1;
    }
    var in = new ByteArrayDataInput(bytes, start + 1, bytes.length - start - 1);
    int length = in.readVInt();
    return in.getPosition() + length;
  }

  /** Returns a literal's language tag, or the empty string. */
  public static String language(byte[] literal) {
    if (literal[0] != TAGGED) {
      return "";
    }
    String tag = qualifier(literal, 0);
    int direction = tag.indexOf(DIRECTION);
    return direction < 0 ? tag : tag.substring(0, direction);
  }

  /** Returns the datatype of a literal that {@linkplain #isTyped is typed}. */
  public static String datatypeIri(byte[] literal) {
    return literal[0] == TYPED
        ? qualifier(literal, 0)
        : COMMON_DATATYPES.get(literal[0] - FIRST_COMMON).getURI();
  }

  /** Hashes a term. The index stores these hashes, so the function is part of the format. */
  public static int hash(byte[] bytes, int start, int length) {
    // Sixteen bytes a step: a hash that takes four was 40% of the time of parsing.
    long hash = length;
    int end = start + length;
    int at = start;
    for (; at + 2 * Long.BYTES <= end; at += 2 * Long.BYTES) {
      hash = mix(hash ^ longAt(bytes, at), longAt(bytes, at + Long.BYTES)) + hash;
    }
    if (length >= 2 * Long.BYTES) {
      hash =
          mix(hash ^ longAt(bytes, end - 2 * Long.BYTES), longAt(bytes, end - Long.BYTES)) + hash;
    } else {
      long rest = 0;
      for (at += length >= Long.BYTES ? Long.BYTES : 0; at < end; at++) {
        rest = (rest << 8) | (bytes[at] & 0xFF);
      }
      hash = mix(hash ^ (length >= Long.BYTES ? longAt(bytes, start) : 0), rest);
    }
    return (int) mix(hash, hash >>> 32);
  }

  private static long longAt(byte[] bytes, int at) {
    return (long) BitUtil.VH_LE_LONG.get(bytes, at);
  }

  /** Folds the 128-bit product of two words, each offset by a constant without pattern. */
  private static long mix(long one, long other) {
    long a = one ^ 0x9E3779B97F4A7C15L;
    long b = other ^ 0xD1B54A32D192ED03L;
    return (a * b) ^ Math.multiplyHigh(a, b);
  }

  private static RDFDatatype datatype(String iri) {
    // Jena's own fallback would register every datatype that the data names, for good.
    RDFDatatype known = TypeMapper.getInstance().getTypeByName(iri);
    return known != null ? known : new BaseDatatype(iri);
  }

  private static String qualifier(byte[] bytes, int start) {
    var in = new ByteArrayDataInput(bytes, start + 1, bytes.length - start - 1);
    int length = in.readVInt();
    return new String(bytes, in.getPosition(), length, UTF_8);
  }

  private static byte[] sized(byte[] bytes) {
    byte[] length = new byte[5];
    int used = 0;
    int rest = bytes.length;
    for (; rest >= 0x80; rest >>>= 7) {
      length[used++] = (byte) (rest | 0x80);
    }
    length[used++] = (byte) rest;
    return Bytes.concat(Arrays.copyOf(length, used), bytes);
  }

  private static byte[] utf8(String text) {
    try {
      var unused = Utf8.encodedLength(text);
    } catch (IllegalArgumentException e) {
      throw new CairnException(Kind.INPUT, "a term holds half of a UTF-16 surrogate pair", e);
    }
    return text.getBytes(UTF_8);
  }
}
