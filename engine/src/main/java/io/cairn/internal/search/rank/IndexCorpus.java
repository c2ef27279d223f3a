package io.cairn.internal.search.rank;

import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.Scope;
import io.cairn.internal.facts.text.LabelNodes;
import io.cairn.internal.facts.text.LiveFrequency;
import io.cairn.internal.facts.text.TermExpander;
import io.cairn.internal.facts.text.TermSelector;
import io.cairn.internal.facts.text.TextQuery;
import io.cairn.internal.facts.text.VocabularyNames;
import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.query.eval.TreeEvaluator;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** The figures of one index. */
public final class IndexCorpus implements Corpus {
  private record ClassesCalled(String word) {}

  private final TreeEvaluator evaluator;
  private final ReadContext reading;
  private final LiveFrequency inText;

  public IndexCorpus(TreeEvaluator evaluator) {
    this.evaluator = evaluator;
    this.reading = evaluator.facts().reading();
    this.inText = new LiveFrequency(reading, Fields.TEXT);
  }

  @Override
  public Totals totals() {
    return Totals.of(reading.view().manifest());
  }

  @Override
  public long frequency(BytesRef term) {
    return inText.of(term);
  }

  @Override
  public RoaringBitmap bearers(String word) {
    RoaringBitmap named = fewBearers(reading, word);
    return named == null
        ? new RoaringBitmap()
        : new LabelNodes(reading, Scope.ALL).withOwners(Extent.of(named)).all();
  }

  /** Returns those with a word in a name, or null if they are too many. */
  public static @Nullable RoaringBitmap fewBearers(ReadContext reading, String word) {
    RoaringBitmap bearers = new RoaringBitmap();
    for (BytesRef term : new TermExpander(reading).forms(word)) {
      long count = new LiveFrequency(reading, Fields.NAME).of(term);
      if (count > MOST_BEARERS) {
        return null;
      } else if (count > 0) {
        bearers.or(reading.postings().individuals(Fields.NAME, term));
      }
    }
    return bearers.getCardinality() > MOST_BEARERS ? null : bearers;
  }

  @Override
  public RoaringBitmap classes(String word) {
    IndexView view = reading.view();
    RoaringBitmap called =
        view.memo()
            .get(
                new ClassesCalled(word),
                view.version(),
                RoaringBitmap.class,
                () ->
                    new VocabularyNames(reading)
                        .find(
                            Keys.Kind.CONCEPT, new TermSelector.Called(TextQuery.Phrase.of(word))),
                RoaringBitmap::getLongSizeInBytes);
    return called.getCardinality() > MOST_CLASSES ? new RoaringBitmap() : called;
  }

  @Override
  public long members(String word) {
    return GraphEvidence.members(evaluator, classes(word)).getLongCardinality();
  }
}
