package io.cairn.internal.index.segment;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.cairn.internal.index.format.Fields;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Random;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.junit.jupiter.api.Test;

class ValuesFormatTest {
  @Test
  void readsValuesOfEverySizeInAnyOrderAfterAMerge() throws IOException {
    Random random = new Random(1);
    int[] lengths = {0, 1, 8, 300, Character.MAX_VALUE, 100_000};
    byte[][] written = new byte[300][];
    for (int doc = 0; doc < written.length; doc++) {
      // The first groups have short distances.
      written[doc] = new byte[lengths[random.nextInt(doc < 140 ? 4 : lengths.length)]];
      random.nextBytes(written[doc]);
    }
    try (DirectoryReader reader = merged(List.of(written))) {
      DocumentValues values = valuesOf(reader);
      for (int doc : random.ints(1000, 0, written.length).toArray()) {
        assertThat(values.read(doc)).isEqualTo(written[doc]);
        if (written[doc].length >= Long.BYTES) {
          int at = random.nextInt(written[doc].length - Long.BYTES + 1);
          assertThat(values.longAt(values.start(doc) + at))
              .isEqualTo(ByteBuffer.wrap(written[doc]).order(ByteOrder.LITTLE_ENDIAN).getLong(at));
        }
      }
    }
  }

  @Test
  void aLargeValueCostsTheReadersOfOthersNoMemory() throws IOException {
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    try (DirectoryReader reader =
        merged(List.of(new byte[] {7}, new byte[8 << 20], new byte[5000]))) {
      assertThat(valuesOf(reader).read(0)).containsExactly(7);
      assertThat(valuesOf(reader).read(2)).hasSize(5000);
      long before = threads.getCurrentThreadAllocatedBytes();
      valuesOf(reader).read(0);
      valuesOf(reader).read(2);
      assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(100_000);
    }
  }

  private static DocumentValues valuesOf(DirectoryReader reader) throws IOException {
    return (DocumentValues) reader.leaves().get(0).reader().getBinaryDocValues(Fields.VALUE);
  }

  private static DirectoryReader merged(List<byte[]> values) throws IOException {
    var directory = new ByteBuffersDirectory();
    var config =
        new IndexWriterConfig().setCodec(ValuesFormat.codec()).setIndexSort(SegmentBuffer.BY_KEY);
    try (var writer = new IndexWriter(directory, config)) {
      var buffer = new SegmentBuffer();
      for (int key = 0; key < values.size(); key++) {
        buffer.endDocument(key, values.get(key));
        if (key % 50 == 49 || key + 1 == values.size()) {
          writer.addIndexes(buffer.drain());
        }
      }
      writer.forceMerge(1);
    }
    return DirectoryReader.open(directory);
  }
}
