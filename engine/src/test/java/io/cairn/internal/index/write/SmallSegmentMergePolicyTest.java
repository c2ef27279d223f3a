package io.cairn.internal.index.write;

import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.internal.index.segment.SegmentBuffer;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.index.SerialMergeScheduler;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.junit.jupiter.api.Test;

class SmallSegmentMergePolicyTest {
  @Test
  void tinyCommitsLeaveALoadAsItIs() throws IOException {
    SegmentBuffer buffer = new SegmentBuffer();
    buffer.field("text", IndexOptions.DOCS_AND_FREQS);
    byte[] large = new byte[5 << 20];
    new Random(1).nextBytes(large);
    try (Directory directory = new ByteBuffersDirectory();
        IndexWriter writer =
            new IndexWriter(
                directory,
                WriterSettings.forIndex().setMergeScheduler(new SerialMergeScheduler()))) {
      List<String> loaded = List.of();
      for (int key = 0; key < 60; key++) {
        buffer.endDocument(key, key < 10 ? large : new byte[10]);
        writer.addIndexes(buffer.drain());
        writer.commit();
        loaded = key < 10 ? segments(directory) : loaded;
      }
      assertThat(loaded).hasSize(10);
      assertThat(segments(directory)).containsAll(loaded).hasSizeLessThan(20);
    }
  }

  private static List<String> segments(Directory directory) throws IOException {
    return SegmentInfos.readLatestCommit(directory).asList().stream()
        .map(segment -> segment.info.name)
        .toList();
  }
}
