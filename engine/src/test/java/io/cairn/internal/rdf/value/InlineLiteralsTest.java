package io.cairn.internal.rdf.value;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.primitives.Bytes;
import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.lucene.util.BytesRef;
import org.junit.jupiter.api.Test;

class InlineLiteralsTest {
  private static final List<String> FORMS =
      List.of(
          "0",
          "-7",
          "127",
          "1.50",
          "-0.001",
          "576460752303423487",
          "2251799813685.247",
          "true",
          "false",
          "2024-02-29T23:59:59Z",
          "-0044-03-15T04:07:00.5+05:45",
          "1969-12-31T23:59:59.999-14:00",
          "2000-01-01T00:00:00.00",
          "9999-12-31",
          "2024-03-01-05:00",
          "1988-06",
          "1988-06Z",
          "0000",
          "1850+00:00");

  private static long id(XsdType type, String text) {
    byte[] term = Bytes.concat(new byte[] {-1}, type.term(text));
    return InlineLiterals.id(term, 1, term.length - 1);
  }

  @Test
  void commonFormsAreInline() {
    assertThat(FORMS)
        .allMatch(
            text -> Arrays.stream(XsdType.values()).anyMatch(type -> Ids.isInline(id(type, text))));
  }

  @Test
  void whatIsInlineIsValidAndComesBackWithItsValue() {
    Random random = new Random(1);
    int inline = 0;
    for (int i = 0; i < 3000; i++) {
      StringBuilder changed = new StringBuilder(FORMS.get(random.nextInt(FORMS.size())));
      for (int edits = random.nextInt(3); edits > 0 && !changed.isEmpty(); edits--) {
        int at = random.nextInt(changed.length());
        changed.replace(
            at,
            at + random.nextInt(2),
            random.nextInt(4) == 0
                ? ""
                : String.valueOf("00123456789-+.:Z e".charAt(random.nextInt(18))));
      }
      String text = changed.toString();
      for (XsdType type : XsdType.values()) {
        long id = id(type, text);
        if (id != Ids.UNBOUND) {
          inline++;
          assertThat(InlineLiterals.term(id)).as("%s %s", type, text).isEqualTo(type.term(text));
          check(id, type, text);
        }
      }
    }
    assertThat(inline).isGreaterThan(3000);
  }

  private static void check(long id, XsdType type, String text) {
    Value value = Value.of(new BytesRef(type.term(text)));
    assertThat(value.space()).as("%s %s", type, text).isNotEqualTo(Value.Space.UNKNOWN);
    if (type.isNumber()) {
      assertThat(InlineNumbers.floatValue(id)).isEqualTo(Float.parseFloat(text));
      assertThat(InlineNumbers.doubleValue(id))
          .isEqualTo(type == XsdType.FLOAT ? Float.parseFloat(text) : Double.parseDouble(text));
    } else if (type.isDate()) {
      assertThat(((Moment) value).instant().movePointRight(3).longValueExact())
          .isEqualTo(InlineDates.instantMillis(id));
    }
    if (type == XsdType.DATE_TIME) {
      String zoned = ((Moment) value).zone().isEmpty() ? text + "Z" : text;
      assertThat(InlineDates.instantMillis(id))
          .isEqualTo(OffsetDateTime.parse(zoned).toInstant().toEpochMilli());
    }
  }

  @Test
  void exactNumbersCompareByValue() {
    Random random = new Random(2);
    for (int i = 0; i < 5000; i++) {
      long whole = random.nextLong() >> (5 + random.nextInt(59));
      long digits = random.nextLong() >> (13 + random.nextInt(51));
      int scale = random.nextInt(16);
      assertThat(
              InlineNumbers.compareExact(
                  InlineNumbers.ofInteger(whole), InlineNumbers.of(XsdType.DECIMAL, digits, scale)))
          .isEqualTo(BigDecimal.valueOf(whole).compareTo(BigDecimal.valueOf(digits, scale)));
    }
  }

  /** An index holds these numbers. */
  @Test
  void theLayoutStaysAsItIs() {
    assertThat(id(XsdType.INTEGER, "1")).isEqualTo(0x3800_0000_0000_0001L);
    assertThat(id(XsdType.FLOAT, "0.05")).isEqualTo(0x4800_0000_0000_0522L);
    assertThat(id(XsdType.UNSIGNED_BYTE, "1")).isEqualTo(0x4800_0000_0000_01E0L);
    assertThat(id(XsdType.DATE_TIME, "1970-01-01T00:00:00.001Z")).isEqualTo(0x5800_0000_0000_040BL);
    assertThat(id(XsdType.BOOLEAN, "true")).isEqualTo(0x6000_0000_0000_0001L);
  }
}
