package io.cairn.reasoner.internal.compile;

import io.cairn.internal.index.ontology.Condition;
import io.cairn.internal.index.ontology.Role;
import io.cairn.internal.index.ontology.RuleSet.ConceptRule;
import io.cairn.internal.index.ontology.RuleSet.ValueRule;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLCardinalityRestriction;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.model.OWLDataAllValuesFrom;
import org.semanticweb.owlapi.model.OWLDataMinCardinality;
import org.semanticweb.owlapi.model.OWLDataOneOf;
import org.semanticweb.owlapi.model.OWLDataRange;
import org.semanticweb.owlapi.model.OWLDataSomeValuesFrom;
import org.semanticweb.owlapi.model.OWLDataUnionOf;
import org.semanticweb.owlapi.model.OWLDatatype;
import org.semanticweb.owlapi.model.OWLHasValueRestriction;
import org.semanticweb.owlapi.model.OWLObject;
import org.semanticweb.owlapi.model.OWLObjectAllValuesFrom;
import org.semanticweb.owlapi.model.OWLObjectComplementOf;
import org.semanticweb.owlapi.model.OWLObjectHasSelf;
import org.semanticweb.owlapi.model.OWLObjectIntersectionOf;
import org.semanticweb.owlapi.model.OWLObjectMinCardinality;
import org.semanticweb.owlapi.model.OWLObjectOneOf;
import org.semanticweb.owlapi.model.OWLObjectSomeValuesFrom;
import org.semanticweb.owlapi.model.OWLObjectUnionOf;
import org.semanticweb.owlapi.model.OWLPropertyExpression;
import org.semanticweb.owlapi.model.OWLQuantifiedDataRestriction;
import org.semanticweb.owlapi.model.OWLQuantifiedObjectRestriction;
import org.semanticweb.owlapi.model.OWLSubClassOfAxiom;

/**
 * Turns inclusions between class expressions into rules, as far as OWL 2 RL goes. Of an inclusion
 * that goes further it keeps the disjuncts on the left, and the conjuncts on the right, that do
 * not.
 */
final class ClassRules {
  private final OwlTerms terms;
  private final UnusedReport unused;
  private final Hierarchy<Node> hierarchy = new Hierarchy<>();
  private final Set<ConceptRule> conceptRules = new LinkedHashSet<>();
  private final Set<ValueRule> valueRules = new LinkedHashSet<>();

  ClassRules(OwlTerms terms, UnusedReport unused) {
    this.terms = terms;
    this.unused = unused;
  }

  /** Adds an inclusion, and reports {@code source} for whatever of it cannot be used. */
  void add(OWLSubClassOfAxiom inclusion, OWLAxiom source) {
    if (!OwlTerms.isTop(inclusion.getSuperClass())) {
      Consumer<UnusedReason> report = reason -> unused.add(reason, source);
      conclude(body(inclusion.getSubClass(), report), inclusion.getSuperClass(), report);
    }
  }

  Hierarchy<Node> hierarchy() {
    return hierarchy;
  }

  List<ConceptRule> conceptRules() {
    return List.copyOf(conceptRules);
  }

  List<ValueRule> valueRules() {
    return List.copyOf(valueRules);
  }

  private Body body(OWLClassExpression type, Consumer<UnusedReason> report) {
    if (OwlTerms.isTop(type) || isAtLeast(type, 0)) {
      return Body.EVERYTHING;
    } else if (type instanceof OWLClass named) {
      return named.isOWLNothing()
          ? Body.NOTHING
          : Body.of(new Condition.Member(OwlTerms.iri(named)));
    } else if (type instanceof OWLObjectIntersectionOf and) {
      return Body.intersection(and.operands().map(part -> body(part, report)).toList());
    } else if (type instanceof OWLObjectUnionOf or) {
      return Body.union(or.operands().map(part -> body(part, report)).toList());
    } else if (type instanceof OWLObjectOneOf oneOf) {
      return Body.union(oneOf.operands().map(i -> Body.of(new Condition.Is(terms.of(i)))).toList());
    } else if (type instanceof OWLHasValueRestriction<?> has) {
      return body(has.asSomeValuesFrom(), report);
    } else if (isExistential(type) && type instanceof OWLQuantifiedObjectRestriction some) {
      return body(some.getFiller(), report).reachedBy(OwlTerms.role(some.getProperty()));
    } else if (isExistential(type) && type instanceof OWLQuantifiedDataRestriction some) {
      return withLiteral(OwlTerms.role(some.getProperty()), some.getFiller(), report);
    }
    report.accept(reason(type, UnusedReason.UNIVERSAL));
    return Body.NOTHING;
  }

  private static Body withLiteral(Role role, OWLDataRange range, Consumer<UnusedReason> report) {
    Node relation = role.relation();
    if (range.isTopDatatype()) {
      return Body.EVERYTHING.reachedBy(role);
    } else if (range instanceof OWLDatatype datatype) {
      return Body.of(new Condition.HasDatatype(relation, OwlTerms.iri(datatype)));
    } else if (range instanceof OWLDataOneOf oneOf) {
      return Body.union(
          oneOf
              .operands()
              .map(value -> Body.of(new Condition.HasLiteral(relation, OwlTerms.literal(value))))
              .toList());
    } else if (range instanceof OWLDataUnionOf or) {
      return Body.union(or.operands().map(part -> withLiteral(role, part, report)).toList());
    }
    report.accept(UnusedReason.DATA_RESTRICTION);
    return Body.NOTHING;
  }

  /** Adds the rules that make whatever is in {@code body} a member of {@code type}. */
  private void conclude(Body body, OWLClassExpression type, Consumer<UnusedReason> report) {
    if (OwlTerms.isTop(type) || isAtLeast(type, 0)) {
      return;
    }
    if (type.isOWLNothing()) {
      report.accept(UnusedReason.DISJOINTNESS);
    } else if (type instanceof OWLClass named) {
      cases(body, report).forEach(condition -> addMembers(OwlTerms.iri(named), condition));
    } else if (type instanceof OWLObjectIntersectionOf and) {
      and.operands().forEach(part -> conclude(body, part, report));
    } else if (type instanceof OWLObjectUnionOf or && or.getOperandsAsList().size() == 1) {
      conclude(body, or.getOperandsAsList().get(0), report);
    } else if (type instanceof OWLObjectAllValuesFrom all) {
      conclude(body.reachedBy(OwlTerms.role(all.getProperty()).inverse()), all.getFiller(), report);
    } else if (type instanceof OWLDataAllValuesFrom all) {
      if (!all.getFiller().isTopDatatype()) {
        report.accept(UnusedReason.DATA_RANGE);
      }
    } else if (type instanceof OWLHasValueRestriction<?> has) {
      addValue(body, has.getProperty(), has.getFiller(), report);
    } else if (type instanceof OWLObjectSomeValuesFrom some
        && some.getFiller() instanceof OWLObjectOneOf oneOf
        && oneOf.getOperandsAsList().size() == 1) {
      addValue(body, some.getProperty(), oneOf.getOperandsAsList().get(0), report);
    } else {
      report.accept(
          reason(type, isExistential(type) ? UnusedReason.EXISTENTIAL : UnusedReason.UNION));
    }
  }

  private void addMembers(Node concept, Condition condition) {
    if (condition instanceof Condition.Member member) {
      hierarchy.add(member.concept(), concept);
    } else {
      conceptRules.add(new ConceptRule(concept, condition));
    }
  }

  private void addValue(
      Body body, OWLPropertyExpression property, OWLObject value, Consumer<UnusedReason> report) {
    for (Condition condition : cases(body, report)) {
      valueRules.add(new ValueRule(OwlTerms.role(property), terms.of(value), condition));
    }
  }

  private static List<Condition> cases(Body body, Consumer<UnusedReason> report) {
    if (body.everything()) {
      report.accept(UnusedReason.THING);
    }
    return body.cases();
  }

  private static boolean isExistential(OWLClassExpression type) {
    return type instanceof OWLObjectSomeValuesFrom
        || type instanceof OWLDataSomeValuesFrom
        || isAtLeast(type, 1);
  }

  private static boolean isAtLeast(OWLClassExpression type, int count) {
    return (type instanceof OWLObjectMinCardinality || type instanceof OWLDataMinCardinality)
        && ((OWLCardinalityRestriction<?>) type).getCardinality() == count;
  }

  /** Names what no side of an inclusion allows, and otherwise returns {@code ofThisSide}. */
  private static UnusedReason reason(OWLClassExpression type, UnusedReason ofThisSide) {
    if (type instanceof OWLCardinalityRestriction<?>) {
      return UnusedReason.CARDINALITY;
    } else if (type instanceof OWLObjectComplementOf) {
      return UnusedReason.COMPLEMENT;
    }
    return type instanceof OWLObjectHasSelf ? UnusedReason.SELF : ofThisSide;
  }
}
