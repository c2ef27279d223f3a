package io.cairn.internal.facts.text;

import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.index.format.Manifest;
import io.cairn.internal.index.format.Manifest.Counter;
import java.util.function.ToLongFunction;
import org.apache.lucene.util.BytesRef;

/**
 * What a score needs to know of the whole collection. Each figure counts live individuals exactly,
 * so it does not depend on the history of an index, and those of several shards add up.
 *
 * @param frequency gives how many individuals have a term in their text
 */
public record CorpusStatistics(
    long individuals, long textWords, long nameWords, ToLongFunction<BytesRef> frequency) {

  /** Returns the figures of one index. */
  public static CorpusStatistics of(ReadContext reading) {
    Manifest manifest = reading.view().manifest();
    return new CorpusStatistics(
        manifest.get(Counter.INDIVIDUALS),
        manifest.get(Counter.TEXT_WORDS),
        manifest.get(Counter.NAME_WORDS),
        new LiveFrequency(reading)::of);
  }

  /** Returns the weight of a term that so many individuals have. */
  public double idf(long having) {
    return Math.log(1 + (Math.max(0, individuals - having) + 0.5) / (having + 0.5));
  }
}
