package io.cairn.reasoner;

import com.google.common.collect.ImmutableList;
import io.cairn.reasoner.internal.read.OfflineOntologies;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.vocabulary.OWL2;
import org.apache.jena.vocabulary.RDF;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLClassAssertionAxiom;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.model.OWLDataFactory;
import org.semanticweb.owlapi.model.OWLDataHasValue;
import org.semanticweb.owlapi.model.OWLDataProperty;
import org.semanticweb.owlapi.model.OWLIndividual;
import org.semanticweb.owlapi.model.OWLLiteral;
import org.semanticweb.owlapi.model.OWLNamedIndividual;
import org.semanticweb.owlapi.model.OWLObjectHasValue;
import org.semanticweb.owlapi.model.OWLObjectOneOf;
import org.semanticweb.owlapi.model.OWLObjectProperty;
import org.semanticweb.owlapi.model.OWLObjectPropertyExpression;
import org.semanticweb.owlapi.model.OWLOntology;

/**
 * A small random ontology, and random statements in its vocabulary. It is consistent with any data,
 * as it denies nothing. Its chains are regular: relations come in pairs, one pair to a level, and
 * no axiom leads down a level. Some of its class axioms go beyond OWL 2 RL.
 */
final class RandomOntology {
  static final String NS = "urn:test:";
  static final ImmutableList<Node> CONCEPTS = nodes("C", 6);
  static final ImmutableList<Node> RELATIONS = nodes("r", 6);
  static final ImmutableList<Node> ATTRIBUTES = nodes("d", 2);
  static final ImmutableList<Node> INDIVIDUALS = nodes("i", 6);
  static final ImmutableList<Node> LITERALS =
      ImmutableList.of(
          NodeFactory.createLiteralString("a"),
          NodeFactory.createLiteralString("b"),
          NodeFactory.createLiteralDT("1", XSDDatatype.XSDinteger));

  /** Inverse functional in an ontology that merges. No chain leads to it, as OWL 2 DL demands. */
  static final Node KEY = NodeFactory.createURI(NS + "key");

  private static final OWLDataFactory OWL = OWLManager.getOWLDataFactory();

  private final Random random;
  private final boolean merges;
  private final List<OWLAxiom> axioms = new ArrayList<>();

  /** Draws the axioms; {@code merges} adds the key, and {@code owl:sameAs} to the statements. */
  RandomOntology(long seed, boolean merges) {
    random = new Random(new SplittableRandom(seed).nextLong());
    this.merges = merges;
    for (int i = 3 + random.nextInt(7); i > 0; i--) {
      axioms.add(classAxiom());
    }
    for (int i = 1 + random.nextInt(6); i > 0; i--) {
      axioms.add(propertyAxiom());
    }
    if (random.nextInt(3) == 0) {
      axioms.add(asAxiom(nextStatement()));
    }
    if (merges) {
      axioms.add(OWL.getOWLInverseFunctionalObjectPropertyAxiom(relation(KEY)));
      axioms.add(OWL.getOWLSubObjectPropertyOfAxiom(relation(KEY), role(2)));
    }
  }

  List<OWLAxiom> axioms() {
    return List.copyOf(axioms);
  }

  OWLOntology ontology() {
    return OfflineOntologies.ontology(axioms);
  }

  Triple nextStatement() {
    Node subject = pick(INDIVIDUALS);
    return switch (random.nextInt(merges ? 14 : 11)) {
      case 0, 1, 2 -> Triple.create(subject, RDF.Nodes.type, pick(CONCEPTS));
      case 3 -> Triple.create(subject, pick(ATTRIBUTES), pick(LITERALS));
      case 11 -> Triple.create(subject, OWL2.sameAs.asNode(), pick(INDIVIDUALS));
      case 12, 13 -> Triple.create(subject, KEY, pick(INDIVIDUALS));
      default -> Triple.create(subject, pick(RELATIONS), pick(INDIVIDUALS));
    };
  }

  Set<Triple> nextStatements(int count) {
    return Stream.generate(this::nextStatement)
        .limit(count)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  static OWLClassAssertionAxiom asClassAssertion(Triple statement) {
    Node predicate = statement.getPredicate();
    Node object = statement.getObject();
    OWLClassExpression type;
    if (predicate.equals(RDF.Nodes.type)) {
      type = OWL.getOWLClass(object.getURI());
    } else if (predicate.equals(OWL2.sameAs.asNode())) {
      type = OWL.getOWLObjectOneOf(individual(object));
    } else if (object.isLiteral()) {
      type = OWL.getOWLDataHasValue(OWL.getOWLDataProperty(predicate.getURI()), literal(object));
    } else {
      type = OWL.getOWLObjectHasValue(relation(predicate), individual(object));
    }
    return OWL.getOWLClassAssertionAxiom(type, individual(statement.getSubject()));
  }

  static OWLAxiom asAxiom(Triple statement) {
    OWLClassAssertionAxiom assertion = asClassAssertion(statement);
    OWLIndividual subject = assertion.getIndividual();
    if (assertion.getClassExpression() instanceof OWLObjectHasValue has) {
      return OWL.getOWLObjectPropertyAssertionAxiom(has.getProperty(), subject, has.getFiller());
    } else if (assertion.getClassExpression() instanceof OWLDataHasValue has) {
      return OWL.getOWLDataPropertyAssertionAxiom(has.getProperty(), subject, has.getFiller());
    } else if (assertion.getClassExpression() instanceof OWLObjectOneOf) {
      return statement.getSubject().equals(statement.getObject())
          ? OWL.getOWLDeclarationAxiom(subject.asOWLNamedIndividual())
          : OWL.getOWLSameIndividualAxiom(subject, individual(statement.getObject()));
    }
    return assertion;
  }

  @Override
  public String toString() {
    return axioms.stream()
        .map(axiom -> axiom.toString().replace(NS, ""))
        .collect(Collectors.joining("\n"));
  }

  private OWLAxiom classAxiom() {
    return switch (random.nextInt(12)) {
      case 0, 1 -> OWL.getOWLSubClassOfAxiom(concept(), concept());
      case 2, 3 -> OWL.getOWLEquivalentClassesAxiom(concept(), and(concept(), subclass(1)));
      case 4 -> OWL.getOWLObjectPropertyDomainAxiom(role(2), superclass(1));
      case 5 -> OWL.getOWLObjectPropertyRangeAxiom(role(2), superclass(1));
      case 6 -> OWL.getOWLDataPropertyDomainAxiom(attribute(), superclass(1));
      case 7 -> OWL.getOWLSubClassOfAxiom(subclass(2), concept());
      default -> OWL.getOWLSubClassOfAxiom(subclass(2), superclass(2));
    };
  }

  private OWLClassExpression subclass(int depth) {
    return switch (depth == 0 ? 0 : random.nextInt(14)) {
      case 1, 2 -> and(subclass(depth - 1), subclass(depth - 1));
      case 3 -> OWL.getOWLObjectUnionOf(subclass(depth - 1), subclass(depth - 1));
      case 4, 5, 6 -> OWL.getOWLObjectSomeValuesFrom(role(2), subclass(depth - 1));
      case 7 -> OWL.getOWLObjectSomeValuesFrom(role(2), OWL.getOWLThing());
      case 8 -> OWL.getOWLObjectHasValue(role(2), individual(pick(INDIVIDUALS)));
      case 9 -> OWL.getOWLObjectOneOf(individual(pick(INDIVIDUALS)), individual(pick(INDIVIDUALS)));
      case 10 -> OWL.getOWLDataHasValue(attribute(), literal(pick(LITERALS)));
      case 11 ->
          OWL.getOWLDataSomeValuesFrom(
              attribute(),
              random.nextBoolean() ? OWL.getIntegerOWLDatatype() : OWL.getTopDatatype());
      case 12 ->
          OWL.getOWLObjectUnionOf(concept(), OWL.getOWLObjectAllValuesFrom(role(2), concept()));
      default -> concept();
    };
  }

  private OWLClassExpression superclass(int depth) {
    return switch (depth == 0 ? 0 : random.nextInt(12)) {
      case 1 -> and(superclass(depth - 1), superclass(depth - 1));
      case 2, 3 -> OWL.getOWLObjectAllValuesFrom(role(2), superclass(depth - 1));
      case 4 -> OWL.getOWLObjectHasValue(role(2), individual(pick(INDIVIDUALS)));
      case 5 -> OWL.getOWLDataHasValue(attribute(), literal(pick(LITERALS)));
      case 6 -> and(concept(), OWL.getOWLObjectSomeValuesFrom(role(2), concept()));
      case 7 -> OWL.getOWLObjectUnionOf(concept(), concept());
      default -> concept();
    };
  }

  private OWLAxiom propertyAxiom() {
    int level = random.nextInt(3);
    int first = 2 * level + random.nextInt(2);
    OWLObjectPropertyExpression head = perhapsInverted(RELATIONS.get(first));
    OWLObjectProperty twin = relation(RELATIONS.get(first ^ 1));
    return switch (random.nextInt(level == 0 ? 7 : 12)) {
      case 0, 1 -> OWL.getOWLSubObjectPropertyOfAxiom(role(level), head);
      case 2 -> OWL.getOWLInverseObjectPropertiesAxiom(head, twin);
      case 3 -> OWL.getOWLEquivalentObjectPropertiesAxiom(head, twin);
      case 4 -> OWL.getOWLSymmetricObjectPropertyAxiom(head);
      case 5 -> OWL.getOWLSubDataPropertyOfAxiom(attribute(), attribute());
      case 6, 7 -> OWL.getOWLTransitiveObjectPropertyAxiom(head);
      default -> {
        List<OWLObjectPropertyExpression> chain = new ArrayList<>();
        for (int i = 2 + random.nextInt(2); i > 0; i--) {
          chain.add(role(level - 1));
        }
        if (random.nextBoolean()) {
          chain.set(random.nextBoolean() ? 0 : chain.size() - 1, head);
        }
        yield OWL.getOWLSubPropertyChainOfAxiom(chain, head);
      }
    };
  }

  private OWLObjectPropertyExpression role(int highestLevel) {
    return perhapsInverted(pick(RELATIONS.subList(0, 2 * highestLevel + 2)));
  }

  private OWLObjectPropertyExpression perhapsInverted(Node name) {
    return random.nextInt(4) == 0 ? relation(name).getInverseProperty() : relation(name);
  }

  private OWLClass concept() {
    return OWL.getOWLClass(pick(CONCEPTS).getURI());
  }

  private OWLDataProperty attribute() {
    return OWL.getOWLDataProperty(pick(ATTRIBUTES).getURI());
  }

  private Node pick(List<Node> nodes) {
    return nodes.get(random.nextInt(nodes.size()));
  }

  private static OWLClassExpression and(OWLClassExpression a, OWLClassExpression b) {
    return OWL.getOWLObjectIntersectionOf(a, b);
  }

  private static OWLObjectProperty relation(Node name) {
    return OWL.getOWLObjectProperty(name.getURI());
  }

  private static OWLNamedIndividual individual(Node name) {
    return OWL.getOWLNamedIndividual(name.getURI());
  }

  private static OWLLiteral literal(Node value) {
    return OWL.getOWLLiteral(
        value.getLiteralLexicalForm(), OWL.getOWLDatatype(value.getLiteralDatatypeURI()));
  }

  private static ImmutableList<Node> nodes(String prefix, int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> NodeFactory.createURI(NS + prefix + i))
        .collect(ImmutableList.toImmutableList());
  }
}
