package io.cairn.internal.search.rank;

import com.google.common.math.IntMath;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.store.Segment;
import io.cairn.internal.index.store.StorageErrors;
import java.io.IOException;
import java.math.RoundingMode;
import java.util.Arrays;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * One form of a term in one segment, as a scan reads it: {@linkplain PostingWindow window} by
 * window. The windows of a word start with Lucene's block maxima, and are kept for later queries
 * for as long as the segment lives and the cache has room.
 */
final class PostingWindows {
  private record Key(Object segment, BytesRef term) {}

  /** The heap that a decoded posting takes, and that a window takes beside its postings. */
  private static final int POSTING_BYTES = Long.BYTES + 1;

  private static final int WINDOW_BYTES = 160;

  interface Opener {
    FormCursor open() throws IOException;
  }

  private final Segment segment;
  private final Opener opener;

  /** Queries share them. Those that race decode a window twice. */
  private final PostingWindow[] windows;

  private PostingWindow.@Nullable Decoder decoder;
  private int lastDecoded;

  PostingWindows(Segment segment, Opener opener, PostingWindow[] windows) {
    this.segment = segment;
    this.opener = opener;
    this.windows = windows;
  }

  static int count(Segment segment) {
    return IntMath.divide(segment.recordsEnd(), PostingWindow.SIZE, RoundingMode.CEILING);
  }

  /** Decodes all that a cursor has, and keeps nothing. */
  static PostingWindows of(Segment segment, FormCursor form) throws IOException {
    var decoder = new PostingWindow.Decoder(segment, form);
    PostingWindow[] windows = new PostingWindow[count(segment)];
    for (int i = 0; i < windows.length; i++) {
      windows[i] =
          form.advance(i * PostingWindow.SIZE) / PostingWindow.SIZE == i
              ? decoder.decode(i)
              : PostingWindow.EMPTY;
    }
    return new PostingWindows(segment, () -> form, windows);
  }

  /** Returns the windows of a word if they are in the cache. */
  static PostingWindow @Nullable [] kept(ReadContext reading, Segment segment, BytesRef term) {
    Object core = segment.identity();
    return reading.view().memo().peek(new Key(core, term), core, PostingWindow[].class);
  }

  /** Returns the windows of a word that so many documents have, and keeps them in the cache. */
  static PostingWindow[] keep(ReadContext reading, Segment segment, BytesRef term, int documents) {
    Object core = segment.identity();
    return reading
        .view()
        .memo()
        .get(
            new Key(core, term),
            core,
            PostingWindow[].class,
            () -> undecoded(reading, segment, term),
            windows ->
                (long) POSTING_BYTES * documents
                    + (long) WINDOW_BYTES
                        * Arrays.stream(windows).filter(window -> !window.isDecoded()).count()
                    + 4L * windows.length);
  }

  PostingWindow peek(int window) {
    return windows[window];
  }

  PostingWindow decoded(int window) throws IOException {
    PostingWindow known = windows[window];
    if (!known.isDecoded()) {
      decoder =
          decoder == null || window < lastDecoded
              ? new PostingWindow.Decoder(segment, opener.open())
              : decoder;
      lastDecoded = window;
      known = decoder.decode(window);
      windows[window] = known;
    }
    return known;
  }

  private static PostingWindow[] undecoded(ReadContext reading, Segment segment, BytesRef term) {
    try {
      BlockMaxima ofText = new BlockMaxima(segment, Fields.TEXT, term);
      BlockMaxima ofNames = new BlockMaxima(segment, Fields.NAME, term);
      PostingWindow[] windows = new PostingWindow[count(segment)];
      for (int i = 0; i < windows.length; i++) {
        reading.tick();
        int from = i * PostingWindow.SIZE;
        int to = Math.min(segment.recordsEnd(), from + PostingWindow.SIZE);
        windows[i] =
            ofText.isEmptyBefore(to)
                ? PostingWindow.EMPTY
                : new PostingWindow(
                    ofText.between(from, to), ofNames.between(from, to), new long[0]);
      }
      return windows;
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
  }
}
