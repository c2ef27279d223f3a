package io.cairn.spark.internal.write;

import com.google.common.hash.Hashing;
import io.cairn.internal.rdf.term.StatementChunk;
import io.cairn.internal.rdf.term.TermCodec;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.stream.IntStream;
import org.apache.lucene.store.ByteArrayDataInput;
import org.apache.lucene.store.ByteBuffersDataOutput;

/**
 * Statements for one shard, with each of their terms once.
 *
 * <pre>
 * ShardBatch = adds:Byte terms:VInt (length:VInt byte^length)^terms (graph+1 subject predicate object)*
 * </pre>
 */
final class ShardBatch {
  private ShardBatch() {}

  static byte[] encode(StatementChunk chunk, boolean adds) {
    var out = new ByteBuffersDataOutput();
    try {
      out.writeByte((byte) (adds ? 1 : 0));
      out.writeVInt(chunk.termCount());
      for (int term = 0; term < chunk.termCount(); term++) {
        out.writeVInt(chunk.length(term));
        out.writeBytes(chunk.bytes(), chunk.start(term), chunk.length(term));
      }
      for (int i = 0; i < chunk.size(); i++) {
        out.writeVInt(chunk.graph(i) + 1);
        out.writeVInt(chunk.subject(i));
        out.writeVInt(chunk.predicate(i));
        out.writeVInt(chunk.object(i));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toArrayCopy();
  }

  static long checksum(byte[] shardBatch) {
    return Hashing.crc32c().hashBytes(shardBatch).padToLong();
  }

  static boolean adds(byte[] shardBatch) {
    return shardBatch[0] == 1;
  }

  static StatementChunk decode(byte[] shardBatch) {
    var in = new ByteArrayDataInput(shardBatch, 1, shardBatch.length - 1);
    StatementChunk chunk = new StatementChunk();
    for (int left = in.readVInt(); left > 0; left--) {
      int length = in.readVInt();
      chunk.term(shardBatch, in.getPosition(), length);
      in.skipBytes(length);
    }
    while (!in.eof()) {
      chunk.add(in.readVInt() - 1, in.readVInt(), in.readVInt(), in.readVInt());
    }
    return chunk;
  }

  /** Returns every term but the literals, each as a row. */
  static Iterator<byte[][]> individuals(byte[] shardBatch) {
    StatementChunk chunk = decode(shardBatch);
    return IntStream.range(0, chunk.termCount())
        .filter(term -> !TermCodec.isLiteral(chunk.bytes()[chunk.start(term)]))
        .mapToObj(
            term ->
                new byte[][] {
                  Arrays.copyOfRange(chunk.bytes(), chunk.start(term), chunk.start(term + 1))
                })
        .iterator();
  }
}
