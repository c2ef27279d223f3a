package io.cairn.internal.index.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.internal.index.format.Fields;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.Terms;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.util.BytesRef;
import org.junit.jupiter.api.Test;

class GapSeekerTest {
  @Test
  void findsWhatASetHoldsInAnyOrder() throws IOException {
    Random random = new Random(1);
    for (int round = 0; round < 60; round++) {
      Set<String> held = new HashSet<>(words(random, random.nextInt(1 << (round % 10))));
      List<String> asked = words(random, 500);
      try (DirectoryReader reader = segmentOf(held)) {
        var seeker =
            new GapSeeker(Terms.getTerms(reader.leaves().get(0).reader(), Fields.TERM).iterator());
        for (String word : Stream.concat(asked.stream().sorted(), asked.stream()).toList()) {
          boolean found = seeker.seekExact(new BytesRef(word));
          assertThat(found).as("'%s' in round %d", word, round).isEqualTo(held.contains(word));
          if (found) {
            assertThat(seeker.term().utf8ToString()).isEqualTo(word);
          }
        }
      }
    }
  }

  /** Words of few letters, so that many are equal or prefixes of each other. One may be empty. */
  private static List<String> words(Random random, int count) {
    return Stream.generate(() -> Integer.toString(random.nextInt(1 << random.nextInt(11)), 3))
        .map(digits -> digits.substring(1))
        .limit(count)
        .toList();
  }

  private static DirectoryReader segmentOf(Set<String> terms) throws IOException {
    var directory = new ByteBuffersDirectory();
    try (var writer = new IndexWriter(directory, new IndexWriterConfig())) {
      writer.addDocument(
          terms.stream().map(term -> new StringField(Fields.TERM, term, Field.Store.NO)).toList());
    }
    return DirectoryReader.open(directory);
  }
}
