package io.cairn.internal.rdf.text;

import java.lang.Character.UnicodeScript;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds where the words of a text lie. What it yields is part of the format.
 *
 * <p>A word is a run of letters, digits and marks. Everything else separates, so "a@b.org" has the
 * word "b", which Unicode's word boundaries would hide. The "s" of a possessive is no word. In
 * scripts that are written without spaces each character is a word, and a query asks for them as a
 * phrase: that finds any substring with no dictionary.
 *
 * <p>A variant is a longer stretch that people also write, or mean, as one word: "Spider-Man",
 * "O'Brien", "Ryan's", "U.S.A", "1,000" or "C++". It stands at the position of its last word.
 */
public final class Words {
  /**
   * A {@linkplain Folding#normalize normalized} word, and the chars that it came from.
   *
   * @param joined whether it continues the word before, in a script without spaces
   */
  public record Word(String text, int start, int end, boolean joined) {}

  /** Takes stretches of chars. */
  interface Sink {
    void word(int start, int end, boolean joined);

    void variant(int start, int end);
  }

  private Words() {}

  public static List<Word> split(String text) {
    List<Word> words = new ArrayList<>();
    scan(
        text.toCharArray(),
        text.length(),
        new Sink() {
          @Override
          public void word(int start, int end, boolean joined) {
            String word = Folding.normalize(text.substring(start, end));
            if (!word.isEmpty()) {
              words.add(new Word(word, start, end, joined));
            }
          }

          @Override
          public void variant(int start, int end) {}
        });
    return words;
  }

  /** Returns the normalized variants that end in symbols, such as "c++". */
  public static List<String> withSymbols(String text) {
    List<String> found = new ArrayList<>();
    scan(
        text.toCharArray(),
        text.length(),
        new Sink() {
          @Override
          public void word(int start, int end, boolean joined) {}

          @Override
          public void variant(int start, int end) {
            if (isSymbol(text.charAt(end - 1))) {
              found.add(Folding.normalize(text.substring(start, end)));
            }
          }
        });
    return found;
  }

  static void scan(char[] text, int length, Sink sink) {
    int unspacedEnd = -1;
    int compoundStart = -1;
    for (int at = 0; at < length; ) {
      int start = at;
      int first = Character.codePointAt(text, at, length);
      at += Character.charCount(first);
      if (!isBase(first)) {
        continue;
      }
      boolean unspaced = isUnspaced(first);
      at = endOfWord(text, at, length, unspaced);
      sink.word(start, at, unspaced && start == unspacedEnd);
      if (unspaced) {
        unspacedEnd = at;
      } else if (goesOn(text, start, at, length)) {
        compoundStart = compoundStart < 0 ? start : compoundStart;
      } else {
        int end = isPossessive(text, at, length) ? at + 2 : endOfSymbols(text, at, length);
        if (compoundStart >= 0 || end > at) {
          sink.variant(compoundStart < 0 ? start : compoundStart, end);
        }
        compoundStart = -1;
        at = end;
      }
    }
  }

  private static int endOfWord(char[] text, int from, int length, boolean unspaced) {
    int at = from;
    while (at < length) {
      int next = Character.codePointAt(text, at, length);
      if (!isAttached(next) && (unspaced || !isBase(next) || isUnspaced(next))) {
        break;
      }
      at += Character.charCount(next);
    }
    return at;
  }

  /** Tells whether a sign such as a hyphen or the dot of an acronym ties a word to the next. */
  private static boolean goesOn(char[] text, int start, int end, int length) {
    if (end == length || text[end] == ' ' || !startsWord(text, end + 1, length)) {
      return false;
    }
    return switch (text[end]) {
      // Between digits it is a range, a date or a serial number.
      case '-', '‐', '‑' -> !Character.isDigit(text[end - 1]) || !Character.isDigit(text[end + 1]);
      case '\'', '’', 'ʼ', 'ʻ' -> !isPossessive(text, end, length);
      case '&' -> true;
      case ',' -> Character.isDigit(text[end - 1]) && isDigitGroup(text, end + 1, length);
      case '.' ->
          end - start == 1
              && Character.isLetter(text[start])
              && Character.isLetter(text[end + 1])
              && !startsWord(text, end + 2, length);
      default -> false;
    };
  }

  private static boolean isDigitGroup(char[] text, int from, int length) {
    int at = from;
    while (at < length && Character.isDigit(text[at])) {
      at++;
    }
    return at == from + 3;
  }

  private static boolean isPossessive(char[] text, int at, int length) {
    return at + 1 < length
        && (text[at] == '\'' || text[at] == '’' || text[at] == 'ʼ')
        && (text[at + 1] | 0x20) == 's'
        && endOfWord(text, at + 2, length, false) == at + 2;
  }

  /** One symbol between two words is an operator, as in a+b, and belongs to neither. */
  private static int endOfSymbols(char[] text, int from, int length) {
    int at = from;
    while (at < length && at < from + 2 && isSymbol(text[at])) {
      at++;
    }
    return at == from + 1 && startsWord(text, at, length) ? from : at;
  }

  static boolean isSymbol(char c) {
    return c == '+' || c == '#';
  }

  private static boolean startsWord(char[] text, int at, int length) {
    int c = at < length ? Character.codePointAt(text, at, length) : ' ';
    return isBase(c) && !isUnspaced(c);
  }

  static boolean isAsciiBase(int c) {
    int lower = c | 0x20;
    return (lower >= 'a' && lower <= 'z') || (c >= '0' && c <= '9');
  }

  static boolean isBase(int c) {
    if (c < 0x80) {
      return isAsciiBase(c);
    }
    int type = Character.getType(c);
    boolean number = type == Character.LETTER_NUMBER || type == Character.OTHER_NUMBER;
    return (Character.isLetterOrDigit(c) || number)
        && !isHalfWidthVoicing(c)
        && c != 'ʼ'
        && c != 'ʻ';
  }

  static boolean isMark(int c) {
    int type = Character.getType(c);
    return type == Character.NON_SPACING_MARK
        || type == Character.COMBINING_SPACING_MARK
        || isHalfWidthVoicing(c);
  }

  /** Tells whether a character belongs to the one before: a mark, a joiner or a soft hyphen. */
  private static boolean isAttached(int c) {
    return c >= 0x80 && (isMark(c) || c == 0xAD || c == 0x200C || c == 0x200D);
  }

  private static boolean isHalfWidthVoicing(int c) {
    return c == 0xFF9E || c == 0xFF9F;
  }

  private static boolean isUnspaced(int c) {
    if (c < 0xE00) {
      return false;
    }
    return switch (UnicodeScript.of(c)) {
      case HAN, HIRAGANA, KATAKANA, THAI, LAO, KHMER, MYANMAR -> true;
      // Korean has spaces, but particles attach. Its letters join into syllables, and stay so.
      case HANGUL -> c >= 0xAC00;
      default -> c == 0x30FC || c == 0xFF70; // the long vowel of both kana
    };
  }
}
