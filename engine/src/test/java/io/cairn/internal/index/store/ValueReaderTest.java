package io.cairn.internal.index.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.segment.SegmentBuffer;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Random;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.junit.jupiter.api.Test;

class ValueReaderTest {
  private static final int LIMIT = Fields.SMALL_VALUE_BYTES;

  @Test
  void readsValuesOfEverySizeInAnyOrderAfterAMerge() throws IOException {
    Random random = new Random(1);
    int[] lengths = {0, 1, LIMIT, LIMIT + 1, Fields.LARGE_VALUE_BYTES, 100_000};
    byte[][] written = new byte[200][];
    for (int doc = 0; doc < written.length; doc++) {
      // The first segment has no large value.
      written[doc] = new byte[lengths[random.nextInt(doc < 50 ? 3 : lengths.length)]];
      random.nextBytes(written[doc]);
    }
    try (DirectoryReader reader = merged(List.of(written))) {
      ValueReader values = new ValueReader(reader.leaves().get(0).reader());
      for (int doc : random.ints(1000, 0, written.length).toArray()) {
        assertThat(values.read(doc)).isEqualTo(written[doc]);
      }
    }
  }

  @Test
  void aLargeValueCostsTheReadersOfOthersNoMemory() throws IOException {
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    try (DirectoryReader reader =
        merged(List.of(new byte[] {7}, new byte[8 << 20], new byte[LIMIT + 1]))) {
      LeafReader segment = reader.leaves().get(0).reader();
      assertThat(new ValueReader(segment).read(0)).containsExactly(7);
      assertThat(new ValueReader(segment).read(2)).hasSize(LIMIT + 1);
      long before = threads.getCurrentThreadAllocatedBytes();
      new ValueReader(segment).read(0);
      new ValueReader(segment).read(2);
      assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(100_000);
    }
  }

  private static DirectoryReader merged(List<byte[]> values) throws IOException {
    var directory = new ByteBuffersDirectory();
    var config = new IndexWriterConfig().setIndexSort(SegmentBuffer.BY_KEY);
    try (var writer = new IndexWriter(directory, config)) {
      var buffer = new SegmentBuffer();
      for (int key = 0; key < values.size(); key++) {
        buffer.endDocument(key, values.get(key));
        if (key % 50 == 49) {
          buffer.flushTo(writer);
        }
      }
      buffer.flushTo(writer);
      writer.forceMerge(1);
    }
    return DirectoryReader.open(directory);
  }
}
