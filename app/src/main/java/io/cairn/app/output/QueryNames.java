package io.cairn.app.output;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.query.Query;
import org.apache.jena.query.SortCondition;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.TriplePath;
import org.apache.jena.sparql.expr.E_Function;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprAggregator;
import org.apache.jena.sparql.expr.ExprFunction;
import org.apache.jena.sparql.expr.ExprFunctionOp;
import org.apache.jena.sparql.path.P_Path0;
import org.apache.jena.sparql.path.P_Path1;
import org.apache.jena.sparql.path.P_Path2;
import org.apache.jena.sparql.path.Path;
import org.apache.jena.sparql.syntax.Element;
import org.apache.jena.sparql.syntax.ElementBind;
import org.apache.jena.sparql.syntax.ElementFilter;
import org.apache.jena.sparql.syntax.ElementGroup;
import org.apache.jena.sparql.syntax.ElementLateral;
import org.apache.jena.sparql.syntax.ElementMinus;
import org.apache.jena.sparql.syntax.ElementNamedGraph;
import org.apache.jena.sparql.syntax.ElementOptional;
import org.apache.jena.sparql.syntax.ElementPathBlock;
import org.apache.jena.sparql.syntax.ElementSubQuery;
import org.apache.jena.sparql.syntax.ElementTriplesBlock;
import org.apache.jena.sparql.syntax.ElementUnion;
import org.apache.jena.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/** The predicates, classes, graphs and functions that a query or an update names. */
final class QueryNames {
  /**
   * A predicate in a pattern.
   *
   * @param type the class that it asks for, if it is {@code rdf:type}
   * @param inGraph whether it stands within {@code GRAPH}
   */
  record Use(Node predicate, @Nullable Node type, boolean inGraph) {}

  private record Part(Object syntax, boolean inGraph) {}

  final Set<Use> uses = new LinkedHashSet<>();
  final Set<String> functions = new LinkedHashSet<>();

  /** What follows {@code GRAPH}, variables too. */
  final Set<Node> graphs = new LinkedHashSet<>();

  boolean readsDefaultGraph;

  /** A long chain of operators is as deep as it is long, so nothing here recurses. */
  private final Deque<Part> open = new ArrayDeque<>();

  private boolean inGraph;

  /** Reads queries and patterns. What a {@code SERVICE} is asked is not this index's to know. */
  QueryNames(List<?> roots) {
    roots.forEach(this::add);
    for (Part part; (part = open.poll()) != null; ) {
      inGraph = part.inGraph;
      if (part.syntax instanceof Query query) {
        read(query);
      } else if (part.syntax instanceof Element element) {
        read(element);
      } else if (part.syntax instanceof Expr expression) {
        read(expression);
      } else if (part.syntax instanceof Path path) {
        read(path);
      } else if (part.syntax instanceof Quad quad) {
        use(quad.getPredicate(), quad.getObject());
      }
    }
  }

  private void add(@Nullable Object syntax) {
    if (syntax != null) {
      open.add(new Part(syntax, inGraph));
    }
  }

  private void read(Query query) {
    add(query.getQueryPattern());
    query.getProject().getExprs().values().forEach(this::add);
    query.getGroupBy().getExprs().values().forEach(this::add);
    query.getHavingExprs().forEach(this::add);
    if (query.hasOrderBy()) {
      query.getOrderBy().stream().map(SortCondition::getExpression).forEach(this::add);
    }
  }

  private void read(Element element) {
    if (element instanceof ElementPathBlock block) {
      for (TriplePath pattern : block.getPattern()) {
        if (pattern.isTriple()) {
          use(pattern.getPredicate(), pattern.getObject());
        } else {
          add(pattern.getPath());
        }
      }
    } else if (element instanceof ElementTriplesBlock block) {
      block.getPattern().forEach(pattern -> use(pattern.getPredicate(), pattern.getObject()));
    } else if (element instanceof ElementGroup group) {
      group.getElements().forEach(this::add);
    } else if (element instanceof ElementUnion union) {
      union.getElements().forEach(this::add);
    } else if (element instanceof ElementFilter filter) {
      add(filter.getExpr());
    } else if (element instanceof ElementOptional optional) {
      add(optional.getOptionalElement());
    } else if (element instanceof ElementMinus minus) {
      add(minus.getMinusElement());
    } else if (element instanceof ElementBind bind) {
      add(bind.getExpr());
    } else if (element instanceof ElementSubQuery subquery) {
      add(subquery.getQuery());
    } else if (element instanceof ElementLateral lateral) {
      add(lateral.getLateralElement());
    } else if (element instanceof ElementNamedGraph graph) {
      graphs.add(graph.getGraphNameNode());
      open.add(new Part(graph.getElement(), true));
    }
  }

  private void read(Expr expression) {
    if (expression instanceof ExprFunctionOp exists) {
      add(exists.getElement());
    } else if (expression instanceof ExprFunction function) {
      if (function instanceof E_Function) {
        functions.add(function.getFunctionIRI());
      }
      function.getArgs().forEach(this::add);
    } else if (expression instanceof ExprAggregator aggregate
        && aggregate.getAggregator().getExprList() != null) {
      aggregate.getAggregator().getExprList().forEach(this::add);
    }
  }

  private void read(Path path) {
    if (path instanceof P_Path0 step) {
      use(step.getNode(), Node.ANY);
    } else if (path instanceof P_Path1 modified) {
      add(modified.getSubPath());
    } else if (path instanceof P_Path2 pair) {
      add(pair.getLeft());
      add(pair.getRight());
    }
  }

  private void use(Node predicate, Node object) {
    readsDefaultGraph |= !inGraph;
    if (predicate.isURI()) {
      uses.add(
          new Use(
              predicate,
              predicate.equals(RDF.Nodes.type) && object.isURI() ? object : null,
              inGraph));
    }
  }
}
