package io.cairn.internal.facts;

import com.google.common.collect.Iterables;
import com.google.common.collect.Iterators;
import io.cairn.internal.index.format.Cardinalities;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.Neighbours;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.rdf.term.TermCodec;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Looks up asserted statements by any of the sixteen patterns of a quad, each with its graph. Only
 * the pattern that fixes nothing reads everything.
 */
public final class Quads {
  private static final int ANY = -2;

  /** A statement that has not been decoded. Its object is the literal, if there is one. */
  public record Found(
      int graph, int subject, int relation, int object, @Nullable Literal literal) {}

  private final ReadContext reading;
  private final AssertedFacts facts;
  private final int subject;
  private final int relation;
  private final int object;
  private final @Nullable Node literal;

  /** Makes a lookup, in which {@link Node#ANY} matches any term. */
  public Quads(ReadContext reading, Scope scope, Node subject, Node relation, Node object) {
    this.reading = reading;
    this.facts = new AssertedFacts(reading, scope);
    this.subject = numberOf(subject);
    this.relation = numberOf(relation);
    this.literal = object.isLiteral() ? object : null;
    this.object = literal != null ? ANY : numberOf(object);
  }

  /** Makes a lookup whose graph is named as {@link Scope#of(Node, Dictionary)} has it. */
  public static Quads matching(
      IndexView view, Node graph, Node subject, Node relation, Node object) {
    ReadContext reading = new ReadContext(view, StorageErrors::checkInterrupt);
    return new Quads(reading, Scope.of(graph, reading.dictionary()), subject, relation, object);
  }

  /** Makes a lookup of the statements with an individual as subject or, if not, as object. */
  public static Quads around(ReadContext reading, Scope scope, int individual, boolean asSubject) {
    Node node = reading.dictionary().node(individual);
    return new Quads(
        reading, scope, asSubject ? node : Node.ANY, Node.ANY, asSubject ? Node.ANY : node);
  }

  private int numberOf(Node term) {
    return term.isConcrete() ? reading.dictionary().number(term) : ANY;
  }

  public Iterator<Quad> decoded() {
    Dictionary dictionary = reading.dictionary();
    Dictionary subjects = new Dictionary(reading.view());
    Dictionary relations = new Dictionary(reading.view());
    return Iterators.transform(
        found(),
        found ->
            Quad.create(
                found.graph == Keys.DEFAULT_GRAPH
                    ? Quad.defaultGraphIRI
                    : dictionary.node(found.graph),
                subjects.node(found.subject),
                relations.node(found.relation),
                found.literal != null ? found.literal.node() : dictionary.node(found.object)));
  }

  /** Counts exactly, from the stored counts where there is one for the pattern. */
  public long count() {
    if (subject == ANY && object == ANY && literal == null && relation == ANY) {
      return facts.size();
    }
    if (facts.isTotal() && literal == null && subject == ANY) {
      if (object == ANY) {
        return reading.view().relation(relation).statements();
      }
      return relations(facts::relationsTo, object).stream()
          .mapToLong(r -> degree(Keys.objects(r), object))
          .sum();
    }
    long count = 0;
    for (Iterator<Found> each = found(); each.hasNext(); each.next()) {
      count++;
    }
    return count;
  }

  private int degree(int list, int member) {
    return reading.view().list(list).cursor().degree(member);
  }

  public Iterator<Found> found() {
    if (subject == Keys.ABSENT
        || relation == Keys.ABSENT
        || object == Keys.ABSENT
        || facts.size() == 0) {
      return Collections.emptyIterator();
    }
    return Iterators.filter(
        candidates().iterator(),
        found -> {
          reading.tick();
          return facts.scope().includes(found.graph);
        });
  }

  private Iterable<Found> candidates() {
    if (subject != ANY) {
      return ofSubject(subject);
    }
    if (literal != null) {
      Node wanted = literal;
      return each(
          relations(unused -> facts.relationsTo(wanted), 0),
          r -> each(facts.attribute(r).subjects(wanted).all(), s -> literals(s, r)));
    }
    if (object != ANY) {
      return each(relations(facts::relationsTo, object), this::intoObject);
    }
    if (relation == ANY) {
      return each(facts.subjectsInScope(), this::ofSubject);
    }
    return each(
        RoaringBitmap.or(
            facts.relation(relation).sources().all(), facts.attribute(relation).subjects().all()),
        this::ofSubject);
  }

  private RoaringBitmap relations(IntFunction<RoaringBitmap> ifAny, int individual) {
    return relation == ANY ? ifAny.apply(individual) : RoaringBitmap.bitmapOf(relation);
  }

  private Iterable<Found> intoObject(int r) {
    if (facts.isSmallerThan(() -> degree(Keys.objects(r), object))) {
      return each(facts.subjectsInScope(), s -> edges(s, r));
    }
    Neighbours subjects = reading.view().list(Keys.objects(r)).cursor().neighbours(object);
    return listOf(
        0, subjects.size(), i -> new Found(subjects.graph(i), subjects.get(i), r, object, null));
  }

  private Iterable<Found> ofSubject(int s) {
    List<Iterable<Found>> parts = new ArrayList<>();
    if (relation != ANY) {
      Cardinalities cardinalities = reading.view().relation(relation);
      parts.add(literal == null && cardinalities.edges() > 0 ? edges(s, relation) : List.of());
      parts.add(object == ANY && cardinalities.literals() > 0 ? literals(s, relation) : List.of());
      return Iterables.concat(parts);
    }
    for (int list : reading.records().record(s).lists()) {
      if (literal == null && !Keys.holdsObjects(list)) {
        parts.add(edges(s, Keys.relationOf(list)));
      }
    }
    if (literal != null) {
      parts.add(each(facts.relationsTo(literal), r -> literals(s, r)));
    } else if (object == ANY) {
      parts.add(literals(s, Keys.ABSENT));
    }
    return Iterables.concat(parts);
  }

  private Iterable<Found> edges(int s, int r) {
    Neighbours objects = reading.view().list(Keys.subjects(r)).cursor().neighbours(s);
    int from = object == ANY ? 0 : objects.advance(0, object);
    int to = object == ANY ? objects.size() : objects.advance(from, object + 1);
    return listOf(from, to, i -> new Found(objects.graph(i), s, r, objects.get(i), null));
  }

  private Iterable<Found> literals(int s, int r) {
    Iterable<Literal> literals =
        literal == null
            ? reading.records().literals(s, r)
            : reading
                .records()
                .matching(s, new Literal(r, Keys.DEFAULT_GRAPH, TermCodec.encode(literal)));
    return Iterables.transform(
        literals, held -> new Found(held.graph(), s, held.relation(), Keys.ABSENT, held));
  }

  private static Iterable<Found> each(RoaringBitmap numbers, IntFunction<Iterable<Found>> part) {
    return Iterables.concat(Iterables.transform(numbers, part::apply));
  }

  private static List<Found> listOf(int from, int to, IntFunction<Found> element) {
    return new AbstractList<>() {
      @Override
      public Found get(int index) {
        return element.apply(from + index);
      }

      @Override
      public int size() {
        return to - from;
      }
    };
  }
}
