package io.cairn.internal.rdf.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import java.lang.Character.UnicodeScript;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import org.apache.lucene.analysis.miscellaneous.ASCIIFoldingFilter;
import org.apache.lucene.util.BytesRef;

/**
 * Brings the spellings of a word together, in two steps: a stemmer needs the accents that the
 * second takes away. What it yields is part of the format.
 */
public final class Folding {
  /** A longer word is indexed as its start and a hash. */
  static final int MAX_BYTES = 200;

  private Folding() {}

  /** Folds case and width, and drops punctuation but for the symbols that end a word like C++. */
  public static String normalize(String word) {
    String composed =
        isAscii(word) ? word : Normalizer.normalize(word, Normalizer.Form.NFKC).replace('İ', 'I');
    int end = composed.length();
    while (end > 0 && Words.isSymbol(composed.charAt(end - 1))) {
      end--;
    }
    StringBuilder kept = new StringBuilder(composed.length());
    for (int at = 0; at < end; ) {
      int c = composed.codePointAt(at);
      at += Character.charCount(c);
      if (Words.isBase(c) || (!kept.isEmpty() && Words.isMark(c))) {
        kept.appendCodePoint(Character.toLowerCase(c));
      }
    }
    return kept.isEmpty() ? "" : kept.append(composed, end, composed.length()).toString();
  }

  /**
   * Folds the accents of a normalized word. Marks stay in scripts where they make another letter.
   */
  public static String fold(String word) {
    if (isAscii(word)) {
      return word;
    }
    StringBuilder folded = new StringBuilder(word.length());
    boolean dropsMarks = true;
    String decomposed = Normalizer.normalize(word, Normalizer.Form.NFKD);
    for (int at = 0; at < decomposed.length(); ) {
      int c = decomposed.codePointAt(at);
      at += Character.charCount(c);
      if (!Words.isMark(c)) {
        int lower = Character.toLowerCase(Character.toUpperCase(c));
        dropsMarks = dropsMarks(lower);
        folded.appendCodePoint(foldEthiopic(lower));
      } else if (!dropsMarks) {
        folded.appendCodePoint(c);
      }
    }
    char[] composed = Normalizer.normalize(folded, Normalizer.Form.NFC).toCharArray();
    char[] ascii = new char[4 * composed.length];
    return new String(
        ascii, 0, ASCIIFoldingFilter.foldToASCII(composed, 0, ascii, 0, composed.length));
  }

  /**
   * Returns the folded spellings of a normalized word: without its accents and, where that differs,
   * as German and the Nordic languages spell their letters in ASCII. "köln" gives "koln" and
   * "koeln".
   */
  public static List<String> spellings(String word) {
    if (isAscii(word)) {
      return List.of(word);
    }
    String digraphs =
        word.replace("ä", "ae")
            .replace("ö", "oe")
            .replace("ü", "ue")
            .replace("ø", "oe")
            .replace("å", "aa");
    return digraphs.equals(word) ? List.of(fold(word)) : List.of(fold(word), fold(digraphs));
  }

  /** Returns the term under which a folded word is indexed. */
  public static BytesRef term(String folded) {
    byte[] bytes = folded.getBytes(UTF_8);
    if (bytes.length <= MAX_BYTES) {
      return new BytesRef(bytes);
    }
    byte[] hash = Hashing.murmur3_128().hashBytes(bytes).toString().getBytes(UTF_8);
    int end = MAX_BYTES;
    while ((bytes[end] & 0xC0) == 0x80) {
      end--; // A pattern matches only terms that are whole characters.
    }
    byte[] term = Arrays.copyOf(bytes, end + hash.length);
    System.arraycopy(hash, 0, term, end, hash.length);
    return new BytesRef(term);
  }

  private static boolean isAscii(String word) {
    for (int i = 0; i < word.length(); i++) {
      if (word.charAt(i) >= 0x80) {
        return false;
      }
    }
    return true;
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
}
