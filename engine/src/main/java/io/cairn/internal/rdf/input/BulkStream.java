package io.cairn.internal.rdf.input;

import java.io.IOException;
import java.io.InputStream;

/** A stream that is defined by how it fills an array. */
abstract class BulkStream extends InputStream {
  @Override
  public abstract int read(byte[] into, int start, int length) throws IOException;

  @Override
  public final int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xFF;
  }
}
