package io.cairn.internal.query.plan;

import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.Relation;
import io.cairn.internal.facts.Scope;
import io.cairn.internal.facts.text.Keywords;
import io.cairn.internal.index.format.Manifest.Counter;
import io.cairn.internal.query.operator.Closure;
import io.cairn.internal.query.operator.Place;
import io.cairn.internal.query.operator.TriplePattern;
import io.cairn.internal.query.plan.QueryGraph.Constraint;
import io.cairn.internal.query.plan.QueryGraph.Edge;
import io.cairn.internal.query.plan.QueryGraph.Vertex;
import io.cairn.internal.rdf.value.Ids;
import java.util.BitSet;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.Query;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op1;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpPath;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpSequence;
import org.apache.jena.sparql.algebra.op.OpSlice;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.roaringbitmap.RoaringBitmap;

/**
 * Tells about how many rows a step makes of one, from the counts of the index. That is its fan-out.
 */
record Estimates(Planner planner, Facts facts, Site site) {
  /** The fan-out that is assumed where no count tells. */
  private static final double UNKNOWN = 10;

  /** The size that is assumed for a sub-select. */
  private static final double SUB_SELECT = 1000;

  /** Returns about how many values some edges to one variable leave it, were they independent. */
  static double of(List<Edge> edges) {
    double values = ownSize(edges.get(0).to());
    double share = 1;
    for (Edge edge : edges) {
      double targets = Math.max(1, (double) edge.relation().inverse().sources().estimate());
      values = Math.min(values, targets);
      share *= edge.relation().fanOut() / targets;
    }
    return values * share;
  }

  /** Returns the size of a variable's smallest constraint. */
  static double ownSize(Vertex vertex) {
    double least = Double.POSITIVE_INFINITY;
    for (Constraint constraint : vertex.constraints) {
      least = Math.min(least, (double) constraint.extent().estimate());
    }
    return least;
  }

  double of(TriplePattern pattern, BitSet bound) {
    Place subject = pattern.subject();
    Place object = pattern.object();
    if (subject.isKnown(bound) && object.isKnown(bound)) {
      return pattern.predicate().isKnown(bound) ? 0.5 : 1;
    }
    if (!object.isVariable() && !subject.isKnown(bound)) {
      return subjectsOf(pattern.predicate(), object.id());
    }
    if (pattern.predicate().isVariable()) {
      double statements = (double) facts.reading().view().manifest().get(Counter.STATEMENTS);
      return subject.isKnown(bound) || object.isKnown(bound)
          ? UNKNOWN
          : pattern.predicate().isKnown(bound) ? statements / UNKNOWN : statements;
    }
    Relation relation = facts.relation((int) pattern.predicate().id());
    long literals = facts.attribute((int) pattern.predicate().id()).size();
    if (subject.isKnown(bound)) {
      return Math.max(
          1,
          subject.isVariable() ? relation.fanOut() : (double) relation.degree((int) subject.id()));
    }
    return object.isKnown(bound)
        ? Math.max(literals > 0 ? UNKNOWN : 0, relation.inverse().fanOut())
        : (double) (relation.size() + literals);
  }

  private double subjectsOf(Place predicate, long object) {
    Node literal = Ids.isIndividual(object) ? null : planner.terms.node(object);
    RoaringBitmap relations =
        !predicate.isVariable()
            ? RoaringBitmap.bitmapOf((int) predicate.id())
            : literal != null ? facts.relationsTo(literal) : facts.relationsTo((int) object);
    double sum = 0;
    for (int relation : relations) {
      if (literal != null) {
        sum += facts.attribute(relation).subjects(literal).estimate();
      } else if (relation == facts.reading().view().typeRelation()) {
        sum += facts.concept((int) object).estimate();
      } else {
        sum += facts.relation(relation).inverse().degree((int) object);
      }
    }
    return sum;
  }

  /**
   * Tells whether an operand is worked out whole whatever it is fed, as VALUES and most sub-selects
   * are.
   */
  static boolean isClosed(Op op) {
    if (op instanceof OpProject || op instanceof OpExtend || op instanceof OpFilter) {
      return isClosed(((Op1) op).getSubOp());
    }
    return op instanceof OpTable || ModifierPlanner.has(op);
  }

  /** Judges an operand by the most selective of its patterns. */
  double of(Op op, BitSet bound) {
    facts.reading().tick();
    if (op instanceof OpBGP bgp) {
      return Join.has(bgp) ? ofPatterns(bgp.getPattern().getList(), bound) : Double.MAX_VALUE;
    } else if (op instanceof OpPath) {
      Closure closure = planner.closure(op, site);
      return closure != null
          ? closure.fanOut(bound)
          : planner.variables.of(op).visible().intersects(bound)
              ? UNKNOWN
              : facts.reading().view().numberLimit();
    } else if (op instanceof OpTable table) {
      return table.getTable().size();
    } else if (op instanceof OpGroup group && group.getGroupVars().isEmpty()) {
      return 1;
    } else if (ModifierPlanner.has(op)) {
      return op instanceof OpSlice slice && slice.getLength() != Query.NOLIMIT
          ? (double) slice.getLength()
          : SUB_SELECT;
    } else if (op instanceof OpGraph graph) {
      Scope scope =
          graph.getNode().isVariable()
              ? planner.surroundings.named()
              : planner.surroundings.scopeOf(graph.getNode());
      if (scope == null) {
        return 0;
      }
      boolean isOne = graph.getNode().isVariable() && planner.place(graph.getNode()).isKnown(bound);
      long share = isOne ? Math.max(1, facts.reading().view().manifest().get(Counter.GRAPHS)) : 1;
      return new Estimates(planner, planner.facts(site.in(scope)), site.in(scope))
              .of(graph.getSubOp(), bound)
          / (double) share;
    }
    List<Op> parts = Join.parts(op);
    if (op instanceof OpUnion) {
      return of(parts.get(0), bound) + of(parts.get(1), bound);
    }
    boolean isJoin = op instanceof OpSequence || op instanceof OpJoin;
    return parts.stream()
        .limit(isJoin ? parts.size() : 1)
        .mapToDouble(part -> of(part, bound))
        .min()
        .orElse(1);
  }

  private double ofPatterns(List<Triple> triples, BitSet bound) {
    double least = triples.isEmpty() ? 1 : Double.MAX_VALUE;
    for (Triple triple : triples) {
      Place subject = planner.place(triple.getSubject());
      Node words = triple.getObject();
      if (triple.getPredicate().equals(Join.MATCHES)) {
        least =
            Math.min(
                least,
                subject.isKnown(bound)
                    ? 0.5
                    : words.isLiteral()
                        ? (double)
                            Keywords.matching(facts, words.getLiteralLexicalForm()).estimate()
                        : UNKNOWN);
        continue;
      }
      TriplePattern pattern =
          new TriplePattern(
              subject,
              planner.place(triple.getPredicate()),
              planner.place(triple.getObject()),
              triple);
      boolean canMatch =
          isPossible(subject)
              && isPossible(pattern.predicate())
              && (isPossible(pattern.object()) || planner.terms.isLiteral(pattern.object().id()));
      least = Math.min(least, canMatch ? of(pattern, bound) : 0);
    }
    return least;
  }

  private static boolean isPossible(Place place) {
    return place.isVariable() || Ids.isIndividual(place.id());
  }
}
