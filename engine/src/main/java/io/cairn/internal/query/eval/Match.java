package io.cairn.internal.query.eval;

import io.cairn.internal.facts.Attribute;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.Relation;
import io.cairn.internal.index.store.Neighbours;
import io.cairn.internal.query.eval.Pattern.Term;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import org.apache.jena.graph.Node;
import org.roaringbitmap.RoaringBitmap;

/**
 * Matches any triple pattern, whichever of its places are bound: one with a variable predicate, an
 * object that may be a literal, or a variable that occurs twice. It loops over relations, then over
 * subjects, then over objects.
 */
final class Match extends Step {
  private static final int[] NO_RELATIONS = {};

  private final Facts facts;
  private final Pattern pattern;
  private final boolean subjectKnown;
  private final boolean predicateKnown;
  private final boolean objectKnown;
  private final boolean takesLiterals;

  private int[] relations = NO_RELATIONS;
  private int nextRelation;
  private int predicate = -1;
  private Relation relation;
  private Attribute attribute;
  private Neighbours subjects = Neighbours.NONE;
  private int nextSubject;
  private Neighbours objects = Neighbours.NONE;
  private int nextObject;
  private Iterator<Node> literals = Collections.emptyIterator();

  Match(Link link, Facts facts, Pattern pattern, BitSet bound, boolean takesLiterals) {
    super(link);
    this.facts = facts;
    this.pattern = pattern;
    this.subjectKnown = isKnown(pattern.subject(), bound);
    this.predicateKnown = isKnown(pattern.predicate(), bound);
    this.objectKnown = isKnown(pattern.object(), bound);
    this.takesLiterals = takesLiterals;
    this.relation = facts.relation(predicate);
    this.attribute = facts.attribute(predicate);
  }

  static boolean isKnown(Term term, BitSet bound) {
    return !term.isVariable() || bound.get(term.slot());
  }

  @Override
  void open() {
    relations = predicateKnown ? new int[] {pattern.predicate().value(row)} : relations().toArray();
    nextRelation = 0;
  }

  private RoaringBitmap relations() {
    if (subjectKnown) {
      return facts.relationsFrom(pattern.subject().value(row));
    }
    if (!objectKnown) {
      return facts.relations();
    }
    int object = pattern.object().value(row);
    return object == Row.LITERAL
        ? facts.relationsTo(pattern.object().literal(row))
        : facts.relationsTo(object);
  }

  @Override
  boolean advance() {
    while (true) {
      reading.tick();
      if (nextObject < objects.size()) {
        row.values[pattern.object().slot()] = objects.get(nextObject++);
        return true;
      } else if (literals.hasNext()) {
        row.setLiteral(pattern.object().slot(), literals.next());
        return true;
      } else if (nextSubject < subjects.size()) {
        if (startSubject(subjects.get(nextSubject++))) {
          return true;
        }
      } else if (nextRelation < relations.length) {
        startRelation(relations[nextRelation++]);
      } else {
        return false;
      }
    }
  }

  private void startRelation(int next) {
    if (next != predicate) {
      predicate = next;
      relation = facts.relation(next);
      attribute = facts.attribute(next);
    }
    if (!predicateKnown) {
      row.values[pattern.predicate().slot()] = next;
    }
    subjects = subjects();
    nextSubject = 0;
  }

  private Neighbours subjects() {
    if (subjectKnown || sharesSlot(pattern.subject(), pattern.predicate())) {
      return Neighbours.of(new int[] {pattern.subject().value(row)}, 1);
    }
    if (!objectKnown) {
      RoaringBitmap sources = relation.possibleSources().all();
      return Neighbours.of(
          takesLiterals ? RoaringBitmap.or(sources, attribute.subjects().all()) : sources);
    }
    int object = pattern.object().value(row);
    return object == Row.LITERAL
        ? Neighbours.of(attribute.subjects(pattern.object().literal(row)).all())
        : relation.inverse().targets(object);
  }

  /** Moves to a subject, and tells whether that alone completes a match. */
  private boolean startSubject(int subject) {
    if (!subjectKnown) {
      row.values[pattern.subject().slot()] = subject;
    }
    if (objectKnown) {
      boolean foundByObject = !subjectKnown && !sharesSlot(pattern.subject(), pattern.predicate());
      return foundByObject || pattern.holds(facts, row);
    }
    if (sharesSlot(pattern.object(), pattern.subject())
        || sharesSlot(pattern.object(), pattern.predicate())) {
      return pattern.holds(facts, row);
    }
    objects = relation.targets(subject);
    nextObject = 0;
    literals = takesLiterals ? attribute.values(subject).iterator() : Collections.emptyIterator();
    return false;
  }

  private static boolean sharesSlot(Term one, Term other) {
    return one.isVariable() && one.slot() == other.slot();
  }
}
