package io.cairn.internal.search.rank;

import io.cairn.internal.index.store.Segment;
import java.io.IOException;
import java.util.Arrays;
import org.apache.lucene.util.ArrayUtil;

/**
 * What one form of a term has in a window of {@link #SIZE} consecutive documents. At first that is
 * only its maxima; the postings are decoded if the maxima cannot rule the window out. Immutable.
 *
 * <pre>
 * posting = place:13 count:12 length:20 countInNames:8 lengthOfNames:9      from the high bits down
 * </pre>
 *
 * <p>A posting with a part that does not fit has the greatest count, and stands for any frequency.
 */
final class PostingWindow {
  static final int SIZE = 1 << 13;
  static final PostingWindow EMPTY = new PostingWindow(new Maxima(), new Maxima(), new long[0]);

  /** Stands for a posting that only the index can tell. */
  static final long UNKNOWN = -1;

  /** One in so many postings at most is frequent. */
  private static final int FREQUENT = 8;

  /** How many postings can be read in the time that one is sought. */
  private static final int SEEK_COST = 16;

  private static final int NAMES_SHIFT = 9;
  private static final int LENGTH_SHIFT = 17;
  private static final int COUNT_SHIFT = 37;
  private static final int PLACE_SHIFT = 49;
  private static final int OVERFLOW = (1 << (PLACE_SHIFT - COUNT_SHIFT)) - 1;
  private static final int MOST_IN_NAMES = (1 << (LENGTH_SHIFT - NAMES_SHIFT)) - 1;

  /** The {@link Maxima} beside the names, and in them. */
  private final int[] textMaxima;

  private final int[] nameMaxima;

  private final long[] postings;

  /**
   * At least the postings in names and those with so many occurrences. Mostly no others can reach
   * the top.
   */
  private final long[] frequent;

  private final int fewestFrequent;

  PostingWindow(Maxima ofText, Maxima ofNames, long[] decoded) {
    textMaxima = ofText.pairs();
    nameMaxima = ofNames.pairs();
    postings = decoded;
    fewestFrequent = fewestFrequent(decoded);
    long[] outstanding =
        Arrays.stream(decoded)
            .filter(posting -> count(posting) >= fewestFrequent || countInNames(posting) > 0)
            .toArray();
    frequent = outstanding.length > decoded.length / FREQUENT ? decoded : outstanding;
  }

  /** Returns the least count that few enough postings reach. */
  private static int fewestFrequent(long[] postings) {
    int[] having = new int[Long.SIZE];
    for (long posting : postings) {
      having[Math.min(having.length - 1, count(posting))]++;
    }
    int fewest = having.length;
    for (int room = postings.length / FREQUENT; fewest > 1 && having[fewest - 1] <= room; ) {
      room -= having[--fewest];
    }
    return fewest;
  }

  boolean isDecoded() {
    return postings.length > 0 || textMaxima.length + nameMaxima.length == 0;
  }

  boolean mayBeInNames() {
    return nameMaxima.length > 0;
  }

  /** Returns at least the greatest frequency of any document. */
  double greatestFrequency(Bm25F formula) {
    double inText = 0;
    double inNames = 0;
    for (int i = 0; i < textMaxima.length; i += 2) {
      inText = Math.max(inText, formula.inText(textMaxima[i], textMaxima[i + 1]));
    }
    for (int i = 0; i < nameMaxima.length; i += 2) {
      inNames = Math.max(inNames, formula.inNames(nameMaxima[i], nameMaxima[i + 1]));
    }
    return inText + inNames;
  }

  /** Returns a count below which no document's text reaches a frequency. */
  private int fewestFor(double frequency, Bm25F formula) {
    return textMaxima.length == 0
        ? 0
        : (int) Math.min(OVERFLOW, Math.ceil(frequency / formula.inText(1, textMaxima[1])));
  }

  /**
   * Notes the postings of the candidates, and of those who reach a frequency or have the form in a
   * name.
   */
  void supply(double least, double factor, Bm25F formula, WindowScores scores) {
    int fewest = fewestFor(least, formula);
    boolean readsAll = fewest < fewestFrequent || frequent == postings;
    if (!readsAll) {
      probe(factor, formula, scores);
    }
    for (long posting : readsAll ? postings : frequent) {
      if (scores.isCandidate(place(posting))
          ? readsAll
          : countInNames(posting) > 0
              || (count(posting) >= fewest && reaches(posting, least, formula))) {
        note(posting, factor, formula, scores);
      }
    }
  }

  private static boolean reaches(long posting, double least, Bm25F formula) {
    return count(posting) == OVERFLOW || inText(posting, formula) >= least;
  }

  /**
   * Returns the posting of a place, one with no occurrences if it has none, or {@link #UNKNOWN}.
   */
  long find(int place) {
    if (postings.length == 0) {
      return isDecoded() ? 0 : UNKNOWN;
    }
    int index = seek(0, place);
    long posting = index < postings.length && place(postings[index]) == place ? postings[index] : 0;
    return count(posting) == OVERFLOW ? UNKNOWN : posting;
  }

  /** Notes the postings of those who are still candidates. */
  void probe(double factor, Bm25F formula, WindowScores scores) {
    if (postings.length < SEEK_COST * scores.size()) {
      for (long posting : postings) {
        if (scores.isCandidate(place(posting))) {
          note(posting, factor, formula, scores);
        }
      }
      return;
    }
    scores.sort();
    for (int i = 0, index = 0; i < scores.size() && index < postings.length; i++) {
      int place = scores.place(i);
      index = seek(index, place);
      if (index < postings.length && place(postings[index]) == place) {
        note(postings[index], factor, formula, scores);
      }
    }
  }

  private int seek(int from, int place) {
    long wanted = (long) place << PLACE_SHIFT;
    if (postings[from] >= wanted) {
      return from;
    }
    // Documents are spread about evenly, so a guess lands within a few postings.
    int index =
        Math.min(
            postings.length, from + 1 + (place - place(postings[from])) * postings.length / SIZE);
    while (index < postings.length && postings[index] < wanted) {
      index++;
    }
    while (postings[index - 1] >= wanted) {
      index--;
    }
    return index;
  }

  private static void note(long posting, double factor, Bm25F formula, WindowScores scores) {
    int inNames = countInNames(posting);
    if (count(posting) == OVERFLOW) {
      scores.noteForm(place(posting), 0, Float.MAX_VALUE, inNames > 0);
      return;
    }
    double frequency = inText(posting, formula);
    if (inNames > 0) {
      frequency += formula.inNames(inNames, posting & ((1 << NAMES_SHIFT) - 1));
    }
    scores.noteForm(place(posting), factor * frequency, factor * frequency, inNames > 0);
  }

  private static double inText(long posting, Bm25F formula) {
    return formula.inText(count(posting), (posting & ((1L << COUNT_SHIFT) - 1)) >>> LENGTH_SHIFT);
  }

  private static int place(long posting) {
    return (int) (posting >>> PLACE_SHIFT);
  }

  static int count(long posting) {
    return (int) (posting >>> COUNT_SHIFT) & OVERFLOW;
  }

  static int countInNames(long posting) {
    return (int) (posting >>> NAMES_SHIFT) & MOST_IN_NAMES;
  }

  /** Decodes the windows of one form, in ascending order. */
  static final class Decoder {
    private final FormCursor form;
    private final Lengths lengths;
    private final int end;
    private long[] postings = {};

    Decoder(Segment segment, FormCursor form) throws IOException {
      this.form = form;
      this.lengths = new Lengths(segment);
      this.end = segment.recordsEnd();
    }

    PostingWindow decode(int window) throws IOException {
      Maxima ofText = new Maxima();
      Maxima ofNames = new Maxima();
      int size = 0;
      for (int doc = form.advance(window * SIZE);
          doc < end && doc / SIZE == window;
          doc = form.advance(doc + 1)) {
        form.read(doc);
        int count = (int) Math.ceil(form.text);
        int inNames = (int) Math.ceil(form.names);
        long length = count > 0 ? lengths.text(doc) : 0;
        long ofName = inNames > 0 ? lengths.names(doc) : 0;
        ofText.add(count, length);
        ofNames.add(inNames, ofName);
        boolean fits =
            count < OVERFLOW
                && length >>> (COUNT_SHIFT - LENGTH_SHIFT) == 0
                && inNames <= MOST_IN_NAMES
                && ofName >>> NAMES_SHIFT == 0;
        postings = ArrayUtil.grow(postings, size + 1);
        postings[size++] =
            (long) (doc % SIZE) << PLACE_SHIFT
                | (fits
                    ? (long) count << COUNT_SHIFT
                        | length << LENGTH_SHIFT
                        | (long) inNames << NAMES_SHIFT
                        | ofName
                    : (long) OVERFLOW << COUNT_SHIFT | (long) Math.min(1, inNames) << NAMES_SHIFT);
      }
      return size == 0 ? EMPTY : new PostingWindow(ofText, ofNames, Arrays.copyOf(postings, size));
    }
  }
}
