package io.cairn.spark.internal.query;

import io.cairn.internal.facts.text.TermSelector;
import io.cairn.internal.facts.text.TextConcept;
import io.cairn.internal.query.eval.ConceptTree;
import io.cairn.internal.query.eval.TreeEvaluator;
import io.cairn.internal.search.rank.TreeScorer;
import io.cairn.spark.internal.flow.DistributedTable;
import io.cairn.spark.internal.flow.Shards;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.vocabulary.RDF;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/**
 * A tree-shaped query on the shards, bottom-up. A branch that an individual's home cannot decide
 * alone is worked out first and sent there; the engine then evaluates the rest around such imports.
 */
final class Tree {
  static final String MEMBER = "#member";
  static final String SCORE = "#score";

  private static final Var ONE = Var.alloc(MEMBER);
  private static final Var OTHER = Var.alloc("#other");
  private static final Var RELATION = Var.alloc("#relation");
  private static final ConceptTree NOTHING = new ConceptTree.Or(List.of());

  private final Request request;
  private final Expansion expansion;

  /** The figures of the whole collection, or null if nothing is scored. */
  private final @Nullable GlobalStatistics statistics;

  private final ConceptTree root;
  private Shards shards;
  private int imports;

  Tree(Request request, ConceptTree tree, boolean scored) {
    this.request = request;
    this.expansion = new Expansion(request);
    List<TextConcept> texts = new ArrayList<>();
    survey(tree, texts);
    this.statistics = scored ? GlobalStatistics.of(request, texts) : null;
    this.shards = request.shards();
    this.root = place(tree, false);
  }

  /** Returns the shards with the imports that {@link #root} needs. */
  Shards shards() {
    return shards;
  }

  /** Returns the query as each shard evaluates it. */
  ConceptTree root() {
    return root;
  }

  /** Returns the members at their homes, and their scores if those were asked for. */
  DistributedTable members() {
    return members(root, statistics, true);
  }

  private DistributedTable members(
      ConceptTree placed, @Nullable GlobalStatistics scoring, boolean atHome) {
    JavaRDD<byte[][]> rows =
        shards.each(
            shard -> {
              TreeEvaluator trees = shard.trees();
              int[] members = shard.atHome(trees.extent(placed).all(), atHome).toArray();
              double[] scores =
                  scoring == null
                      ? null
                      : new TreeScorer(trees, scoring.in(shard)).scores(placed, members);
              return IntStream.range(0, members.length)
                  .mapToObj(
                      i ->
                          scores == null
                              ? new byte[][] {shard.dictionary().term(members[i])}
                              : new byte[][] {
                                shard.dictionary().term(members[i]), RowCodec.ofScore(scores[i])
                              })
                  .iterator();
            });
    return new DistributedTable(
        scoring == null ? List.of(MEMBER) : List.of(MEMBER, SCORE), rows, atHome ? MEMBER : null);
  }

  /** Refuses what is not supported, asks for the inference that is needed, and lists the texts. */
  private void survey(ConceptTree tree, List<TextConcept> texts) {
    if (tree instanceof ConceptTree.Type type) {
      request.require(Triple.create(ONE, RDF.Nodes.type, termOf(type.concept())));
    } else if (tree instanceof ConceptTree.Matching matching) {
      matching.text().properties().forEach(Tree::termOf);
      texts.add(matching.text());
    } else if (tree instanceof ConceptTree.Having having) {
      request.require(Triple.create(ONE, having.relation(), having.object()));
    } else if (tree instanceof ConceptTree.Between range) {
      request.require(Triple.create(ONE, range.relation(), OTHER));
    } else if (tree instanceof ConceptTree.Related related) {
      request.require(patternOf(related));
      survey(related.filler(), texts);
    } else if (tree instanceof ConceptTree.And and) {
      and.parts().forEach(part -> survey(part, texts));
    } else if (tree instanceof ConceptTree.Or or) {
      or.parts().forEach(part -> survey(part, texts));
    } else if (tree instanceof ConceptTree.Not not) {
      survey(not.excluded(), texts);
    } else if (tree instanceof ConceptTree.InGraph) {
      throw Request.refusal("a graph for a part of a search");
    }
  }

  private static Node termOf(TermSelector naming) {
    if (naming instanceof TermSelector.Called) {
      throw Request.refusal("choosing a class or a property by the words of its name");
    }
    return naming instanceof TermSelector.Exactly exactly ? exactly.term() : RELATION;
  }

  private static Triple patternOf(ConceptTree.Related related) {
    Node relation = termOf(related.relation());
    return related.inverted()
        ? Triple.create(OTHER, relation, ONE)
        : Triple.create(ONE, relation, OTHER);
  }

  /**
   * Returns a branch as the home of an individual can decide it.
   *
   * @param narrowed whether a sibling supplies the candidates, so that not all individuals are
   *     needed
   */
  private ConceptTree place(ConceptTree tree, boolean narrowed) {
    if (tree instanceof ConceptTree.And and) {
      boolean supplied =
          narrowed
              || and.parts().stream()
                  .anyMatch(
                      part ->
                          !(part instanceof ConceptTree.Not
                              || part instanceof ConceptTree.Anything));
      return new ConceptTree.And(
          and.parts().stream()
              .map(
                  part ->
                      place(
                          part,
                          supplied
                              && (part instanceof ConceptTree.Not
                                  || part instanceof ConceptTree.Anything)))
              .toList());
    } else if (tree instanceof ConceptTree.Or or) {
      return new ConceptTree.Or(or.parts().stream().map(part -> place(part, false)).toList());
    } else if (tree instanceof ConceptTree.Not not) {
      place(new ConceptTree.Anything(), narrowed);
      return new ConceptTree.Not(place(not.excluded(), false));
    } else if (tree instanceof ConceptTree.Related related) {
      return related(related);
    } else if (tree instanceof ConceptTree.Having having) {
      Triple pattern = Triple.create(ONE, having.relation(), having.object());
      return having.object().isLiteral() || (isAtHome(pattern) && !expansion.isTransitive(pattern))
          ? tree
          : imported(expansion.follow(null, pattern), NOTHING);
    } else if (tree instanceof ConceptTree.Type
        || tree instanceof ConceptTree.Between
        || narrowed) {
      return tree;
    }
    // What is only an object has its IRI and its local name in the shards that point at it.
    request.note("route those found abroad to their homes");
    return imported(members(tree, TreeScorer.hasText(tree) ? statistics : null, false), tree);
  }

  private boolean isAtHome(Triple pattern) {
    return ONE.equals(expansion.starOf(pattern).centre());
  }

  private ConceptTree related(ConceptTree.Related related) {
    Triple pattern = patternOf(related);
    if (related.filler() instanceof ConceptTree.Anything) {
      return isAtHome(pattern)
          ? related
          : imported(
              expansion.extend(null, expansion.starOf(pattern)).project(List.of(MEMBER)), NOTHING);
    }
    GlobalStatistics scoring = TreeScorer.hasText(related) ? statistics : null;
    DistributedTable fillers =
        members(place(related.filler(), false), scoring, true).rename(MEMBER, OTHER.getName());
    DistributedTable pairs = expansion.follow(fillers, pattern);
    if (scoring == null) {
      return imported(pairs.project(List.of(MEMBER)), NOTHING);
    }
    // A neighbour counts once, by however many relations.
    return imported(
        pairs
            .project(List.of(MEMBER, SCORE, OTHER.getName()))
            .distinct(request.partitioner.shards()),
        NOTHING);
  }

  /**
   * Sends members to their homes.
   *
   * @param found has the members, then perhaps a score, and then perhaps the neighbour whose it is
   * @param own how a home finds members itself. Of an individual that it describes it is the judge
   */
  private ConceptTree imported(DistributedTable found, ConceptTree own) {
    int id = imports++;
    int width = found.columns().size();
    boolean judges = !own.equals(NOTHING);
    DistributedTable atHome =
        Expansion.individuals(found, ONE).thinned().toHomes(MEMBER, request.partitioner);
    shards =
        shards.after(
            atHome,
            (shard, rows) ->
                new Shards.Turn(
                    shard.with(ReceivedRows.take(shard, id, rows, width, judges), false),
                    Collections.emptyIterator()));
    return new ConceptTree.Imported(id, width > 1, own);
  }
}
