package io.cairn.internal.rdf.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import java.lang.Character.UnicodeScript;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.lucene.analysis.miscellaneous.ASCIIFoldingFilter;

/**
 * Splits text into words and folds them. What it yields is part of the format.
 *
 * <p>A word is a run of letters, digits and marks. Everything else separates, so "Ryan's" has the
 * word "ryan" and "a@b.org" the word "b", which Unicode's word boundaries would hide. In scripts
 * that are written without spaces each character is a word, and a query asks for them as a phrase:
 * that finds any substring with no dictionary.
 */
public final class Words {
  /** A longer word is indexed as its start and a hash. */
  private static final int MAX_BYTES = 200;

  /**
   * A folded word, and the chars of the text that it came from.
   *
   * @param joined whether it continues the word before, in a script without spaces
   */
  public record Word(String folded, int start, int end, boolean joined) {}

  /** Takes the term of each word in turn. The array is valid during the call. */
  public interface Sink {
    void word(byte[] term, int length);
  }

  private Words() {}

  public static List<Word> split(String text) {
    List<Word> words = new ArrayList<>();
    int unspacedEnd = -1;
    for (int at = 0; at < text.length(); ) {
      int start = at;
      int first = text.codePointAt(at);
      at += Character.charCount(first);
      if (!isBase(first)) {
        continue;
      }
      boolean unspaced = isUnspaced(first);
      while (at < text.length()) {
        int next = text.codePointAt(at);
        if (!isAttached(next) && (unspaced || !isBase(next) || isUnspaced(next))) {
          break;
        }
        at += Character.charCount(next);
      }
      String folded = fold(text.substring(start, at));
      if (!folded.isEmpty()) {
        words.add(new Word(folded, start, at, unspaced && start == unspacedEnd));
        unspacedEnd = unspaced ? at : -1;
      }
    }
    return words;
  }

  /** Yields the terms of {@link #split}, straight from UTF-8 and with no garbage for ASCII. */
  public static void split(byte[] utf8, int from, int to, byte[] buffer, Sink sink) {
    if (!isShortWordAscii(utf8, from, to)) {
      for (Word word : split(new String(utf8, from, to - from, UTF_8))) {
        byte[] term = term(word.folded);
        sink.word(term, term.length);
      }
      return;
    }
    int length = 0;
    for (int at = from; at <= to; at++) {
      if (at < to && isAsciiBase(utf8[at])) {
        buffer[length++] = (byte) (utf8[at] | 0x20);
      } else if (length > 0) {
        sink.word(buffer, length);
        length = 0;
      }
    }
  }

  /** Returns a buffer for {@link #split(byte[], int, int, byte[], Sink)}. */
  public static byte[] newBuffer() {
    return new byte[MAX_BYTES];
  }

  /** Returns the term under which a folded word is indexed. */
  public static byte[] term(String folded) {
    byte[] bytes = folded.getBytes(UTF_8);
    if (bytes.length <= MAX_BYTES) {
      return bytes;
    }
    byte[] hash = Hashing.murmur3_128().hashBytes(bytes).toString().getBytes(UTF_8);
    byte[] term = Arrays.copyOf(bytes, MAX_BYTES + hash.length);
    System.arraycopy(hash, 0, term, MAX_BYTES, hash.length);
    return term;
  }

  /** Folds case, width and accents. Marks stay in scripts where they make another letter. */
  public static String fold(String word) {
    StringBuilder folded = new StringBuilder(word.length());
    boolean plain = true;
    boolean dropsMarks = true;
    String decomposed = Normalizer.normalize(word, Normalizer.Form.NFKD);
    for (int at = 0; at < decomposed.length(); ) {
      int c = decomposed.codePointAt(at);
      at += Character.charCount(c);
      plain &= c < 0x80;
      if (isBase(c)) {
        int lower = Character.toLowerCase(Character.toUpperCase(c));
        dropsMarks = dropsMarks(lower);
        folded.appendCodePoint(foldEthiopic(lower));
      } else if (isMark(c) && !dropsMarks) {
        folded.appendCodePoint(c);
      }
    }
    if (plain) {
      return folded.toString();
    }
    char[] composed = Normalizer.normalize(folded, Normalizer.Form.NFC).toCharArray();
    char[] ascii = new char[4 * composed.length];
    return new String(
        ascii, 0, ASCIIFoldingFilter.foldToASCII(composed, 0, ascii, 0, composed.length));
  }

  /** Amharic has several letters for some sounds, and its writers use them interchangeably. */
  private static int foldEthiopic(int letter) {
    if (letter < 'ሀ' || letter > 'ፆ') {
      return letter;
    }
    int vowel = letter & 7;
    int consonant =
        switch (letter - vowel) {
          case 'ሐ', 'ኀ' -> 'ሀ';
          case 'ሠ' -> 'ሰ';
          case 'ዐ' -> 'አ';
          case 'ፀ' -> 'ጸ';
          default -> letter - vowel;
        };
    // After these two, the fourth vowel sounds like the first.
    return consonant + (vowel == 3 && (consonant == 'ሀ' || consonant == 'አ') ? 0 : vowel);
  }

  private static boolean dropsMarks(int letter) {
    if (letter < 0x250 || letter == 'е') {
      return true; // Latin, and the Cyrillic letter whose diaeresis most writers leave out
    }
    return switch (UnicodeScript.of(letter)) {
      case LATIN, GREEK, ARABIC, HEBREW, HAN -> true;
      default -> false;
    };
  }

  private static boolean isShortWordAscii(byte[] utf8, int from, int to) {
    for (int at = from, run = 0; at < to; at++) {
      run = utf8[at] == ' ' ? 0 : run + 1;
      if (utf8[at] < 0 || run > MAX_BYTES) {
        return false;
      }
    }
    return true;
  }

  private static boolean isAsciiBase(int c) {
    int lower = c | 0x20;
    return (lower >= 'a' && lower <= 'z') || (c >= '0' && c <= '9');
  }

  private static boolean isBase(int c) {
    if (c < 0x80) {
      return isAsciiBase(c);
    }
    int type = Character.getType(c);
    boolean number = type == Character.LETTER_NUMBER || type == Character.OTHER_NUMBER;
    return (Character.isLetterOrDigit(c) || number) && !isHalfWidthVoicing(c);
  }

  private static boolean isMark(int c) {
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
