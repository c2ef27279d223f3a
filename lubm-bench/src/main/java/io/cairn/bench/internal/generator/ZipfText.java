package io.cairn.bench.internal.generator;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;
import java.util.Random;
import java.util.StringJoiner;

/**
 * Texts of made-up words. The word of rank r is drawn with a probability proportional to 1/r, so a
 * query can choose how selective its keywords are.
 */
public final class ZipfText {
  private static final String CONSONANTS = "bdfgkmprtvz";

  /** English stemmers leave a word that ends in one of these alone. */
  private static final String VOWELS = "aou";

  private static final int SYLLABLES = CONSONANTS.length() * VOWELS.length();

  private final String[] words;
  private final double[] cumulative;
  private final int wordsPerText;

  public ZipfText(int vocabulary, int wordsPerText) {
    checkArgument(vocabulary > 0 && wordsPerText > 0, "a text needs words");
    this.wordsPerText = wordsPerText;
    words = new String[vocabulary];
    cumulative = new double[vocabulary];
    double sum = 0;
    for (int i = 0; i < vocabulary; i++) {
      words[i] = spell(i);
      sum += 1.0 / (i + 1);
      cumulative[i] = sum;
    }
  }

  /** Returns the word of a rank; the most frequent has the rank 1. */
  public String word(int rank) {
    checkRank(rank);
    return words[rank - 1];
  }

  /** Returns the expected share of the texts that have the word of this rank. */
  public double selectivity(int rank) {
    checkRank(rank);
    return 1 - Math.pow(1 - 1 / (rank * total()), wordsPerText);
  }

  String draw(Random random) {
    var text = new StringJoiner(" ");
    for (int i = 0; i < wordsPerText; i++) {
      int found = Arrays.binarySearch(cumulative, random.nextDouble() * total());
      text.add(words[found < 0 ? -found - 1 : found]);
    }
    return text.toString();
  }

  private double total() {
    return cumulative[cumulative.length - 1];
  }

  private void checkRank(int rank) {
    checkArgument(rank >= 1 && rank <= words.length, "no word has the rank %s", rank);
  }

  /** Writes a number with syllables for digits, at least two, so that no word is a stop word. */
  private static String spell(int number) {
    var word = new StringBuilder();
    for (int rest = number; rest > 0 || word.length() < 4; rest /= SYLLABLES) {
      int syllable = rest % SYLLABLES;
      word.append(CONSONANTS.charAt(syllable / VOWELS.length()))
          .append(VOWELS.charAt(syllable % VOWELS.length()));
    }
    return word.toString();
  }
}
