package io.cairn.internal.rdf.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import io.cairn.internal.rdf.term.TermCodec;
import java.math.BigDecimal;
import java.util.Arrays;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** The datatypes whose values Cairn knows. The order of the first 16 is part of the format. */
public enum XsdType {
  DECIMAL("decimal"),
  DOUBLE("double"),
  FLOAT("float"),
  LONG("long", "-9223372036854775808", "9223372036854775807"),
  INT("int", "-2147483648", "2147483647"),
  SHORT("short", "-32768", "32767"),
  BYTE("byte", "-128", "127"),
  NON_NEGATIVE_INTEGER("nonNegativeInteger", "0", null),
  POSITIVE_INTEGER("positiveInteger", "1", null),
  NON_POSITIVE_INTEGER("nonPositiveInteger", null, "0"),
  NEGATIVE_INTEGER("negativeInteger", null, "-1"),
  UNSIGNED_LONG("unsignedLong", "0", "18446744073709551615"),
  UNSIGNED_INT("unsignedInt", "0", "4294967295"),
  UNSIGNED_SHORT("unsignedShort", "0", "65535"),
  UNSIGNED_BYTE("unsignedByte", "0", "255"),
  INTEGER("integer"),
  BOOLEAN("boolean"),
  DATE_TIME("dateTime"),
  DATE_TIME_STAMP("dateTimeStamp"),
  DATE("date"),
  G_YEAR_MONTH("gYearMonth"),
  G_YEAR("gYear"),
  TIME("time"),
  G_MONTH_DAY("gMonthDay"),
  G_MONTH("gMonth"),
  G_DAY("gDay"),
  DURATION("duration"),
  DAY_TIME_DURATION("dayTimeDuration"),
  YEAR_MONTH_DURATION("yearMonthDuration"),
  STRING("string"),
  NORMALIZED_STRING("normalizedString"),
  TOKEN("token"),
  LANGUAGE("language");

  /** The types of the literals that equal a plain string with the same text. */
  public static final ImmutableList<XsdType> DERIVED_STRINGS =
      ImmutableList.of(NORMALIZED_STRING, TOKEN, LANGUAGE);

  private static final String NAMESPACE = "http://www.w3.org/2001/XMLSchema#";
  private static final XsdType[] ALL = values();
  private static final @Nullable XsdType[] BY_FIRST_BYTE = new XsdType[256];
  private static final ImmutableMap<String, XsdType> BY_IRI =
      Maps.uniqueIndex(Arrays.asList(ALL), XsdType::iri);

  /** Those whose IRI a term spells out. */
  private static final XsdType[] SPELLED =
      Arrays.stream(ALL).filter(type -> type.prefix.length > 1).toArray(XsdType[]::new);

  static {
    for (XsdType type : ALL) {
      if (type.prefix.length == 1) {
        BY_FIRST_BYTE[type.prefix[0]] = type;
      }
    }
  }

  private final String iri;

  @SuppressWarnings("ImmutableEnumChecker") // never changed nor handed out
  private final byte[] prefix;

  private final @Nullable BigDecimal least;
  private final @Nullable BigDecimal greatest;

  XsdType(String name) {
    this(name, null, null);
  }

  XsdType(String name, @Nullable String least, @Nullable String greatest) {
    this.iri = NAMESPACE + name;
    this.prefix = TermCodec.prefixOf(iri);
    this.least = least == null ? null : new BigDecimal(least);
    this.greatest = greatest == null ? null : new BigDecimal(greatest);
  }

  /** Returns the type of an encoded term, or null if it has none of these. */
  public static @Nullable XsdType of(byte[] bytes, int start, int length) {
    if (bytes[start] != TermCodec.TYPED) {
      return BY_FIRST_BYTE[bytes[start] & 0xFF];
    }
    for (XsdType type : SPELLED) {
      int size = type.prefix.length;
      if (type.prefix[1] == bytes[start + 1]
          && size <= length
          && Arrays.equals(type.prefix, 0, size, bytes, start, start + size)) {
        return type;
      }
    }
    return null;
  }

  public static @Nullable XsdType of(BytesRef term) {
    return of(term.bytes, term.offset, term.length);
  }

  public static @Nullable XsdType named(String iri) {
    return BY_IRI.get(iri);
  }

  static XsdType numbered(int number) {
    return ALL[number];
  }

  @SuppressWarnings("EnumOrdinal") // the order is part of the format
  int number() {
    return ordinal();
  }

  public String iri() {
    return iri;
  }

  public boolean isNumber() {
    return compareTo(INTEGER) <= 0;
  }

  public boolean isInteger() {
    return compareTo(LONG) >= 0 && isNumber();
  }

  /** Tells whether this is a date or a time, or a part of one. */
  public boolean isMoment() {
    return compareTo(DATE_TIME) >= 0 && compareTo(G_DAY) <= 0;
  }

  /** Tells whether this is a date with a year. */
  public boolean isDate() {
    return compareTo(DATE_TIME) >= 0 && compareTo(G_YEAR) <= 0;
  }

  /** Tells whether a number is within the bounds of this type. */
  boolean admits(BigDecimal number) {
    return (least == null || least.compareTo(number) <= 0)
        && (greatest == null || greatest.compareTo(number) >= 0);
  }

  int prefixLength() {
    return prefix.length;
  }

  /** Returns the encoded literal of this type with a lexical form. */
  public byte[] term(byte[] text, int start, int length) {
    byte[] term = Arrays.copyOf(prefix, prefix.length + length);
    System.arraycopy(text, start, term, prefix.length, length);
    return term;
  }

  public byte[] term(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return term(bytes, 0, bytes.length);
  }
}
