package io.cairn.internal.query.expr;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.cairn.CairnException;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.value.InlineLiterals;
import java.util.Locale;
import java.util.function.BiPredicate;
import org.apache.jena.sparql.expr.E_LangMatches;
import org.apache.jena.sparql.expr.E_Regex;
import org.apache.jena.sparql.expr.E_StrConcat;
import org.apache.jena.sparql.expr.E_StrContains;
import org.apache.jena.sparql.expr.E_StrEndsWith;
import org.apache.jena.sparql.expr.E_StrLength;
import org.apache.jena.sparql.expr.E_StrLowerCase;
import org.apache.jena.sparql.expr.E_StrStartsWith;
import org.apache.jena.sparql.expr.E_StrUpperCase;
import org.apache.jena.sparql.expr.ExprFunction;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.BitUtil;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.StringHelper;
import org.jspecify.annotations.Nullable;

/** The common functions of strings, on their UTF-8 bytes. Odd arguments are passed on to Jena. */
final class StringForms {
  private static final long HIGH_BITS = 0x8080808080808080L;

  private StringForms() {}

  static @Nullable Form of(ExprFunction function, Arena arena) {
    if (function instanceof E_StrContains) {
      return test(arena, StringForms::contains);
    } else if (function instanceof E_StrStartsWith) {
      return test(arena, StringHelper::startsWith);
    } else if (function instanceof E_StrEndsWith) {
      return test(arena, StringHelper::endsWith);
    } else if (function instanceof E_Regex) {
      return new RegexForm(arena);
    } else if (function instanceof E_StrLength) {
      return (arguments, row) -> length(arena.bytes(arguments[0][row]));
    } else if (function instanceof E_StrLowerCase || function instanceof E_StrUpperCase) {
      boolean lower = function instanceof E_StrLowerCase;
      return (arguments, row) -> changeCase(arena, arena.bytes(arguments[0][row]), lower);
    } else if (function instanceof E_LangMatches) {
      return (arguments, row) ->
          languageMatches(arena.bytes(arguments[0][row]), arena.bytes(arguments[1][row]));
    }
    return function instanceof E_StrConcat
        ? (arguments, row) -> concat(arena, arguments, row)
        : null;
  }

  static boolean isSimple(BytesRef term) {
    return term.bytes[term.offset] == TermCodec.STRING;
  }

  /** Tells whether a term is a string, with or without a language. */
  static boolean isText(BytesRef term) {
    return isSimple(term) || term.bytes[term.offset] == TermCodec.TAGGED;
  }

  static String decode(BytesRef text) {
    return new String(text.bytes, text.offset, text.length, UTF_8);
  }

  private static Form test(Arena arena, BiPredicate<BytesRef, BytesRef> test) {
    return (arguments, row) -> {
      BytesRef whole = arena.bytes(arguments[0][row]);
      BytesRef part = arena.bytes(arguments[1][row]);
      return isText(whole) && isSimple(part)
          ? InlineLiterals.ofBoolean(test.test(TermCodec.text(whole), TermCodec.text(part)))
          : Form.PASS;
    };
  }

  /** As Latin-1 the bytes are merely copied, and then the JDK searches with vector instructions. */
  private static boolean contains(BytesRef whole, BytesRef part) {
    return new String(whole.bytes, whole.offset, whole.length, ISO_8859_1)
        .contains(new String(part.bytes, part.offset, part.length, ISO_8859_1));
  }

  private static long length(BytesRef term) {
    if (!isText(term)) {
      return Form.PASS;
    }
    int end = term.offset + term.length;
    int at = TermCodec.textStart(term.bytes, term.offset);
    // Each byte starts a code point, unless its highest bits are 10.
    int count = end - at;
    for (; at + Long.BYTES <= end; at += Long.BYTES) {
      long word = (long) BitUtil.VH_LE_LONG.get(term.bytes, at);
      count -= Long.bitCount(word & ~(word << 1) & HIGH_BITS);
    }
    for (; at < end; at++) {
      count -= (term.bytes[at] & 0xC0) == 0x80 ? 1 : 0;
    }
    return InlineLiterals.ofInteger(count);
  }

  private static long changeCase(Arena arena, BytesRef term, boolean lower) {
    if (!isText(term)) {
      return Form.PASS;
    }
    BytesRef text = TermCodec.text(term);
    String original = decode(text);
    byte[] changed =
        (lower ? original.toLowerCase(Locale.ROOT) : original.toUpperCase(Locale.ROOT))
            .getBytes(UTF_8);
    int head = text.offset - term.offset;
    byte[] result = new byte[head + changed.length];
    System.arraycopy(term.bytes, term.offset, result, 0, head);
    System.arraycopy(changed, 0, result, head, changed.length);
    return arena.ofLiteral(result);
  }

  private static long languageMatches(BytesRef tagTerm, BytesRef rangeTerm) {
    if (!isSimple(tagTerm) || !isSimple(rangeTerm)) {
      return Form.PASS;
    }
    String tag = decode(TermCodec.text(tagTerm));
    String range = decode(TermCodec.text(rangeTerm));
    if (range.equals("*")) {
      return InlineLiterals.ofBoolean(!tag.isEmpty());
    } else if (range.isEmpty() || range.contains("*")) {
      return Form.PASS;
    }
    return InlineLiterals.ofBoolean(
        tag.regionMatches(true, 0, range, 0, range.length())
            && (tag.length() == range.length() || tag.charAt(range.length()) == '-'));
  }

  /** The result has a language if all parts have that one. */
  private static long concat(Arena arena, long[][] arguments, int row) {
    BytesRef[] texts = new BytesRef[arguments.length];
    BytesRef head = new BytesRef(new byte[] {TermCodec.STRING});
    boolean sameHead = true;
    long length = 0;
    for (int i = 0; i < texts.length; i++) {
      BytesRef term = arena.bytes(arguments[i][row]);
      if (!isText(term)) {
        return Form.PASS;
      }
      texts[i] = TermCodec.text(term);
      BytesRef own = new BytesRef(term.bytes, term.offset, texts[i].offset - term.offset);
      head = i == 0 ? own : head;
      sameHead &= own.bytesEquals(head);
      length += texts[i].length;
    }
    int at = sameHead ? head.length : 1;
    byte[] result = new byte[checkLength("CONCAT", at + length)];
    System.arraycopy(head.bytes, head.offset, result, 0, at);
    result[0] = sameHead ? result[0] : TermCodec.STRING;
    for (BytesRef text : texts) {
      System.arraycopy(text.bytes, text.offset, result, at, text.length);
      at += text.length;
    }
    return arena.ofLiteral(result);
  }

  static int checkLength(String function, long length) {
    if (length > ArrayUtil.MAX_ARRAY_LENGTH) {
      throw new CairnException(
          CairnException.Kind.QUERY,
          function + " would make a string of " + length + " bytes, and 2 GiB is the most");
    }
    return (int) length;
  }
}
