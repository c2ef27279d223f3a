package io.cairn.internal.query.watch;

import static com.google.common.collect.ImmutableSet.toImmutableSet;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import io.cairn.internal.facts.text.TermSelector;
import io.cairn.internal.facts.text.TextConcept;
import io.cairn.internal.facts.text.TextQuery;
import io.cairn.internal.index.ontology.Role;
import io.cairn.internal.query.eval.ConceptTree;
import io.cairn.internal.query.functions.SearchFunction;
import io.cairn.internal.query.plan.Join;
import io.cairn.internal.query.plan.Variables;
import io.cairn.internal.query.sparql.QueryAlgebra;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op1;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpDistinctReduced;
import org.apache.jena.sparql.algebra.op.OpExtendAssign;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpMinus;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.algebra.op.OpPath;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpPropFunc;
import org.apache.jena.sparql.algebra.op.OpSequence;
import org.apache.jena.sparql.algebra.op.OpSlice;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.core.TriplePath;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.E_Now;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprFunction;
import org.apache.jena.sparql.expr.ExprFunctionOp;
import org.apache.jena.sparql.path.P_Inverse;
import org.apache.jena.sparql.path.P_OneOrMore1;
import org.apache.jena.sparql.path.P_Path0;
import org.apache.jena.sparql.path.P_Path1;
import org.apache.jena.sparql.path.P_Path2;
import org.apache.jena.sparql.path.Path;
import org.jspecify.annotations.Nullable;

/**
 * Finds the {@link Read}s of an algebra expression, and an anchor for each where it can.
 *
 * <p>A change to a pattern changes only those of its solutions that bind its subject and its object
 * to certain terms. Joins, unions and filters pass that on. The optional side of an operator does
 * so only for the variables that its required side always binds, and a limit or a group not at all.
 */
final class Reads {
  private static final ImmutableSet<String> ORDERLESS =
      ImmutableSet.of("COUNT", "SUM", "AVG", "MIN", "MAX");

  private final Variables variables = new Variables();
  private final List<Read> found = new ArrayList<>();

  /** Whether the same statements always give the same rows, however their terms are numbered. */
  private boolean isRepeatable = true;

  private Reads() {}

  List<Read> all() {
    return found.stream().distinct().toList();
  }

  boolean isRepeatable() {
    return isRepeatable;
  }

  /**
   * What holds where an operator stands.
   *
   * @param anchors the variables that its reads may take as anchors
   */
  private record Place(Set<Var> anchors, boolean inNamedGraphs) {
    Place within(Collection<Var> some) {
      return new Place(Sets.intersection(anchors, Set.copyOf(some)).immutableCopy(), inNamedGraphs);
    }

    @Nullable Var anchor(Node term) {
      return term instanceof Var variable && anchors.contains(variable) ? variable : null;
    }
  }

  /** Finds the reads of the body of a query and of the operators above it, from the top down. */
  static Reads of(List<Op1> above, Op body, boolean isAnchored, boolean namesGraphs) {
    Reads reads = new Reads();
    Place place = new Place(isAnchored ? reads.certain(body) : Set.of(), namesGraphs);
    for (Op1 op : above) {
      if (op instanceof OpGroup group) {
        place =
            place.within(
                group.getGroupVars().getVars().stream()
                    .filter(key -> !group.getGroupVars().hasExpr(key))
                    .toList());
      }
    }
    for (Op1 op : above) {
      reads.visitExpressions(op, place);
    }
    reads.visit(body, place);
    return reads;
  }

  private Set<Var> certain(Op op) {
    return Stream.concat(
            variables.variables(variables.of(op).certain()).stream(),
            required(op).flatMap(Reads::searched))
        .filter(variable -> variable.isNamedVar())
        .collect(toImmutableSet());
  }

  private static Stream<Var> searched(Op op) {
    return op instanceof OpPropFunc call
            && SearchFunction.isOne(call.getProperty())
            && SearchFunction.places(call).get(0) instanceof Var subject
        ? Stream.of(subject)
        : Stream.empty();
  }

  /** Returns an operator and those within it that have a part in each of its solutions. */
  private static Stream<Op> required(Op op) {
    List<Op> parts = List.of();
    if (op instanceof OpJoin join) {
      parts = List.of(join.getLeft(), join.getRight());
    } else if (op instanceof OpSequence sequence) {
      parts = sequence.getElements();
    } else if (op instanceof OpLeftJoin || op instanceof OpMinus) {
      parts = List.of(((Op2) op).getLeft());
    } else if (op instanceof OpFilter || op instanceof OpExtendAssign || op instanceof OpPropFunc) {
      parts = List.of(((Op1) op).getSubOp());
    }
    return Stream.concat(Stream.of(op), parts.stream().flatMap(Reads::required));
  }

  private void visit(Op op, Place place) {
    if (op instanceof OpBGP patterns) {
      patterns.getPattern().forEach(triple -> visit(triple, place));
    } else if (op instanceof OpPath path) {
      visit(path.getTriplePath(), place);
    } else if (op instanceof OpJoin || op instanceof OpUnion) {
      visit(((Op2) op).getLeft(), place);
      visit(((Op2) op).getRight(), place);
    } else if (op instanceof OpSequence sequence) {
      sequence.getElements().forEach(part -> visit(part, place));
    } else if (op instanceof OpLeftJoin || op instanceof OpMinus) {
      Place optional = place.within(certain(((Op2) op).getLeft()));
      visit(((Op2) op).getLeft(), place);
      visit(((Op2) op).getRight(), optional);
      if (op instanceof OpLeftJoin join && join.getExprs() != null) {
        join.getExprs().forEach(condition -> visit(condition, optional));
      }
    } else if (op instanceof Op1 unary) {
      visitUnary(unary, place);
    } else if (!(op instanceof OpTable)) {
      found.add(new Read.Unknown());
    }
  }

  private void visitUnary(Op1 op, Place place) {
    Place below = place;
    if (op instanceof OpPropFunc call) {
      found.add(search(call, place));
    } else if (op instanceof OpGraph) {
      below = new Place(place.anchors, true);
      if (!needsAStatement(op.getSubOp())) {
        found.add(new Read.Unknown()); // it tells which graphs there are
      }
    } else if (op instanceof OpProject project) {
      below = place.within(project.getVars());
    } else if (op instanceof OpGroup || op instanceof OpSlice) {
      below = place.within(Set.of());
      isRepeatable &= op instanceof OpGroup;
    } else if (!(op instanceof OpFilter
        || op instanceof OpExtendAssign
        || op instanceof OpOrder
        || op instanceof OpDistinctReduced)) {
      found.add(new Read.Unknown());
    }
    visitExpressions(op, below.within(certain(op.getSubOp())));
    visit(op.getSubOp(), below);
  }

  private static boolean needsAStatement(Op op) {
    return required(op)
        .anyMatch(
            part ->
                part instanceof OpUnion union
                    ? needsAStatement(union.getLeft()) && needsAStatement(union.getRight())
                    : part instanceof OpPath path
                        ? !mayBeEmpty(path.getTriplePath().getPath())
                        : part instanceof OpBGP patterns && !patterns.getPattern().isEmpty());
  }

  private void visitExpressions(Op1 op, Place place) {
    List<Expr> expressions = new ArrayList<>();
    if (op instanceof OpFilter filter) {
      filter.getExprs().forEach(expressions::add);
    } else if (op instanceof OpExtendAssign extend) {
      expressions.addAll(extend.getVarExprList().getExprs().values());
    } else if (op instanceof OpOrder order) {
      order.getConditions().forEach(condition -> expressions.add(condition.getExpression()));
    } else if (op instanceof OpGroup group) {
      expressions.addAll(group.getGroupVars().getExprs().values());
      isRepeatable &=
          group.getAggregators().stream()
              .allMatch(aggregate -> ORDERLESS.contains(aggregate.getAggregator().getName()));
      group.getAggregators().stream()
          .map(aggregate -> aggregate.getAggregator().getExprList())
          .filter(Objects::nonNull)
          .forEach(arguments -> arguments.forEach(expressions::add));
    }
    expressions.forEach(expression -> visit(expression, place));
  }

  private void visit(Expr expression, Place place) {
    isRepeatable &= !(expression instanceof E_Now) && variables.of(expression).isStable();
    if (expression instanceof ExprFunctionOp exists) {
      visit(exists.getGraphPattern(), place);
    } else if (expression instanceof ExprFunction function) {
      function.getArgs().forEach(argument -> visit(argument, place));
    }
  }

  private void visit(Triple triple, Place place) {
    Var subject = place.anchor(triple.getSubject());
    Node object = triple.getObject();
    if (triple.getPredicate().equals(Join.MATCHES)) {
      found.add(
          new Read.Words(
              subject,
              object.isLiteral() ? wordsOf(TextQuery.allOf(object.getLiteralLexicalForm())) : null,
              List.of()));
    } else {
      Triple pattern =
          Triple.create(orAny(triple.getSubject()), orAny(triple.getPredicate()), orAny(object));
      found.add(
          new Read.Pattern(
              subject != null ? subject : place.anchor(object),
              pattern,
              subject == null,
              place.inNamedGraphs));
    }
  }

  private static Node orAny(Node term) {
    return term.isConcrete() ? term : Node.ANY;
  }

  private void visit(TriplePath triple, Place place) {
    Var subject = place.anchor(triple.getSubject());
    Set<Role> steps = new HashSet<>();
    boolean hasOpenEnds = !triple.getSubject().isConcrete() && !triple.getObject().isConcrete();
    found.add(
        addSteps(triple.getPath(), subject == null, steps)
            ? new Read.Walk(
                subject != null ? subject : place.anchor(triple.getObject()),
                steps,
                hasOpenEnds && mayBeEmpty(triple.getPath()),
                place.inNamedGraphs)
            : new Read.Unknown());
  }

  /** Collects the links of a path, and tells whether it consists of nothing else. */
  private static boolean addSteps(Path path, boolean inverted, Set<Role> steps) {
    if (path instanceof P_Path0 link) {
      steps.add(new Role(link.getNode(), inverted == link.isForward()));
      return !QueryAlgebra.isPropertyFunction(link.getNode())
          && !link.getNode().equals(Join.MATCHES);
    } else if (path instanceof P_Path1 unary) {
      return addSteps(unary.getSubPath(), inverted != path instanceof P_Inverse, steps);
    }
    return path instanceof P_Path2 binary
        && addSteps(binary.getLeft(), inverted, steps)
        && addSteps(binary.getRight(), inverted, steps);
  }

  private static boolean mayBeEmpty(Path path) {
    if (path instanceof P_Path2 binary) {
      return mayBeEmpty(binary.getLeft()) || mayBeEmpty(binary.getRight());
    }
    return path instanceof P_Path1 unary
        && (!(path instanceof P_Inverse || path instanceof P_OneOrMore1)
            || mayBeEmpty(unary.getSubPath()));
  }

  private static Read search(OpPropFunc call, Place place) {
    boolean isTextQuery = call.getProperty().hasURI(SearchFunction.TEXT_QUERY);
    if (!(isTextQuery || SearchFunction.isSearch(call)) || SearchFunction.places(call).size() > 1) {
      return new Read.Unknown();
    }
    Var anchor = place.anchor(SearchFunction.places(call).get(0));
    List<Node> arguments = SearchFunction.list(call.getObjectArgs());
    boolean isFixed = arguments.stream().allMatch(Node::isConcrete);
    if (isTextQuery) {
      // A second literal may be a limit, which makes a match depend on the scores of all others.
      return isFixed && arguments.stream().filter(Node::isLiteral).count() == 1
          ? new Read.Words(anchor, null, arguments.stream().takeWhile(Node::isURI).toList())
          : new Read.Unknown();
    }
    TextConcept text =
        isFixed && SearchFunction.searched(call) instanceof ConceptTree.Matching matching
            ? matching.text()
            : null;
    // Which individual an IRI is taken for, and which properties have a name, depends on others.
    return text == null
            || text.iri() != null
            || text.properties().stream().anyMatch(TermSelector.Called.class::isInstance)
        ? new Read.Unknown()
        : new Read.Words(anchor, wordsOf(text.query()), List.of());
  }

  private static @Nullable Set<String> wordsOf(TextQuery query) {
    Set<String> words = new HashSet<>();
    return addWords(query, words) && !query.holds(leaf -> false) ? words : null;
  }

  /** Collects the words of a query, and tells whether it has no pattern beside them. */
  private static boolean addWords(TextQuery query, Set<String> words) {
    if (query instanceof TextQuery.And and) {
      return and.parts().stream().allMatch(part -> addWords(part, words));
    } else if (query instanceof TextQuery.Or or) {
      return or.parts().stream().allMatch(part -> addWords(part, words));
    } else if (query instanceof TextQuery.Not not) {
      return addWords(not.excluded(), words);
    } else if (query instanceof TextQuery.Weighted weighted) {
      return addWords(weighted.query(), words);
    } else if (query instanceof TextQuery.Phrase phrase) {
      words.addAll(phrase.words());
      return true;
    }
    return false;
  }
}
