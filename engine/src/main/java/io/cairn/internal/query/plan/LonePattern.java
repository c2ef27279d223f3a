package io.cairn.internal.query.plan;

import io.cairn.internal.facts.Attribute;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.Quads;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.Relation;
import io.cairn.internal.facts.Scope;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.query.eval.QueryContext;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.core.Substitute;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.vocabulary.RDF;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * A triple pattern that stands alone, none of whose variables occurs twice. Its distinct values are
 * a set that the index has, and its solutions can be counted without being listed.
 */
record LonePattern(QueryContext context, Scope scope, Triple triple) {
  /** Returns the pattern that an operator is at a site that is a start, or null if it is more. */
  static @Nullable LonePattern of(Op op, Site site, Planner planner) {
    if (op instanceof OpGraph named && named.getNode().isURI()) {
      Scope scope = planner.surroundings.scopeOf(named.getNode());
      return scope == null ? null : of(named.getSubOp(), site.in(scope), planner);
    }
    if (!(op instanceof OpBGP bgp)
        || bgp.getPattern().size() != 1
        || !Join.has(bgp)
        || !site.outer().isEmpty()) {
      return null;
    }
    LonePattern pattern =
        new LonePattern(planner.execution.context(), site.graph(), bgp.getPattern().get(0));
    return pattern.variables().size() == planner.variables.of(op).visible().cardinality()
            && !pattern.triple.getPredicate().equals(Join.MATCHES)
            && !pattern.triple.getSubject().isLiteral()
        ? pattern
        : null;
  }

  List<Var> variables() {
    return Stream.of(triple.getSubject(), triple.getPredicate(), triple.getObject())
        .filter(Node::isVariable)
        .map(Var::alloc)
        .toList();
  }

  LonePattern with(Var variable, Node value) {
    return new LonePattern(
        context, scope, Substitute.substitute(triple, BindingFactory.binding(variable, value)));
  }

  /** Returns how many solutions there are, unless they would have to be listed. */
  OptionalLong count() {
    if (isStored() && triple.getSubject().isVariable() && triple.getObject().isVariable()) {
      return OptionalLong.of(stored(triple.getPredicate()));
    }
    RoaringBitmap only = variables().size() == 1 ? values(variables().get(0)) : null;
    return only == null ? OptionalLong.empty() : OptionalLong.of(only.getLongCardinality());
  }

  /** Tells whether each solution is one stored statement: none is inferred, or merged from two. */
  private boolean isStored() {
    RoaringBitmap named = scope.named();
    boolean oneGraph =
        named != null && named.getCardinality() + (scope.defaultGraph() ? 1 : 0) <= 1;
    return !context.infers() && (oneGraph || !reading().view().hasNamedGraphs());
  }

  private long stored(Node relation) {
    return new Quads(reading(), scope, Node.ANY, relation, Node.ANY).count();
  }

  /** Returns the distinct values of a variable, if they are at hand and none is a literal. */
  @Nullable RoaringBitmap values(Var variable) {
    Facts facts = context.facts(scope);
    Node subject = triple.getSubject();
    Node object = triple.getObject();
    if (triple.getPredicate().isVariable()) {
      return variables().size() == 3 && isStored() ? valuesInAll(variable, facts) : null;
    }
    int predicate = numberOf(triple.getPredicate());
    if (!variables().contains(variable) || predicate == Keys.ABSENT) {
      return null;
    }
    Relation relation = facts.relation(predicate);
    Attribute attribute = facts.attribute(predicate);
    if (variable.equals(object)) {
      return attribute.size() > 0 ? null : reached(relation, subject);
    }
    if (object.isLiteral()) {
      return attribute.subjects(object).all();
    }
    if (object.isVariable()) {
      return RoaringBitmap.or(relation.sources().all(), attribute.subjects().all());
    }
    return triple.getPredicate().equals(RDF.Nodes.type) && numberOf(object) != Keys.ABSENT
        ? facts.concept(numberOf(object)).all()
        : reached(relation.inverse(), object);
  }

  private @Nullable RoaringBitmap valuesInAll(Var variable, Facts facts) {
    if (variable.equals(triple.getPredicate())) {
      return reading()
          .filter(facts.relations(), relation -> stored(reading().dictionary().node(relation)) > 0);
    }
    if (!variable.equals(triple.getSubject())) {
      return null;
    }
    RoaringBitmap subjects = new RoaringBitmap();
    for (int relation : facts.relations()) {
      reading().tick();
      subjects.or(facts.relation(relation).sources().all());
      subjects.or(facts.attribute(relation).subjects().all());
    }
    return subjects;
  }

  private RoaringBitmap reached(Relation relation, Node source) {
    if (source.isVariable()) {
      return relation.inverse().sources().all();
    }
    int number = numberOf(source);
    return number == Keys.ABSENT ? new RoaringBitmap() : relation.targetsOf(number).all();
  }

  private int numberOf(Node term) {
    return reading().dictionary().number(term);
  }

  private ReadContext reading() {
    return context.reading();
  }
}
