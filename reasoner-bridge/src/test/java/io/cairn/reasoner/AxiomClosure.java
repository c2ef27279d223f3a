package io.cairn.reasoner;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.vocabulary.OWL2;
import org.semanticweb.elk.owlapi.ElkReasonerFactory;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLClassAssertionAxiom;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.model.OWLDataFactory;
import org.semanticweb.owlapi.model.OWLDataSomeValuesFrom;
import org.semanticweb.owlapi.model.OWLDatatype;
import org.semanticweb.owlapi.model.OWLEntity;
import org.semanticweb.owlapi.model.OWLEquivalentClassesAxiom;
import org.semanticweb.owlapi.model.OWLEquivalentObjectPropertiesAxiom;
import org.semanticweb.owlapi.model.OWLHasValueRestriction;
import org.semanticweb.owlapi.model.OWLInverseFunctionalObjectPropertyAxiom;
import org.semanticweb.owlapi.model.OWLInverseObjectPropertiesAxiom;
import org.semanticweb.owlapi.model.OWLLiteral;
import org.semanticweb.owlapi.model.OWLNaryBooleanClassExpression;
import org.semanticweb.owlapi.model.OWLObject;
import org.semanticweb.owlapi.model.OWLObjectAllValuesFrom;
import org.semanticweb.owlapi.model.OWLObjectIntersectionOf;
import org.semanticweb.owlapi.model.OWLObjectOneOf;
import org.semanticweb.owlapi.model.OWLObjectPropertyRangeAxiom;
import org.semanticweb.owlapi.model.OWLObjectSomeValuesFrom;
import org.semanticweb.owlapi.model.OWLObjectUnionOf;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLPropertyAssertionAxiom;
import org.semanticweb.owlapi.model.OWLPropertyDomainAxiom;
import org.semanticweb.owlapi.model.OWLPropertyExpression;
import org.semanticweb.owlapi.model.OWLSameIndividualAxiom;
import org.semanticweb.owlapi.model.OWLSubClassOfAxiom;
import org.semanticweb.owlapi.model.OWLSubPropertyAxiom;
import org.semanticweb.owlapi.model.OWLSubPropertyChainOfAxiom;
import org.semanticweb.owlapi.model.OWLSymmetricObjectPropertyAxiom;
import org.semanticweb.owlapi.model.OWLTransitiveObjectPropertyAxiom;
import org.semanticweb.owlapi.reasoner.OWLReasoner;

/**
 * What the axioms of a {@link RandomOntology} entail for some data under OWL 2 RL, given ELK's
 * classification. It reads the axioms themselves, and knows nothing of compiled rules.
 */
final class AxiomClosure {
  private static final OWLDataFactory OWL = OWLManager.getOWLDataFactory();

  private final List<OWLAxiom> axioms;
  private final boolean merging;

  /** Classifies once, so that {@link #of} is cheap to call after each change to the data. */
  AxiomClosure(OWLOntology ontology, boolean merging) {
    this.merging = merging;
    axioms = new ArrayList<>(ontology.logicalAxioms().toList());
    OWLReasoner elk = new ElkReasonerFactory().createReasoner(ontology);
    for (OWLClass type : ontology.classesInSignature().filter(c -> !c.isBuiltIn()).toList()) {
      Stream.concat(
              elk.getSuperClasses(type, false).entities(),
              elk.getEquivalentClasses(type).entities())
          .forEach(sup -> axioms.add(OWL.getOWLSubClassOfAxiom(type, sup)));
    }
    elk.dispose();
  }

  /** Returns the data, the ontology's assertions, and all that follows about individuals. */
  Set<Triple> of(Collection<Triple> data) {
    var facts = new Facts(data);
    axioms.stream().flatMap(OWLAxiom::individualsInSignature).forEach(i -> facts.mention(node(i)));
    return facts.saturate(
        () -> {
          for (Node x : facts.individuals()) {
            axioms.forEach(axiom -> apply(facts, axiom, x));
          }
          if (merging) {
            facts.merge(
                axioms.stream()
                    .filter(OWLInverseFunctionalObjectPropertyAxiom.class::isInstance)
                    .flatMap(OWLAxiom::objectPropertiesInSignature)
                    .map(AxiomClosure::node)
                    .collect(Collectors.toSet()));
          }
        });
  }

  private void apply(Facts facts, OWLAxiom axiom, Node x) {
    if (axiom instanceof OWLSubClassOfAxiom sub) {
      if (holds(facts, x, sub.getSubClass())) {
        make(facts, x, sub.getSuperClass());
      }
    } else if (axiom instanceof OWLEquivalentClassesAxiom same) {
      if (same.operands().anyMatch(type -> holds(facts, x, type))) {
        same.operands().forEach(type -> make(facts, x, type));
      }
    } else if (axiom instanceof OWLPropertyDomainAxiom<?> domain) {
      follow(facts, x, domain.getProperty()).forEach(y -> make(facts, x, domain.getDomain()));
    } else if (axiom instanceof OWLObjectPropertyRangeAxiom range) {
      follow(facts, x, range.getProperty()).forEach(y -> make(facts, y, range.getRange()));
    } else if (axiom instanceof OWLSubPropertyAxiom<?> sub) {
      follow(facts, x, sub.getSubProperty())
          .forEach(y -> link(facts, x, sub.getSuperProperty(), y));
    } else if (axiom instanceof OWLEquivalentObjectPropertiesAxiom same) {
      same.properties()
          .flatMap(p -> follow(facts, x, p))
          .forEach(y -> same.properties().forEach(p -> link(facts, x, p, y)));
    } else if (axiom instanceof OWLInverseObjectPropertiesAxiom pair) {
      OWLPropertyExpression p = pair.getFirstProperty();
      OWLPropertyExpression q = pair.getSecondProperty();
      follow(facts, x, p).forEach(y -> link(facts, y, q, x));
      follow(facts, x, q).forEach(y -> link(facts, y, p, x));
    } else if (axiom instanceof OWLSymmetricObjectPropertyAxiom symmetric) {
      OWLPropertyExpression p = symmetric.getProperty();
      follow(facts, x, p).forEach(y -> link(facts, y, p, x));
    } else if (axiom instanceof OWLTransitiveObjectPropertyAxiom transitive) {
      OWLPropertyExpression p = transitive.getProperty();
      follow(facts, x, p).flatMap(y -> follow(facts, y, p)).forEach(z -> link(facts, x, p, z));
    } else if (axiom instanceof OWLSubPropertyChainOfAxiom chain) {
      Stream<Node> ends = Stream.of(x);
      for (OWLPropertyExpression step : chain.getPropertyChain()) {
        ends = ends.flatMap(y -> follow(facts, y, step));
      }
      ends.forEach(z -> link(facts, x, chain.getSuperProperty(), z));
    } else if (axiom instanceof OWLClassAssertionAxiom fact) {
      make(facts, node(fact.getIndividual()), fact.getClassExpression());
    } else if (axiom instanceof OWLPropertyAssertionAxiom<?, ?> fact) {
      link(facts, node(fact.getSubject()), fact.getProperty(), node(fact.getObject()));
    } else if (axiom instanceof OWLSameIndividualAxiom same) {
      List<Node> pair = same.individuals().map(AxiomClosure::node).toList();
      facts.add(pair.get(0), OWL2.sameAs.asNode(), false, pair.get(1));
      facts.add(pair.get(0), OWL2.sameAs.asNode(), true, pair.get(1));
    } else if (!(axiom instanceof OWLInverseFunctionalObjectPropertyAxiom)) {
      throw new IllegalArgumentException("no reading of " + axiom);
    }
  }

  /** Tells whether the facts show that {@code x} is a member. */
  private boolean holds(Facts facts, Node x, OWLClassExpression type) {
    if (type instanceof OWLClass named) {
      return named.isOWLThing() || facts.hasType(x, node(named));
    } else if (type instanceof OWLObjectIntersectionOf and) {
      return and.operands().allMatch(part -> holds(facts, x, part));
    } else if (type instanceof OWLObjectUnionOf or) {
      return or.operands().anyMatch(part -> holds(facts, x, part));
    } else if (type instanceof OWLObjectOneOf oneOf) {
      return oneOf.operands().anyMatch(member -> facts.areSame(x, node(member), merging));
    } else if (type instanceof OWLHasValueRestriction<?> has) {
      return follow(facts, x, has.getProperty()).anyMatch(node(has.getFiller())::equals);
    } else if (type instanceof OWLObjectSomeValuesFrom some) {
      return follow(facts, x, some.getProperty()).anyMatch(y -> holds(facts, y, some.getFiller()));
    } else if (type instanceof OWLDataSomeValuesFrom some) {
      OWLDatatype datatype = some.getFiller().asOWLDatatype();
      return follow(facts, x, some.getProperty())
          .anyMatch(
              y ->
                  datatype.isTopDatatype()
                      || y.getLiteralDatatypeURI().equals(datatype.toStringID()));
    }
    return false;
  }

  /** Adds the facts that are certain if {@code x} is a member. */
  private static void make(Facts facts, Node x, OWLClassExpression type) {
    if (type instanceof OWLClass named && !named.isOWLThing()) {
      facts.addType(x, node(named));
    } else if (type instanceof OWLNaryBooleanClassExpression nary
        && (nary instanceof OWLObjectIntersectionOf || nary.operands().count() == 1)) {
      nary.operands().forEach(part -> make(facts, x, part));
    } else if (type instanceof OWLObjectAllValuesFrom all) {
      follow(facts, x, all.getProperty()).forEach(y -> make(facts, y, all.getFiller()));
    } else if (type instanceof OWLHasValueRestriction<?> has) {
      link(facts, x, has.getProperty(), node(has.getFiller()));
    }
  }

  private static Stream<Node> follow(Facts facts, Node x, OWLPropertyExpression property) {
    return facts.follow(x, name(property), property.isAnonymous()).stream();
  }

  private static void link(Facts facts, Node x, OWLPropertyExpression property, Node y) {
    facts.add(x, name(property), property.isAnonymous(), y);
  }

  private static Node name(OWLPropertyExpression property) {
    return node(property.signature().findAny().orElseThrow());
  }

  private static Node node(OWLObject object) {
    return object instanceof OWLLiteral literal
        ? NodeFactory.createLiteralDT(
            literal.getLiteral(), NodeFactory.getType(literal.getDatatype().toStringID()))
        : NodeFactory.createURI(((OWLEntity) object).toStringID());
  }
}
