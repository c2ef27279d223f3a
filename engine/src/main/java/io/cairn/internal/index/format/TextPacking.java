package io.cairn.internal.index.format;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;
import org.apache.lucene.store.ByteArrayDataInput;
import org.apache.lucene.store.ByteArrayDataOutput;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.compress.LZ4;

/** Compresses bytes as raw DEFLATE streams or LZ4 blocks, which do not say how long they were. */
final class TextPacking {
  // Each holds native memory that costs more to set up than a paragraph does to compress.
  private static final ThreadLocal<Deflater> DEFLATERS =
      ThreadLocal.withInitial(() -> new Deflater(Deflater.BEST_SPEED, /* nowrap= */ true));
  private static final ThreadLocal<Inflater> INFLATERS =
      ThreadLocal.withInitial(() -> new Inflater(/* nowrap= */ true));

  private TextPacking() {}

  static BytesRef deflate(byte[] bytes, int start, int length) {
    Deflater deflater = DEFLATERS.get();
    try {
      deflater.setInput(bytes, start, length);
      deflater.finish();
      byte[] packed = new byte[64 + length / 4 * 3];
      int size = 0;
      while (!deflater.finished()) {
        packed = ArrayUtil.grow(packed, size + 1);
        size += deflater.deflate(packed, size, packed.length - size);
      }
      return new BytesRef(packed, 0, size);
    } finally {
      deflater.reset();
    }
  }

  /** Fills {@code into} from {@code start} to its end. */
  static void inflate(BytesRef packed, byte[] into, int start) {
    Inflater inflater = INFLATERS.get();
    try {
      inflater.setInput(packed.bytes, packed.offset, packed.length);
      if (inflater.inflate(into, start, into.length - start) != into.length - start) {
        throw new IllegalArgumentException("its compressed text ends early");
      }
    } catch (DataFormatException e) {
      throw new IllegalArgumentException("its compressed text is malformed", e);
    } finally {
      inflater.reset();
    }
  }

  static BytesRef toLz4(byte[] bytes, int length) {
    byte[] packed = new byte[16 + length + length / 255];
    ByteArrayDataOutput out = new ByteArrayDataOutput(packed);
    try {
      LZ4.compress(bytes, 0, length, out, new LZ4.FastCompressionHashTable());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new BytesRef(packed, 0, out.getPosition());
  }

  static void fromLz4(BytesRef packed, byte[] into) {
    try {
      LZ4.decompress(
          new ByteArrayDataInput(packed.bytes, packed.offset, packed.length), into.length, into, 0);
    } catch (IOException e) {
      throw new IllegalArgumentException("its compressed text is malformed", e);
    }
  }
}
