package io.cairn.internal.index.check;

import static io.cairn.internal.index.check.Violation.require;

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
    survey.count(Counter.INDIVIDUALS, record.isDescribed(view.typeRelation()) ? 1 : 0);
    checkLiterals(record.literals());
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
    Literal previous = null;
    for (PageRef listed : pages) {
      require(view.find(Keys.literalPage(number, listed.part())) != null, "lacks a page");
      IndividualRecord page = records.page(number, listed);
      require(listed.part() > 0 && !page.isPaged() && page.lists().length == 0, "has a bad page");
      List<Literal> literals = page.literals();
      require(
          literals.size() == listed.count()
              && literals.get(0).compareToPlace(listed.relation(), listed.hash(), listed.graph())
                  == 0,
          "has a page that is not as it is listed");
      require(previous == null || listed.isAfter(previous), "has pages out of order");
      previous = literals.get(literals.size() - 1);
      checkLiterals(literals);
    }
  }

  private void checkLiterals(List<Literal> literals) {
    long bytes = 0;
    for (int i = 0; i < literals.size(); i++) {
      Literal literal = literals.get(i);
      require(TermCodec.isLiteral(literal.term()[0]), "has a value that is not a literal");
      require(survey.isNumber(literal.relation()), "has a literal of an unknown relation");
      if (i > 0) {
        Literal before = literals.get(i - 1);
        require(before.compareTo(literal) < 0, "has literals out of order");
        // A page may outgrow its bounds only by literals that it cannot be cut between.
        require(
            (i < IndividualRecord.MAX_LITERALS
                    && bytes + literal.term().length <= IndividualRecord.MAX_BYTES)
                || literal.compareToPlace(before.relation(), before.hash(), before.graph()) == 0,
            "has more literals in one document than it may");
      }
      bytes += literal.term().length;
      survey.relation(literal.relation()).literals++;
      survey.statement(literal.graph(), true);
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
