package io.cairn.internal.search.rank;

import io.cairn.internal.index.format.Manifest;
import io.cairn.internal.index.format.Manifest.Counter;
import java.io.Serializable;
import java.util.List;
import org.apache.lucene.util.BytesRef;
import org.roaringbitmap.RoaringBitmap;

/**
 * What a score needs to know of the whole collection, be that one index or all shards. Every figure
 * counts live individuals exactly, so that none depends on the history of an index.
 */
public interface Corpus {
  /** A word in the names of more individuals than this names nothing in particular. */
  int MOST_BEARERS = 4096;

  /** The same, for the names of classes. */
  int MOST_CLASSES = 1024;

  /**
   * The sums from which mean lengths follow.
   *
   * @param withText the individuals that have text beside their names
   */
  record Totals(long individuals, long withText, long textWords, long nameWords)
      implements Serializable {
    public static Totals of(Manifest manifest) {
      return new Totals(
          manifest.get(Counter.INDIVIDUALS),
          manifest.get(Counter.INDIVIDUALS_WITH_TEXT),
          manifest.get(Counter.TEXT_WORDS),
          manifest.get(Counter.NAME_WORDS));
    }

    public Totals plus(Totals other) {
      return new Totals(
          individuals + other.individuals,
          withText + other.withText,
          textWords + other.textWords,
          nameWords + other.nameWords);
    }

    /** Returns the weight of a word that so many individuals have. */
    public double idf(long having) {
      return Math.log(1 + (Math.max(0, individuals - having) + 0.5) / (having + 0.5));
    }
  }

  Totals totals();

  /** Returns how many individuals have a term in their text. */
  long frequency(BytesRef term);

  /** Returns how many have the commonest of a word's forms. */
  default long frequency(List<BytesRef> forms) {
    long most = 0;
    for (BytesRef form : forms) {
      most = Math.max(most, frequency(form));
    }
    return most;
  }

  /** Returns those with a word in a name, or no one if they are over {@link #MOST_BEARERS}. */
  RoaringBitmap bearers(String word);

  /** Returns the classes with a word in a name, or none if they are over {@link #MOST_CLASSES}. */
  RoaringBitmap classes(String word);

  /** Returns how many members those classes have together. */
  long members(String word);
}
