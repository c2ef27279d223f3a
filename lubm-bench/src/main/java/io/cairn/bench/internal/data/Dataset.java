package io.cairn.bench.internal.data;

import java.io.Serializable;
import java.nio.file.Path;

/**
 * One file of N-Triples, which every engine loads.
 *
 * @param key the start of the names of all that is kept for it; other data has another
 * @param universities how many it has, numbered from 0; none if it is not LUBM
 */
public record Dataset(String key, String title, Path file, int universities)
    implements Serializable {
  public boolean isLubm() {
    return universities > 0;
  }
}
