package io.cairn.internal.search.explore;

import com.google.common.collect.Sets;
import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.index.ontology.Role;
import io.cairn.internal.index.ontology.Vocabulary;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.query.eval.TreeEvaluator;
import java.util.Comparator;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.roaringbitmap.RoaringBitmap;

/**
 * Picks one of the terms that inference makes equivalent. They always have the same count, and
 * would crowd the others out of a list. The choice depends on the ontology alone, so all shards
 * agree on it: a term that it names comes first, and then the first by IRI.
 */
final class Equivalents {
  private final Predicate<Node> listed;
  private final Facts facts;
  private final Vocabulary vocabulary;

  /** Chooses among the terms that may be listed at all. */
  Equivalents(TreeEvaluator evaluator, Predicate<Node> listed) {
    this.listed = listed;
    this.facts = evaluator.facts();
    this.vocabulary =
        evaluator.evaluation().infers() ? facts.reading().view().vocabulary() : Vocabulary.NONE;
  }

  boolean showsConcept(int number) {
    Node concept = facts.reading().dictionary().node(number);
    return isFirst(
        concept,
        Sets.intersection(vocabulary.superConcepts(concept), vocabulary.subConcepts(concept))
            .stream());
  }

  boolean showsRelation(int number) {
    Node relation = facts.reading().dictionary().node(number);
    return isFirst(
        relation,
        Sets.intersection(vocabulary.superRelations(relation), vocabulary.subRelations(relation))
            .stream()
            .filter(role -> !role.inverted())
            .map(Role::relation));
  }

  boolean showsIndividual(int number) {
    Dictionary dictionary = facts.reading().dictionary();
    return !vocabulary.rules().mergesIndividuals()
        || isFirst(
            dictionary.node(number),
            facts.withAliases(Extent.of(RoaringBitmap.bitmapOf(number))).all().stream()
                .mapToObj(dictionary::node));
  }

  private boolean isFirst(Node term, Stream<Node> equivalents) {
    Comparator<Node> order =
        Comparator.comparing((Node other) -> !other.isURI())
            .thenComparing(other -> vocabulary.texts(other).isEmpty())
            .thenComparing(other -> other.toString());
    return equivalents.filter(listed).allMatch(other -> order.compare(term, other) <= 0);
  }
}
