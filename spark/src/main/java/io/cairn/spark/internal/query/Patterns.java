package io.cairn.spark.internal.query;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import io.cairn.internal.facts.text.TextConcept;
import io.cairn.internal.query.eval.ConceptTree;
import io.cairn.internal.query.plan.Join;
import io.cairn.spark.internal.flow.DistributedTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.jspecify.annotations.Nullable;

/**
 * Answers a basic graph pattern star by star. It starts with the star that has the fewest matches,
 * and goes on wherever the rows tell which shard to ask. Within a star the engine plans.
 */
final class Patterns {
  /** What is joined in one step. */
  private record Part(Star star, Kind kind) {
    Triple pattern() {
      return star.patterns().get(0);
    }
  }

  private enum Kind {
    STAR,
    TRANSITIVE,
    /** Keywords about an individual that may be only an object, whose home then lacks its name. */
    KEYWORDS
  }

  private final Request request;
  private final Expansion expansion;

  Patterns(Request request) {
    this.request = request;
    this.expansion = new Expansion(request);
  }

  /** Extends distinct rows by the solutions. Given none, it finds all solutions. */
  DistributedTable solve(List<Triple> patterns, @Nullable DistributedTable input) {
    patterns.forEach(request::require);
    List<Part> open = split(patterns);
    double[] estimates =
        open.size() > 1 ? expansion.estimates(Lists.transform(open, Part::star)) : new double[1];
    Map<Part, Double> sizes = new HashMap<>();
    for (int i = 0; i < open.size(); i++) {
      sizes.put(open.get(i), estimates[i]);
    }
    DistributedTable rows = input;
    while (!open.isEmpty()) {
      List<String> bound = rows == null ? List.of() : rows.columns();
      Part next =
          Collections.min(
              open,
              Comparator.comparingInt((Part part) -> distance(part, bound))
                  .thenComparing(part -> requireNonNull(sizes.get(part))));
      open.remove(next);
      rows = join(rows, next);
    }
    return requireNonNull(rows);
  }

  private static int distance(Part part, List<String> bound) {
    if (Collections.disjoint(part.star.variables(), bound)) {
      return 2;
    }
    return part.star.isRouted(bound) ? 0 : 1;
  }

  private DistributedTable join(@Nullable DistributedTable rows, Part part) {
    return switch (part.kind) {
      case STAR -> expansion.extend(rows, part.star);
      case TRANSITIVE -> expansion.follow(rows, part.pattern());
      case KEYWORDS -> {
        String words = part.pattern().getObject().getLiteralLexicalForm();
        DistributedTable members =
            new Tree(request, new ConceptTree.Matching(TextConcept.words(words)), false).members();
        DistributedTable matches =
            Expansion.bind(members, Tree.MEMBER, part.pattern().getSubject());
        yield rows == null ? matches : Joins.join(rows, matches, request.partitioner.shards());
      }
    };
  }

  private List<Part> split(List<Triple> patterns) {
    List<Part> parts = new ArrayList<>();
    Map<Node, List<Triple>> stars = new LinkedHashMap<>();
    Set<Node> stored = new HashSet<>();
    List<Triple> keywords = new ArrayList<>();
    for (Triple pattern : new LinkedHashSet<>(patterns)) {
      check(pattern);
      Star own = expansion.starOf(pattern);
      if (pattern.getPredicate().equals(Join.MATCHES)) {
        keywords.add(pattern);
      } else if (expansion.isTransitive(pattern)) {
        parts.add(new Part(own, Kind.TRANSITIVE));
      } else if (own.centre() == null) {
        parts.add(new Part(own, Kind.STAR));
      } else {
        stars.computeIfAbsent(own.centre(), centre -> new ArrayList<>()).add(pattern);
        if (request.spread(pattern.getPredicate()).stored()) {
          stored.add(own.centre());
        }
      }
    }
    for (Triple pattern : keywords) {
      if (stored.contains(pattern.getSubject())) {
        requireNonNull(stars.get(pattern.getSubject())).add(pattern);
      } else {
        parts.add(new Part(new Star(List.of(pattern), pattern.getSubject()), Kind.KEYWORDS));
      }
    }
    stars.forEach((centre, about) -> parts.add(new Part(new Star(about, centre), Kind.STAR)));
    return parts;
  }

  private static void check(Triple pattern) {
    if (pattern.getPredicate().equals(Join.MATCHES) && !pattern.getObject().isLiteral()) {
      throw Request.refusal("cairn:matches with anything but a string");
    }
    if (Stream.of(pattern.getSubject(), pattern.getObject())
        .anyMatch(term -> term.isTripleTerm() && !term.isConcrete())) {
      throw Request.refusal("a variable within a triple term");
    }
  }
}
