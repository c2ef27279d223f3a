package io.cairn.spark.internal.query;

import io.cairn.internal.index.ontology.Role;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.spark.internal.flow.Cells;
import io.cairn.spark.internal.flow.DistributedTable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Substitute;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/** Follows one pattern from some rows, into whichever shards have its matches. */
record Expansion(Request request) {
  private static final Var AT = Var.alloc("#at");
  private static final Var NEXT = Var.alloc("#next");

  /** Returns the star in which a pattern's statements are found. */
  Star starOf(Triple pattern) {
    Node centre = pattern.getSubject();
    if (pattern.getPredicate().isVariable()) {
      centre = request.infers() ? null : centre;
    } else if (request.spread(pattern.getPredicate()).atTarget()) {
      centre = request.spread(pattern.getPredicate()).atSource() ? null : pattern.getObject();
    }
    return new Star(List.of(pattern), centre);
  }

  /** Tells whether the two ends of a match may be any number of shards apart. */
  boolean isTransitive(Triple pattern) {
    return !transitive(pattern).isEmpty();
  }

  private List<Node> transitive(Triple pattern) {
    Node predicate = pattern.getPredicate();
    if (predicate.isVariable()) {
      return request.transitiveRelations();
    }
    return request.spread(predicate).closures().isEmpty() ? List.of() : List.of(predicate);
  }

  /** Extends distinct rows by all matches of a pattern. */
  DistributedTable follow(@Nullable DistributedTable input, Triple pattern) {
    if (!isTransitive(pattern)) {
      return extend(input, starOf(pattern));
    }
    DistributedTable given = input == null ? null : input.kept();
    DistributedTable all = extend(given, starOf(pattern));
    for (Node relation : transitive(pattern)) {
      Node predicate = pattern.getPredicate();
      Triple fixed =
          predicate.isVariable()
              ? Substitute.substitute(
                  pattern, BindingFactory.binding(Var.alloc(predicate), relation))
              : pattern;
      for (Role role : request.spread(relation).closures()) {
        DistributedTable reached = closure(given, fixed.getSubject(), role, fixed.getObject());
        all =
            all.union(
                predicate.isVariable()
                    ? bind(reached.plus(AT.getName(), TermCodec.encode(relation)), predicate)
                    : reached);
      }
    }
    return all.distinct(request.partitioner.shards());
  }

  /**
   * Extends rows by a star. If they do not tell where it is, and copies of them for all shards
   * would outnumber its matches, both sides are shuffled instead.
   */
  DistributedTable extend(@Nullable DistributedTable input, Star star) {
    if (input == null
        || star.isRouted(input.columns())
        || Collections.disjoint(input.columns(), star.variables())
        || request.partitioner.shards() == 1) {
      return star.extend(input, request);
    }
    DistributedTable rows = input.kept();
    long copies = request.count(rows) * (request.partitioner.shards() - 1);
    if (copies <= request.broadcastRows
        || (request.broadcastRows >= 0 && copies <= estimates(List.of(star))[0])) {
      return star.extend(rows, request);
    }
    DistributedTable matches = star.extend(null, request);
    request.note("shuffle both sides, and join");
    return Joins.join(rows, matches, request.partitioner.shards());
  }

  /** Returns about how many matches some stars have, as the planners of the shards reckon. */
  double[] estimates(List<Star> stars) {
    List<Star> asked = List.copyOf(stars);
    JavaRDD<double[]> own =
        request
            .shards()
            .each(
                shard ->
                    List.of(asked.stream().mapToDouble(star -> star.estimate(shard)).toArray())
                        .iterator());
    double[] sums = new double[stars.size()];
    request.jobs.run(own::collect).forEach(more -> Arrays.setAll(sums, i -> sums[i] + more[i]));
    return sums;
  }

  /** Takes steps from the end that is known, until none leads anywhere new. */
  private DistributedTable closure(
      @Nullable DistributedTable input, Node from, Role role, Node to) {
    if (!isKnown(from, input) && isKnown(to, input)) {
      return closure(input, to, role.inverse(), from);
    }
    DistributedTable first = step(input, from, role, AT);
    List<String> columns = first.columns();
    DistributedTable seen = first.distinct(request.partitioner.shards());
    for (DistributedTable fresh = seen; ; ) {
      DistributedTable next =
          step(fresh, AT, role, NEXT)
              .without(AT.getName())
              .rename(NEXT.getName(), AT.getName())
              .project(columns);
      Joins.Growth growth = Joins.grow(seen, next, request.partitioner.shards());
      if (request.count(growth.fresh()) == 0) {
        return bind(seen, to);
      }
      seen = growth.all();
      fresh = growth.fresh();
    }
  }

  private static boolean isKnown(Node term, @Nullable DistributedTable input) {
    return !term.isVariable() || (input != null && input.place(term.getName()) >= 0);
  }

  private DistributedTable step(@Nullable DistributedTable input, Node from, Role role, Var to) {
    Triple pattern =
        role.inverted()
            ? Triple.create(to, role.relation(), from)
            : Triple.create(from, role.relation(), to);
    // A literal ends no walk, and starts none.
    return individuals(individuals(extend(input, starOf(pattern)), to), from);
  }

  /** Keeps the rows in which a term is an individual. */
  static DistributedTable individuals(DistributedTable rows, Node term) {
    if (!term.isVariable()) {
      return term.isLiteral() ? rows.filter(row -> false) : rows;
    }
    int place = rows.place(term.getName());
    return rows.filter(row -> !TermCodec.isLiteral(row[place][0]));
  }

  private static DistributedTable bind(DistributedTable rows, Node term) {
    return bind(rows, AT.getName(), term);
  }

  /** Makes a column stand for a term: it gets the name of a new variable, or must be equal. */
  static DistributedTable bind(DistributedTable rows, String column, Node term) {
    if (!isKnown(term, rows)) {
      return rows.rename(column, term.getName());
    }
    int place = rows.place(column);
    int other = term.isVariable() ? rows.place(term.getName()) : -1;
    byte[] constant = term.isVariable() ? Cells.UNBOUND : TermCodec.encode(term);
    return rows.filter(row -> Arrays.equals(row[place], other < 0 ? constant : row[other]))
        .without(column);
  }
}
