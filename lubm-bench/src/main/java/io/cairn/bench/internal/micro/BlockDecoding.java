package io.cairn.bench.internal.micro;

import io.cairn.Cairn;
import io.cairn.internal.index.format.Block;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Positions;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Decodes a full block: its members alone, and with their position lists. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
public class BlockDecoding {
  @Param({"1", "8"})
  public int degree;

  private byte[] encoded = new byte[0];

  @Setup
  public void encode() {
    var random = new Random(0);
    int size = Cairn.DEFAULT_BLOCK_SIZE;
    int[] members = IntStream.rangeClosed(1, size).map(i -> 3 * i + random.nextInt(3)).toArray();
    int[] starts = IntStream.rangeClosed(0, size).map(i -> i * degree).toArray();
    long[] positions = new long[size * degree];
    for (int i = 0, address = 0; i < positions.length; i++) {
      address = (i % degree == 0 ? 0 : address) + 1 + random.nextInt(1000);
      positions[i] = Positions.of(address, Keys.DEFAULT_GRAPH);
    }
    encoded = Block.encode(members, starts, positions);
  }

  @Benchmark
  public int[] members() {
    return new Block(encoded).members();
  }

  @Benchmark
  public long[] positions() {
    return new Block(encoded).positions();
  }
}
