package io.cairn.internal.query.expr;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cairn.CairnException;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.value.InlineLiterals;
import io.cairn.internal.rdf.value.InlineNumbers;
import java.util.Locale;
import java.util.function.BiPredicate;
import org.apache.jena.sparql.expr.E_LangMatches;
import org.apache.jena.sparql.expr.E_Regex;
import org.apache.jena.sparql.expr.E_StrAfter;
import org.apache.jena.sparql.expr.E_StrBefore;
import org.apache.jena.sparql.expr.E_StrConcat;
import org.apache.jena.sparql.expr.E_StrContains;
import org.apache.jena.sparql.expr.E_StrEndsWith;
import org.apache.jena.sparql.expr.E_StrLength;
import org.apache.jena.sparql.expr.E_StrLowerCase;
import org.apache.jena.sparql.expr.E_StrStartsWith;
import org.apache.jena.sparql.expr.E_StrSubstring;
import org.apache.jena.sparql.expr.E_StrUpperCase;
import org.apache.jena.sparql.expr.ExprFunction;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.StringHelper;
import org.jspecify.annotations.Nullable;

/** The common functions of strings, on their UTF-8 bytes. Odd arguments are passed on to Jena. */
final class StringForms {

  private StringForms() {}

  static @Nullable Form of(ExprFunction function, Arena arena) {
    if (function instanceof E_StrContains) {
      return test(arena, (whole, part) -> Utf8Text.indexOf(whole, part) >= 0);
    } else if (function instanceof E_StrBefore || function instanceof E_StrAfter) {
      boolean before = function instanceof E_StrBefore;
      return (arguments, row) ->
          cut(arena, arena.bytes(arguments[0][row]), arena.bytes(arguments[1][row]), before);
    } else if (function instanceof E_StrSubstring) {
      return (arguments, row) -> substring(arena, arguments, row);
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

  private static long length(BytesRef term) {
    return isText(term)
        ? InlineLiterals.ofInteger(Utf8Text.codePoints(TermCodec.text(term)))
        : Form.PASS;
  }

  /** Returns a string with the language of another, if that has one. */
  private static long withText(Arena arena, BytesRef term, byte[] text, int start, int length) {
    int head = TermCodec.textStart(term.bytes, term.offset) - term.offset;
    byte[] result = new byte[head + length];
    System.arraycopy(term.bytes, term.offset, result, 0, head);
    System.arraycopy(text, start, result, head, length);
    return arena.ofLiteral(result);
  }

  private static long cut(Arena arena, BytesRef term, BytesRef mark, boolean before) {
    if (!isText(term) || !isSimple(mark)) {
      return Form.PASS;
    }
    BytesRef text = TermCodec.text(term);
    int at = Utf8Text.indexOf(text, TermCodec.text(mark));
    if (at < 0) {
      return arena.ofString(new BytesRef());
    }
    int after = at + mark.length - 1;
    return before
        ? withText(arena, term, text.bytes, text.offset, at)
        : withText(arena, term, text.bytes, text.offset + after, text.length - after);
  }

  private static long substring(Arena arena, long[][] arguments, int row) {
    BytesRef term = arena.bytes(arguments[0][row]);
    long start = arguments[1][row];
    long length = arguments.length > 2 ? arguments[2][row] : start;
    if (!isText(term)
        || !InlineNumbers.isXsdInteger(start)
        || !InlineNumbers.isXsdInteger(length)) {
      return Form.PASS;
    }
    long skipped = InlineNumbers.digits(start) - 1;
    BytesRef rest = Utf8Text.skip(TermCodec.text(term), skipped);
    int dropped =
        arguments.length > 2
            ? Utf8Text.skip(rest, InlineNumbers.digits(length) + Math.min(0, skipped)).length
            : 0;
    return withText(arena, term, rest.bytes, rest.offset, rest.length - dropped);
  }

  private static long changeCase(Arena arena, BytesRef term, boolean lower) {
    if (!isText(term)) {
      return Form.PASS;
    }
    byte[] copy = BytesRef.deepCopyOf(term).bytes;
    if (Utf8Text.changeAsciiCase(copy, TermCodec.textStart(copy, 0), lower)) {
      return arena.ofLiteral(copy);
    }
    String original = decode(TermCodec.text(term));
    byte[] changed =
        (lower ? original.toLowerCase(Locale.ROOT) : original.toUpperCase(Locale.ROOT))
            .getBytes(UTF_8);
    return withText(arena, term, changed, 0, changed.length);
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
