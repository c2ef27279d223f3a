package io.cairn.reasoner.internal.compile;

import io.cairn.internal.index.ontology.Condition;
import io.cairn.internal.index.ontology.Role;
import java.util.List;

/**
 * The members of a class expression that rules can recognise: those that meet any of the {@code
 * cases} or, if {@code everything}, all individuals. It may leave members out, and never adds any.
 */
record Body(boolean everything, List<Condition> cases) {
  static final Body EVERYTHING = new Body(true, List.of());
  static final Body NOTHING = new Body(false, List.of());

  static Body of(Condition condition) {
    return new Body(false, List.of(condition));
  }

  static Body union(List<Body> parts) {
    return parts.contains(EVERYTHING)
        ? EVERYTHING
        : new Body(false, parts.stream().flatMap(part -> part.cases.stream()).distinct().toList());
  }

  static Body intersection(List<Body> parts) {
    if (parts.contains(NOTHING)) {
      return NOTHING;
    }
    List<Body> limits = parts.stream().filter(part -> !part.everything).distinct().toList();
    return switch (limits.size()) {
      case 0 -> EVERYTHING;
      case 1 -> limits.get(0);
      default -> of(new Condition.And(limits.stream().map(Body::condition).toList()));
    };
  }

  /** Returns those that {@code role} leads from, to a member of this body. */
  Body reachedBy(Role role) {
    if (everything) {
      return of(new Condition.Any(role));
    }
    return cases.isEmpty() ? NOTHING : of(new Condition.Some(role, condition()));
  }

  private Condition condition() {
    return cases.size() == 1 ? cases.get(0) : new Condition.Or(cases);
  }
}
