package io.cairn.spark.internal.flow;

import io.cairn.internal.rdf.term.TermCodec;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Bytes that Spark can group by. They sort as terms do in an index. */
public final class Key implements Serializable, Comparable<Key> {
  private static final long serialVersionUID = 1L;

  private final byte[] bytes;

  public Key(byte[] bytes) {
    this.bytes = bytes;
  }

  public byte[] bytes() {
    return bytes;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Key key && Arrays.equals(bytes, key.bytes);
  }

  @Override
  public int hashCode() {
    return TermCodec.hash(bytes, 0, bytes.length);
  }

  @Override
  public int compareTo(Key other) {
    return Arrays.compareUnsigned(bytes, other.bytes);
  }
}
