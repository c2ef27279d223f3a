package io.cairn.internal.query.operator;

import io.cairn.internal.facts.Attribute;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.Relation;
import io.cairn.internal.facts.Terms;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.store.Neighbours;
import io.cairn.internal.query.batch.Batch;
import io.cairn.internal.rdf.value.IdList;
import io.cairn.internal.rdf.value.Ids;
import java.util.Arrays;
import java.util.BitSet;
import org.roaringbitmap.RoaringBitmap;

/**
 * Matches any triple pattern, whichever of its places are bound: one with a variable predicate, a
 * given literal, or a variable that occurs twice. It loops over relations, then over subjects, then
 * over objects. A subject or predicate that is bound must be an individual.
 */
public final class Match extends NestedLoop {
  private static final int[] NO_RELATIONS = {};

  private final Facts facts;
  private final Terms terms;
  private final TriplePattern pattern;
  private final boolean takesLiterals;

  /** The column of each place that this step binds and must fill, or else -1. */
  private final int subjectColumn;

  private final int predicateColumn;
  private final int objectColumn;

  private long givenSubject;
  private long givenObject;
  private int[] relations = NO_RELATIONS;
  private int nextRelation;
  private int predicate = Keys.ABSENT;
  private Relation relation;
  private Attribute attribute;
  private Neighbours subjects = Neighbours.NONE;
  private int nextSubject;
  private boolean foundByObject;

  /**
   * Makes a step that binds {@code slots}, which are the pattern's unbound ones in ascending order.
   */
  public Match(
      Facts facts,
      Terms terms,
      TriplePattern pattern,
      int[] slots,
      boolean takesLiterals,
      BitSet kept) {
    super(facts.reading(), slots, kept);
    this.facts = facts;
    this.terms = terms;
    this.pattern = pattern;
    this.takesLiterals = takesLiterals;
    this.relation = facts.relation(predicate);
    this.attribute = facts.attribute(predicate);
    Place subject = pattern.subject();
    Place verb = pattern.predicate();
    Place object = pattern.object();
    this.predicateColumn = verb.isVariable() && kept.get(verb.slot()) ? columnOf(verb, slots) : -1;
    this.subjectColumn =
        subject.isVariable() && kept.get(subject.slot()) && !subject.isSameVariable(verb)
            ? columnOf(subject, slots)
            : -1;
    this.objectColumn =
        object.isSameVariable(subject) || object.isSameVariable(verb)
            ? -1
            : columnOf(object, slots);
  }

  private static int columnOf(Place place, int[] slots) {
    return Math.max(-1, Arrays.binarySearch(slots, place.slot()));
  }

  @Override
  void open(Batch input, int row) {
    givenSubject = pattern.subject().value(input, row);
    givenObject = pattern.object().value(input, row);
    long given = pattern.predicate().value(input, row);
    relations = given != Ids.UNBOUND ? new int[] {(int) given} : relations().toArray();
    nextRelation = 0;
    subjects = Neighbours.NONE;
  }

  private RoaringBitmap relations() {
    if (givenSubject != Ids.UNBOUND) {
      return facts.relationsFrom((int) givenSubject);
    }
    if (givenObject == Ids.UNBOUND) {
      return facts.relations();
    }
    if (Ids.isIndividual(givenObject)) {
      return facts.relationsTo((int) givenObject);
    }
    return terms.isLiteral(givenObject)
        ? facts.relationsTo(terms.node(givenObject))
        : new RoaringBitmap();
  }

  @Override
  boolean extend(int row, Extensions out) {
    if (nextSubject < subjects.size()) {
      int subject = subjects.get(nextSubject++);
      int count = matches(subject, out);
      repeat(subject, count, subjectColumn, out);
      repeat(predicate, count, predicateColumn, out);
      out.add(row, count);
    } else if (nextRelation < relations.length) {
      startRelation(relations[nextRelation++]);
    }
    return nextSubject < subjects.size() || nextRelation < relations.length;
  }

  private static void repeat(int id, int count, int column, Extensions out) {
    for (int i = 0; column >= 0 && i < count; i++) {
      out.column(column).add(id);
    }
  }

  private void startRelation(int next) {
    if (next != predicate) {
      predicate = next;
      relation = facts.relation(next);
      attribute = facts.attribute(next);
    }
    long subject = pattern.subject().isSameVariable(pattern.predicate()) ? next : givenSubject;
    foundByObject = subject == Ids.UNBOUND && givenObject != Ids.UNBOUND;
    subjects = subject != Ids.UNBOUND ? Neighbours.of(new int[] {(int) subject}, 1) : subjects();
    nextSubject = 0;
  }

  private Neighbours subjects() {
    if (givenObject == Ids.UNBOUND) {
      RoaringBitmap sources = relation.possibleSources().all();
      return Neighbours.of(
          takesLiterals ? RoaringBitmap.or(sources, attribute.subjects().all()) : sources);
    }
    if (Ids.isIndividual(givenObject)) {
      return relation.inverse().targets((int) givenObject);
    }
    return terms.isLiteral(givenObject)
        ? Neighbours.of(attribute.subjects(terms.node(givenObject)).all())
        : Neighbours.NONE;
  }

  /** Adds a subject's objects if they are open, and returns how many matches it has. */
  private int matches(int subject, Extensions out) {
    if (objectColumn < 0) {
      long named = pattern.object().isSameVariable(pattern.subject()) ? subject : predicate;
      long object = givenObject != Ids.UNBOUND ? givenObject : named;
      return foundByObject || TriplePattern.holds(facts, terms, subject, predicate, object) ? 1 : 0;
    }
    IdList objects = out.column(objectColumn);
    int before = objects.size();
    if (relation.size() > 0) {
      relation.ids(subject, objects);
    }
    if (takesLiterals && attribute.size() > 0) {
      attribute.ids(subject, terms, objects);
    }
    return objects.size() - before;
  }
}
