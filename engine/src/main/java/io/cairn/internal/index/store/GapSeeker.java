package io.cairn.internal.index.store;

import java.io.IOException;
import org.apache.lucene.index.FilterLeafReader.FilterTermsEnum;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.BytesRefBuilder;

/**
 * Seeks terms in one segment, and remembers the gap between its terms that the last miss fell into.
 * The new terms of a batch are sorted and mostly lie side by side, so one seek rules out a run of
 * them. Any other order gives the same answers, without the saving.
 */
final class GapSeeker extends FilterTermsEnum {
  /** The segment has no term from here up to, but not including, {@link #gapEnd}. */
  private final BytesRefBuilder gapStart = new BytesRefBuilder();

  private final BytesRefBuilder gapEnd = new BytesRefBuilder();

  /** Whether the gap lies beyond the last term, and has no end. */
  private boolean endless;

  GapSeeker(TermsEnum terms) {
    super(terms);
  }

  @Override
  public boolean seekExact(BytesRef term) throws IOException {
    if (term.compareTo(gapStart.get()) >= 0 && (endless || term.compareTo(gapEnd.get()) < 0)) {
      return false;
    }
    SeekStatus status = in.seekCeil(term);
    if (status == SeekStatus.FOUND) {
      return true;
    }
    gapStart.copyBytes(term);
    endless = status == SeekStatus.END;
    if (!endless) {
      gapEnd.copyBytes(in.term());
    }
    return false;
  }
}
