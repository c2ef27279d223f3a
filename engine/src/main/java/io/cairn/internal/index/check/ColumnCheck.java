package io.cairn.internal.index.check;

import static io.cairn.internal.index.check.Violation.require;

import io.cairn.internal.index.format.Literal;
import io.cairn.internal.index.format.ValueColumn;
import io.cairn.internal.index.format.ValueDictionary;
import io.cairn.internal.rdf.term.TermCodec;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.lucene.util.BytesRef;

/** The columns of values, in the blocks of attributes and in the pages of their hubs. */
final class ColumnCheck {
  private final CheckContext survey;
  private final Findings values;

  ColumnCheck(CheckContext survey) {
    this.survey = survey;
    this.values = survey.findings("values");
  }

  /** Checks that a column has so many positions, and that its dictionary has no term to spare. */
  static void checkColumn(ValueColumn column, int positions) {
    require(column.size() == positions, "has more or fewer values than positions");
    ValueDictionary dictionary = column.dictionary();
    Set<BytesRef> terms = new HashSet<>();
    for (int entry = 0; entry < dictionary.size(); entry++) {
      require(terms.add(dictionary.term(entry)), "has a term twice in its dictionary");
    }
  }

  /** Checks and counts the values in [from, to), which are of one subject, and returns them. */
  List<Literal> checkValues(int relation, ValueColumn column, int from, int to) {
    List<Literal> literals = new ArrayList<>();
    for (int i = from; i < to; i++) {
      Literal literal = column.literal(relation, i, 0);
      require(TermCodec.isLiteral(literal.term()[0]), "has a value that is not a literal");
      Literal afresh = new Literal(relation, literal.graph(), literal.term());
      require(
          afresh.hash() == literal.hash() && afresh.hasTermOf(literal),
          "has a value that is not stored as it should be");
      require(
          i == from || literals.get(i - from - 1).compareTo(literal) < 0,
          "has values out of order");
      literals.add(literal);
      survey.relation(relation).literals++;
      survey.statement(literal.graph(), true);
      values.count();
    }
    return literals;
  }
}
