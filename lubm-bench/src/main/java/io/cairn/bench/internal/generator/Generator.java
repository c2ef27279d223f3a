package io.cairn.bench.internal.generator;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * Writes universities as N-Triples, a department at a time.
 *
 * <p>A university depends on nothing but the seed and its own number, so a later range is a delta
 * for an earlier one. Two universities have no statement in common, except that each gives the type
 * of the universities that its people have degrees from.
 *
 * @param text if not null, gives every named individual an {@code rdfs:comment}, and leaves the
 *     other statements as they are
 */
public record Generator(long seed, @Nullable ZipfText text) {
  private static final Range DEPARTMENTS = new Range(15, 25);

  public Generator(long seed) {
    this(seed, null);
  }

  /**
   * Writes the universities numbered from {@code from} up to, but not including, {@code to}.
   *
   * @return the number of statements written
   */
  public long write(int from, int to, OutputStream out) throws IOException {
    checkArgument(from >= 0 && from <= to, "%s to %s is not a range of universities", from, to);
    long statements = 0;
    for (int university = from; university < to; university++) {
      Random random = random(university, 0);
      var lines = new Lines(text, random(university, 1));
      lines.name(lines.university(university), "University" + university);
      int departments = DEPARTMENTS.draw(random);
      for (int department = 0; department < departments; department++) {
        new Department(university, department, random, lines).write();
        statements += lines.drainTo(out);
      }
    }
    return statements;
  }

  /** {@link Random} is the one generator whose sequence every JDK must reproduce. */
  private Random random(int university, int stream) {
    Hasher hasher = Hashing.murmur3_128().newHasher();
    return new Random(hasher.putLong(seed).putInt(university).putInt(stream).hash().asLong());
  }
}
