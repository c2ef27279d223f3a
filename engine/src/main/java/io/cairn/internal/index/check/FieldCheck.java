package io.cairn.internal.index.check;

import static io.cairn.internal.index.check.ExpectedFields.NO_POSITION;
import static io.cairn.internal.index.check.Violation.require;
import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import com.google.common.hash.Hashing;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Manifest.Counter;
import io.cairn.internal.index.store.DocumentAddress;
import io.cairn.internal.index.store.Segment;
import io.cairn.internal.index.store.StorageErrors;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.PointValues;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.util.BytesRef;

/** One segment's postings, points and lengths, against what its blocks and records call for. */
final class FieldCheck {
  private final CheckContext survey;
  private final Findings found;
  private final Segment segment;
  private final ExpectedFields expected;

  /** The same entries, once by document and once by field: together they place a difference. */
  private final MultisetChecksum byDocument;

  private final Map<String, Long> byField = new TreeMap<>();
  private int current;

  FieldCheck(CheckContext survey, Findings found, Segment segment) {
    this.survey = survey;
    this.found = found;
    this.segment = segment;
    this.byDocument = new MultisetChecksum(segment.size());
    this.expected =
        new ExpectedFields(
            survey,
            (field, term, position) -> enter(current, field, hash(field, term), position, 1));
  }

  void run() throws IOException {
    for (current = 0; current < segment.size(); current++) {
      if (segment.isLive(current)) {
        DocumentAddress place = new DocumentAddress(segment, current);
        found.examine(() -> survey.document(place.key()), () -> derive(place));
      }
    }
    for (FieldInfo field : segment.reader().getFieldInfos()) {
      readPostings(field.name);
      PointValues points = segment.reader().getPointValues(field.name);
      if (points != null) {
        points.intersect(new AllPoints(field.name));
      }
    }
    byField.values().removeIf(balance -> balance == 0);
    String fields = String.join(" or ", byField.keySet());
    byDocument.forEachDifference(
        (doc, others) ->
            found.problem(
                "%s%s is indexed wrongly in the field %s"
                    .formatted(survey.document(segment.key(doc)), others, fields)));
    for (String language : expected.stemmed()) {
      if (!survey.view.manifest().stemmed().contains(language)) {
        found.problem(
            "the commit does not list the language " + language + ", which some text is in");
      }
    }
  }

  private void derive(DocumentAddress place) {
    expected.derive(place);
    if (place.key() < Keys.RECORDS_END) {
      survey.count(Counter.INDIVIDUALS_WITH_TEXT, Long.signum(expected.textLength()));
      survey.count(Counter.TEXT_WORDS, expected.textLength());
      survey.count(Counter.NAME_WORDS, expected.nameLength());
    }
    require(place.textLength() == expected.textLength(), "has a wrong length of its text");
    require(place.nameLength() == expected.nameLength(), "has a wrong length of its names");
  }

  private void readPostings(String field) throws IOException {
    Terms terms = Terms.getTerms(segment.reader(), field);
    TermsEnum each = terms.iterator();
    PostingsEnum docs = null;
    for (BytesRef term = each.next(); term != null; term = each.next()) {
      StorageErrors.checkInterrupt();
      long hash = hash(field, term);
      docs =
          each.postings(docs, terms.hasPositions() ? PostingsEnum.POSITIONS : PostingsEnum.FREQS);
      for (int doc = docs.nextDoc(); doc != NO_MORE_DOCS; doc = docs.nextDoc()) {
        for (int left = segment.isLive(doc) ? docs.freq() : 0; left > 0; left--) {
          enter(doc, field, hash, terms.hasPositions() ? docs.nextPosition() : NO_POSITION, -1);
        }
      }
    }
  }

  private static long hash(String field, BytesRef term) {
    return MultisetChecksum.hash(
        field.hashCode(),
        Hashing.farmHashFingerprint64().hashBytes(term.bytes, term.offset, term.length).asLong());
  }

  private void enter(int doc, String field, long term, int position, int sign) {
    long fact = MultisetChecksum.hash(term, position);
    byDocument.enter(doc, fact, sign);
    byField.merge(field, sign * MultisetChecksum.hash(fact, doc), Long::sum);
  }

  private final class AllPoints implements PointValues.IntersectVisitor {
    private final String field;

    AllPoints(String field) {
      this.field = field;
    }

    @Override
    public PointValues.Relation compare(byte[] least, byte[] most) {
      return PointValues.Relation.CELL_CROSSES_QUERY;
    }

    @Override
    public void visit(int doc) {
      throw new IllegalStateException("every cell crosses, so every point comes with its value");
    }

    @Override
    public void visit(int doc, byte[] point) {
      if (segment.isLive(doc)) {
        enter(doc, field, hash(field, new BytesRef(point)), NO_POSITION, -1);
      }
    }
  }
}
