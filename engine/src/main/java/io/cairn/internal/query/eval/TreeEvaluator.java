package io.cairn.internal.query.eval;

import static java.util.Objects.requireNonNull;

import io.cairn.internal.facts.Attribute;
import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Extents;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.Relation;
import io.cairn.internal.facts.Scope;
import io.cairn.internal.facts.text.Keywords;
import io.cairn.internal.facts.text.RangeLookups;
import io.cairn.internal.facts.text.TermSelector;
import io.cairn.internal.facts.text.TextConcept;
import io.cairn.internal.facts.text.TextQuery;
import io.cairn.internal.facts.text.TextQueryParser;
import io.cairn.internal.facts.text.VocabularyNames;
import io.cairn.internal.index.format.Keys;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Turns a tree-shaped query into the extent that evaluates it bottom-up. It keeps the extent of
 * each branch, so that ranking can ask about them again.
 */
public final class TreeEvaluator {
  private final QueryContext evaluation;
  private final Facts facts;
  private final IdentityHashMap<ConceptTree, Extent> extents = new IdentityHashMap<>();
  private final Map<TextConcept, Keywords> keywords = new HashMap<>();
  private final Map<Node, TreeEvaluator> graphs = new HashMap<>();

  public TreeEvaluator(QueryContext evaluation, Scope scope) {
    this.evaluation = evaluation;
    this.facts = evaluation.facts(scope);
  }

  public QueryContext evaluation() {
    return evaluation;
  }

  public Facts facts() {
    return facts;
  }

  public Extent extent(ConceptTree tree) {
    return extent(tree, evaluation.plan());
  }

  public Keywords keywords(TextConcept text) {
    return keywords.computeIfAbsent(text, unused -> new Keywords(facts, text, evaluation.infers()));
  }

  /** Returns the evaluator of one graph. */
  public TreeEvaluator within(Node graph) {
    return graphs.computeIfAbsent(
        graph,
        unused -> new TreeEvaluator(evaluation, Scope.of(graph, facts.reading().dictionary())));
  }

  /** Returns the relations that a branch follows, from its members to those of its filler. */
  public List<Relation> relations(ConceptTree.Related related) {
    return numbers(Keys.Kind.RELATION, related.relation()).stream()
        .mapToObj(facts::relation)
        .map(relation -> related.inverted() ? relation.inverse() : relation)
        .toList();
  }

  /** Returns one line that says what a branch asks for. */
  public String describe(ConceptTree tree) {
    if (tree instanceof ConceptTree.Type type) {
      return "type " + name(type.concept());
    } else if (tree instanceof ConceptTree.Matching matching) {
      return "matching " + name(matching.text().query());
    } else if (tree instanceof ConceptTree.OneOf oneOf) {
      return "one of " + oneOf.individuals().stream().map(evaluation::name).toList();
    } else if (tree instanceof ConceptTree.IriPrefix start) {
      return "IRI starting with " + start.prefix();
    } else if (tree instanceof ConceptTree.Having having) {
      return "having " + name(having.relation()) + " " + name(having.object());
    } else if (tree instanceof ConceptTree.Between range) {
      return "%s from %s to %s"
          .formatted(name(range.relation()), name(range.low()), name(range.high()));
    } else if (tree instanceof ConceptTree.Related related) {
      return (related.inverted() ? "object of " : "subject of ") + name(related.relation());
    } else if (tree instanceof ConceptTree.InGraph scoped) {
      return "in graph " + name(scoped.graph());
    } else if (tree instanceof ConceptTree.And) {
      return "and";
    } else if (tree instanceof ConceptTree.Or) {
      return "or";
    }
    return tree instanceof ConceptTree.Not ? "not" : "anything";
  }

  private Extent extent(ConceptTree tree, Plan parent) {
    Extent extent = extents.get(tree);
    if (extent == null) {
      Plan plan = parent.child(() -> describe(tree));
      extent = plan.watching(build(tree, plan));
      extents.put(tree, extent);
    }
    return extent;
  }

  private Extent build(ConceptTree tree, Plan plan) {
    if (tree instanceof ConceptTree.Type type) {
      return Extents.or(
          numbers(Keys.Kind.CONCEPT, type.concept()).stream().mapToObj(facts::concept).toList());
    } else if (tree instanceof ConceptTree.Matching matching) {
      return keywords(matching.text()).extent();
    } else if (tree instanceof ConceptTree.OneOf oneOf) {
      return oneOf(oneOf);
    } else if (tree instanceof ConceptTree.IriPrefix start) {
      return RangeLookups.iriPrefix(facts, start.prefix());
    } else if (tree instanceof ConceptTree.Having having) {
      return having(having);
    } else if (tree instanceof ConceptTree.Between range) {
      Attribute attribute = facts.attribute(number(range.relation()));
      return RangeLookups.between(facts.reading(), attribute, range.low(), range.high());
    } else if (tree instanceof ConceptTree.Related related) {
      return related(related, plan);
    } else if (tree instanceof ConceptTree.InGraph scoped) {
      return within(scoped.graph()).extent(scoped.concept(), plan);
    } else if (tree instanceof ConceptTree.Imported imported) {
      RoaringBitmap told = requireNonNull(facts.reading().view().imports().set(imported.id()));
      return Extents.or(List.of(Extent.of(told), extent(imported.own(), plan)));
    } else if (tree instanceof ConceptTree.And and) {
      return Extents.and(and.parts().stream().map(part -> extent(part, plan)).toList());
    } else if (tree instanceof ConceptTree.Or or) {
      return Extents.or(or.parts().stream().map(part -> extent(part, plan)).toList());
    } else if (tree instanceof ConceptTree.Not not) {
      Extent outside = Extents.not(extent(not.excluded(), plan), facts.individuals());
      // Candidates that another graph gave need not be individuals of this one.
      return facts.reading().view().hasNamedGraphs()
          ? Extents.and(List.of(outside, facts.individuals()))
          : outside;
    }
    return facts.individuals();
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
    List<Extent> parts = new ArrayList<>();
    if (related.filler() instanceof ConceptTree.Anything) {
      relations(related).forEach(relation -> parts.add(relation.sources()));
      if (!related.inverted()) {
        for (int relation : numbers(Keys.Kind.RELATION, related.relation())) {
          parts.add(facts.attribute(relation).subjects());
        }
      }
    } else {
      Extent filler = extent(related.filler(), plan);
      List<Relation> relations = relations(related);
      Extent shared =
          relations.size() == 1 ? filler : Extent.of(filler::estimate, filler::all, filler::among);
      relations.forEach(relation -> parts.add(Extents.some(relation, shared)));
    }
    return Extents.or(parts);
  }

  private RoaringBitmap numbers(Keys.Kind kind, TermSelector naming) {
    return naming instanceof TermSelector.Any && kind == Keys.Kind.RELATION
        ? facts.relations()
        : new VocabularyNames(facts.reading()).find(kind, naming);
  }

  private int number(Node term) {
    return facts.reading().dictionary().number(term);
  }

  private String name(TermSelector naming) {
    if (naming instanceof TermSelector.Exactly exactly) {
      return name(exactly.term());
    }
    return naming instanceof TermSelector.Called called ? "called " + name(called.words()) : "any";
  }

  private String name(TextQuery words) {
    return name(NodeFactory.createLiteralString(TextQueryParser.spell(words)));
  }

  private String name(@Nullable Node term) {
    return term == null ? "any" : evaluation.name(term);
  }
}
