package io.cairn.spark.internal.query;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterators;
import io.cairn.internal.facts.text.CorpusStatistics;
import io.cairn.internal.facts.text.TextConcept;
import io.cairn.internal.index.format.Fields;
import io.cairn.spark.internal.flow.DuplicateCounts;
import io.cairn.spark.internal.flow.Key;
import io.cairn.spark.internal.flow.Shard;
import io.cairn.spark.internal.flow.Shards;
import io.cairn.spark.internal.storage.ClusterManifest;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.lucene.util.BytesRef;
import org.apache.spark.api.java.JavaRDD;

/**
 * The statistics that a single index of all shards would score by.
 *
 * @param frequencies for each term whose weight a query needs, how many individuals have it
 */
record GlobalStatistics(
    long individuals, long textWords, long nameWords, Map<Key, Long> frequencies)
    implements Serializable {
  static GlobalStatistics of(Request request, List<TextConcept> texts) {
    ClusterView.Survey sums = request.committed.survey(request.jobs);
    ClusterManifest.Surplus surplus = request.committed.surplus(request.jobs);
    // The weight of a part that stands alone cancels out.
    List<TextConcept> weighed =
        texts.stream().filter(text -> text.query().wanted().size() > 1).toList();
    return new GlobalStatistics(
        sums.individuals() - surplus.individuals(),
        sums.textWords() - surplus.words(),
        sums.nameWords() - surplus.words(),
        weighed.isEmpty() ? Map.of() : request.jobs.run(() -> count(request.shards(), weighed)));
  }

  private static Map<Key, Long> count(Shards shards, List<TextConcept> texts) {
    Map<Key, Long> sums = new HashMap<>();
    shards
        .each(shard -> List.of(local(shard, texts)).iterator())
        .collect()
        .forEach(own -> own.forEach((term, count) -> sums.merge(term, count, Long::sum)));
    List<Key> terms = List.copyOf(sums.keySet());
    JavaRDD<byte[][]> abroad =
        shards.each(
            shard ->
                Iterators.concat(
                    Iterators.transform(
                        terms.iterator(),
                        term ->
                            DuplicateCounts.abroad(
                                shard,
                                term.bytes(),
                                shard
                                    .reading()
                                    .postings()
                                    .individuals(Fields.TEXT, new BytesRef(term.bytes()))))));
    DuplicateCounts.surplus(shards, abroad)
        .forEach((term, surplus) -> sums.merge(term, -surplus.individuals(), Long::sum));
    return sums;
  }

  /** Has the engine's scorer ask for the frequencies that it needs, and notes them. */
  private static Map<Key, Long> local(Shard shard, List<TextConcept> texts) {
    Map<Key, Long> asked = new HashMap<>();
    CorpusStatistics own = CorpusStatistics.of(shard.reading());
    CorpusStatistics noting =
        new CorpusStatistics(
            0,
            0,
            0,
            term ->
                asked.computeIfAbsent(keyOf(term), unused -> own.frequency().applyAsLong(term)));
    texts.forEach(text -> shard.trees().keywords(text).scorer(noting));
    return asked;
  }

  private static Key keyOf(BytesRef term) {
    return new Key(BytesRef.deepCopyOf(term).bytes);
  }

  CorpusStatistics corpus() {
    return new CorpusStatistics(
        individuals, textWords, nameWords, term -> requireNonNull(frequencies.get(keyOf(term))));
  }
}
