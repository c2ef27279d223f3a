package io.cairn.internal.index.check;

import static io.cairn.internal.index.check.Violation.require;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import io.cairn.internal.index.format.IndividualRecord;
import io.cairn.internal.index.format.IndividualRecord.PageRef;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Keys.Kind;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.index.format.Manifest.Counter;
import io.cairn.internal.index.format.NamePage;
import io.cairn.internal.index.store.DocumentAddress;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.RecordReader;
import io.cairn.internal.rdf.term.TermCodec;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/** The individuals: their records, their pages of literals and their names. */
final class IndividualCheck {
  private final CheckContext survey;
  private final IndexView view;
  private final RecordReader records;

  IndividualCheck(CheckContext survey) {
    this.survey = survey;
    this.view = survey.view;
    this.records = new RecordReader(view);
  }

  void run() {
    Findings found = survey.findings("records");
    survey.examineAll(found, 0, Keys.RECORDS_END, place -> checkRecord(Keys.number(place.key())));
    survey.memberships.forEachDifference(
        (number, others) ->
            found.problem(
                "the record of %s%s disagrees with the posting lists"
                    .formatted(survey.name(number), others)));
    survey.examineAll(
        survey.findings("literal pages"), Keys.RECORDS_END, Keys.INDIVIDUALS_END, this::checkOwned);
    survey.examineAll(survey.findings("names"), Kind.NAMES, this::checkNames);
  }

  private void checkRecord(int number) {
    require(survey.isNumber(number), "has a number that was never given out");
    IndividualRecord record = records.record(number);
    int[] lists = record.lists();
    for (int i = 0; i < lists.length; i++) {
      require(i == 0 || lists[i - 1] < lists[i], "has its lists out of order");
      survey.memberships.enter(number, lists[i], -1);
    }
    int[] attributes = record.attributes();
    for (int i = 0; i < attributes.length; i++) {
      require(i == 0 || attributes[i - 1] < attributes[i], "has its lists out of order");
      survey.memberships.enter(number, Keys.values(attributes[i]), -1);
    }
    survey.count(Counter.INDIVIDUALS, record.isDescribed(view.typeRelation()) ? 1 : 0);
    checkBounds(records.unpaged(number));
    checkPages(number, record.pages());
    require(
        survey.dictionary.number(survey.dictionary.term(number)) == number,
        "is not what its term finds");
    require(
        lists.length > 0 || record.hasLiterals() || isVocabulary(number),
        "was not reclaimed, though nothing mentions it");
  }

  private boolean isVocabulary(int number) {
    return view.relation(number).statements() > 0
        || view.graph(number).statements() > 0
        || view.vocabulary().terms().contains(survey.dictionary.node(number));
  }

  private void checkPages(int number, List<PageRef> pages) {
    Iterator<Literal> all = records.literals(number, Keys.ABSENT).iterator();
    Literal previous = null;
    for (PageRef listed : pages) {
      DocumentAddress page = view.find(Keys.literalPage(number, listed.part()));
      require(listed.part() > 0 && page != null, "lacks a page");
      require(
          Arrays.equals(requireNonNull(page).decode(value -> value), listed.encode()),
          "has a page that is not as it is listed");
      List<Literal> literals = Lists.newArrayList(Iterators.limit(all, listed.count()));
      require(
          !literals.isEmpty()
              && literals.size() == listed.count()
              && literals.get(0).compareToPlace(listed.relation(), listed.place()) == 0
              && (previous == null || listed.isAfter(previous)),
          "has pages out of order with its literals");
      previous = literals.get(literals.size() - 1);
      checkBounds(literals);
    }
    require(pages.isEmpty() || !all.hasNext(), "has literals beyond its last page");
  }

  private static void checkBounds(List<Literal> literals) {
    long bytes = 0;
    for (int i = 0; i < literals.size(); i++) {
      Literal literal = literals.get(i);
      bytes += literal.length();
      // A page may outgrow its bounds only by literals that it cannot be cut between.
      require(
          i == 0
              || (i < IndividualRecord.MAX_LITERALS && bytes <= IndividualRecord.MAX_BYTES)
              || literals.get(i - 1).compareToPlace(literal.relation(), literal.place()) == 0,
          "has more literals in one document than it may");
    }
  }

  private void checkOwned(DocumentAddress page) {
    int number = Keys.number(page.key());
    require(
        records.record(number).pages().stream()
            .anyMatch(listed -> Keys.literalPage(number, listed.part()) == page.key()),
        "is not listed in the record");
  }

  private void checkNames(DocumentAddress page) {
    byte[][] terms = page.decode(NamePage::decode);
    require(Arrays.stream(terms).anyMatch(term -> term.length > 0), "is empty");
    for (int slot = 0; slot < terms.length; slot++) {
      int number = (Keys.number(page.key()) << NamePage.BITS) + slot;
      if (terms[slot].length > 0) {
        require(!TermCodec.decode(terms[slot]).isLiteral(), "has a literal");
        if (view.find(Keys.record(number)) == null) {
          throw new Violation("has " + survey.name(number) + ", which has no record");
        }
      }
    }
  }
}
