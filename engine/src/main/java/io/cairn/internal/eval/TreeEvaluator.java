package io.cairn.internal.eval;

import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Extents;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.Relation;
import io.cairn.internal.facts.Scope;
import io.cairn.internal.format.Keys;
import io.cairn.internal.search.Keywords;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.roaringbitmap.RoaringBitmap;

/** Turns a tree-shaped query into the extent that evaluates it bottom-up. */
public final class TreeEvaluator {
  private final Evaluation evaluation;
  private final Facts facts;

  public TreeEvaluator(Evaluation evaluation, Scope scope) {
    this.evaluation = evaluation;
    this.facts = evaluation.facts(scope);
  }

  public Extent extent(ConceptTree tree) {
    return extent(tree, evaluation.plan());
  }

  private Extent extent(ConceptTree tree, Plan parent) {
    if (tree instanceof ConceptTree.Type type) {
      return node(
          parent,
          () -> "type " + name(type.concept()),
          plan -> facts.concept(number(type.concept())));
    } else if (tree instanceof ConceptTree.Matching matching) {
      Node words = NodeFactory.createLiteralString(matching.words());
      return node(
          parent,
          () -> "matching " + name(words),
          plan -> Keywords.matching(facts, matching.words()));
    } else if (tree instanceof ConceptTree.OneOf oneOf) {
      return node(
          parent,
          () -> "one of " + oneOf.individuals().stream().map(this::name).toList(),
          plan -> oneOf(oneOf));
    } else if (tree instanceof ConceptTree.Having having) {
      return node(
          parent,
          () -> "having " + name(having.relation()) + " " + name(having.object()),
          plan -> having(having));
    } else if (tree instanceof ConceptTree.Related related) {
      String role = related.inverted() ? "object of " : "subject of ";
      return node(parent, () -> role + name(related.relation()), plan -> related(related, plan));
    } else if (tree instanceof ConceptTree.And and) {
      return node(parent, () -> "and", plan -> Extents.and(extents(and.parts(), plan)));
    } else if (tree instanceof ConceptTree.Or or) {
      return node(parent, () -> "or", plan -> Extents.or(extents(or.parts(), plan)));
    } else if (tree instanceof ConceptTree.Not not) {
      return node(
          parent,
          () -> "not",
          plan -> Extents.not(extent(not.excluded(), plan), facts.individuals()));
    }
    return node(parent, () -> "anything", plan -> facts.individuals());
  }

  private static Extent node(Plan parent, Supplier<String> label, Function<Plan, Extent> build) {
    Plan plan = parent.newChild(label);
    return plan.watching(build.apply(plan));
  }

  private List<Extent> extents(List<ConceptTree> parts, Plan plan) {
    List<Extent> extents = new ArrayList<>();
    parts.forEach(part -> extents.add(extent(part, plan)));
    return extents;
  }

  private Extent oneOf(ConceptTree.OneOf oneOf) {
    RoaringBitmap named = new RoaringBitmap();
    oneOf.individuals().stream()
        .mapToInt(this::number)
        .filter(n -> n != Keys.ABSENT)
        .forEach(named::add);
    return facts.withAliases(Extent.of(facts.individuals().among(named)));
  }

  private Extent having(ConceptTree.Having having) {
    int relation = number(having.relation());
    if (having.object().isLiteral()) {
      return facts.attribute(relation).subjects(having.object());
    }
    int object = number(having.object());
    return object == Keys.ABSENT
        ? Extent.EMPTY
        : facts.relation(relation).inverse().targetsOf(object);
  }

  private Extent related(ConceptTree.Related related, Plan plan) {
    int number = number(related.relation());
    Relation relation =
        related.inverted() ? facts.relation(number).inverse() : facts.relation(number);
    if (!(related.filler() instanceof ConceptTree.Anything)) {
      return Extents.some(relation, extent(related.filler(), plan));
    }
    return related.inverted()
        ? relation.sources()
        : Extents.or(List.of(relation.sources(), facts.attribute(number).subjects()));
  }

  private int number(Node term) {
    return facts.reading().dictionary().number(term);
  }

  private String name(Node term) {
    return evaluation.name(term);
  }
}
