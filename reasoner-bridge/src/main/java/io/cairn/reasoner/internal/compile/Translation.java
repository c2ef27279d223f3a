package io.cairn.reasoner.internal.compile;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Sets;
import io.cairn.internal.index.ontology.Role;
import io.cairn.internal.index.ontology.RuleSet;
import io.cairn.reasoner.internal.read.Axioms;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.jena.graph.Node;
import org.semanticweb.owlapi.model.AxiomType;
import org.semanticweb.owlapi.model.OWLAnnotationAssertionAxiom;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLAxiomVisitor;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLClassAssertionAxiom;
import org.semanticweb.owlapi.model.OWLDataPropertyAssertionAxiom;
import org.semanticweb.owlapi.model.OWLDataPropertyDomainAxiom;
import org.semanticweb.owlapi.model.OWLDataPropertyRangeAxiom;
import org.semanticweb.owlapi.model.OWLDisjointUnionAxiom;
import org.semanticweb.owlapi.model.OWLEntity;
import org.semanticweb.owlapi.model.OWLEquivalentClassesAxiom;
import org.semanticweb.owlapi.model.OWLEquivalentDataPropertiesAxiom;
import org.semanticweb.owlapi.model.OWLEquivalentObjectPropertiesAxiom;
import org.semanticweb.owlapi.model.OWLFunctionalObjectPropertyAxiom;
import org.semanticweb.owlapi.model.OWLInverseFunctionalObjectPropertyAxiom;
import org.semanticweb.owlapi.model.OWLInverseObjectPropertiesAxiom;
import org.semanticweb.owlapi.model.OWLObjectPropertyAssertionAxiom;
import org.semanticweb.owlapi.model.OWLObjectPropertyDomainAxiom;
import org.semanticweb.owlapi.model.OWLObjectPropertyRangeAxiom;
import org.semanticweb.owlapi.model.OWLSameIndividualAxiom;
import org.semanticweb.owlapi.model.OWLSubClassOfAxiom;
import org.semanticweb.owlapi.model.OWLSubDataPropertyOfAxiom;
import org.semanticweb.owlapi.model.OWLSubObjectPropertyOfAxiom;
import org.semanticweb.owlapi.model.OWLSubPropertyAxiom;
import org.semanticweb.owlapi.model.OWLSubPropertyChainOfAxiom;
import org.semanticweb.owlapi.model.OWLSymmetricObjectPropertyAxiom;
import org.semanticweb.owlapi.model.OWLTransitiveObjectPropertyAxiom;
import org.semanticweb.owlapi.reasoner.OWLReasonerFactory;

/** Sends each axiom to the part of the rules that it belongs to, and puts the parts together. */
public final class Translation implements OWLAxiomVisitor {
  private static final ImmutableMap<AxiomType<?>, UnusedReason> NEVER_USED =
      ImmutableMap.<AxiomType<?>, UnusedReason>builder()
          .put(AxiomType.DISJOINT_CLASSES, UnusedReason.DISJOINTNESS)
          .put(AxiomType.FUNCTIONAL_DATA_PROPERTY, UnusedReason.FUNCTIONAL)
          .put(AxiomType.REFLEXIVE_OBJECT_PROPERTY, UnusedReason.SELF)
          .put(AxiomType.IRREFLEXIVE_OBJECT_PROPERTY, UnusedReason.PROPERTY_CONSTRAINT)
          .put(AxiomType.ASYMMETRIC_OBJECT_PROPERTY, UnusedReason.PROPERTY_CONSTRAINT)
          .put(AxiomType.DISJOINT_OBJECT_PROPERTIES, UnusedReason.PROPERTY_CONSTRAINT)
          .put(AxiomType.DISJOINT_DATA_PROPERTIES, UnusedReason.PROPERTY_CONSTRAINT)
          .put(AxiomType.DIFFERENT_INDIVIDUALS, UnusedReason.NEGATIVE_ASSERTION)
          .put(AxiomType.NEGATIVE_OBJECT_PROPERTY_ASSERTION, UnusedReason.NEGATIVE_ASSERTION)
          .put(AxiomType.NEGATIVE_DATA_PROPERTY_ASSERTION, UnusedReason.NEGATIVE_ASSERTION)
          .put(AxiomType.DATATYPE_DEFINITION, UnusedReason.DATA_RESTRICTION)
          .put(AxiomType.HAS_KEY, UnusedReason.KEY)
          .put(AxiomType.SWRL_RULE, UnusedReason.SWRL)
          .buildOrThrow();

  private final boolean merge;
  private final UnusedReport unused;
  private final ClassRules classes;
  private final PropertyRules properties = new PropertyRules();
  private final Assertions assertions;
  private final Set<Node> inverseFunctional = new HashSet<>();

  private Translation(OwlTerms terms, boolean merge, UnusedReport unused) {
    this.merge = merge;
    this.unused = unused;
    classes = new ClassRules(terms, unused);
    assertions = new Assertions(terms);
  }

  /**
   * Compiles axioms.
   *
   * @param name what to call the ontology in a message
   * @param unused receives what the rules do not express
   */
  public static RuleSet of(
      String name, Axioms source, OWLReasonerFactory reasoner, boolean merge, UnusedReport unused) {
    source.unparsed().forEach(unused::addUnparsed);
    List<OWLAxiom> axioms = AxiomNormalizer.of(source.axioms(), unused);
    var translation = new Translation(new OwlTerms(axioms), merge, unused);
    axioms.forEach(axiom -> axiom.accept(translation));
    return translation.finish(axioms, new Classifier(name, reasoner));
  }

  private RuleSet finish(List<OWLAxiom> axioms, Classifier classifier) {
    Set<OWLAxiom> irregular = properties.dropIrregularChains();
    irregular.forEach(axiom -> unused.add(UnusedReason.IRREGULAR_CHAIN, axiom));
    Set<OWLEntity> signature =
        axioms.stream().flatMap(OWLAxiom::signature).collect(Collectors.toSet());
    // A reasoner for OWL 2 DL refuses an ontology with irregular chains.
    classifier.classify(
        axioms.stream().filter(a -> !a.isAnnotationAxiom() && !irregular.contains(a)).toList(),
        classes.hierarchy(),
        unused);

    Map<Node, Set<Node>> superConcepts = new HashMap<>();
    Map<Node, Set<Role>> superRelations = new HashMap<>();
    for (OWLEntity entity : signature) {
      Node term = OwlTerms.iri(entity);
      if (entity instanceof OWLClass type && !OwlTerms.isTop(type) && !type.isOWLNothing()) {
        superConcepts.put(term, classes.hierarchy().above(term));
      } else if (entity.isOWLObjectProperty() || entity.isOWLDataProperty()) {
        superRelations.put(term, properties.above(term));
      }
    }
    return new RuleSet(
        superConcepts,
        superRelations,
        classes.conceptRules(),
        properties.chainRules(),
        classes.valueRules(),
        inverseFunctional,
        merge,
        assertions.triples(Sets.union(superConcepts.keySet(), superRelations.keySet()), signature),
        unused.counts());
  }

  @Override
  public void doDefault(Object object) {
    var axiom = (OWLAxiom) object;
    if (axiom.isLogicalAxiom()) {
      unused.add(requireNonNull(NEVER_USED.get(axiom.getAxiomType())), axiom);
    }
  }

  @Override
  public void visit(OWLSubClassOfAxiom axiom) {
    classes.add(axiom, axiom);
  }

  @Override
  public void visit(OWLEquivalentClassesAxiom axiom) {
    axiom.asOWLSubClassOfAxioms().stream().sorted().forEach(half -> classes.add(half, axiom));
  }

  @Override
  public void visit(OWLDisjointUnionAxiom axiom) {
    axiom
        .getOWLEquivalentClassesAxiom()
        .asOWLSubClassOfAxioms()
        .forEach(half -> classes.add(half, axiom));
    unused.add(UnusedReason.DISJOINTNESS, axiom);
  }

  @Override
  public void visit(OWLObjectPropertyDomainAxiom axiom) {
    classes.add(axiom.asOWLSubClassOfAxiom(), axiom);
  }

  @Override
  public void visit(OWLDataPropertyDomainAxiom axiom) {
    classes.add(axiom.asOWLSubClassOfAxiom(), axiom);
  }

  @Override
  public void visit(OWLObjectPropertyRangeAxiom axiom) {
    classes.add(axiom.asOWLSubClassOfAxiom(), axiom);
  }

  @Override
  public void visit(OWLDataPropertyRangeAxiom axiom) {
    classes.add(axiom.asOWLSubClassOfAxiom(), axiom);
  }

  @Override
  public void visit(OWLSubObjectPropertyOfAxiom axiom) {
    include(axiom);
  }

  @Override
  public void visit(OWLSubDataPropertyOfAxiom axiom) {
    include(axiom);
  }

  @Override
  public void visit(OWLEquivalentObjectPropertiesAxiom axiom) {
    axiom.asSubObjectPropertyOfAxioms().forEach(this::include);
  }

  @Override
  public void visit(OWLEquivalentDataPropertiesAxiom axiom) {
    axiom.asSubDataPropertyOfAxioms().forEach(this::include);
  }

  @Override
  public void visit(OWLInverseObjectPropertiesAxiom axiom) {
    Role first = OwlTerms.role(axiom.getFirstProperty());
    Role second = OwlTerms.role(axiom.getSecondProperty());
    properties.include(first, second.inverse());
    properties.include(second, first.inverse());
  }

  @Override
  public void visit(OWLSymmetricObjectPropertyAxiom axiom) {
    Role role = OwlTerms.role(axiom.getProperty());
    properties.include(role, role.inverse());
  }

  @Override
  public void visit(OWLTransitiveObjectPropertyAxiom axiom) {
    Role role = OwlTerms.role(axiom.getProperty());
    properties.addChain(List.of(role, role), role, axiom);
  }

  @Override
  public void visit(OWLSubPropertyChainOfAxiom axiom) {
    List<Role> chain = axiom.getPropertyChain().stream().map(OwlTerms::role).toList();
    properties.addChain(chain, OwlTerms.role(axiom.getSuperProperty()), axiom);
  }

  @Override
  public void visit(OWLFunctionalObjectPropertyAxiom axiom) {
    functional(OwlTerms.role(axiom.getProperty()), axiom);
  }

  @Override
  public void visit(OWLInverseFunctionalObjectPropertyAxiom axiom) {
    functional(OwlTerms.role(axiom.getProperty()).inverse(), axiom);
  }

  @Override
  public void visit(OWLClassAssertionAxiom axiom) {
    if (axiom.getClassExpression() instanceof OWLClass type && !type.isOWLNothing()) {
      assertions.addType(axiom.getIndividual(), type);
    } else {
      classes.add(axiom.asOWLSubClassOfAxiom(), axiom);
    }
  }

  @Override
  public void visit(OWLObjectPropertyAssertionAxiom axiom) {
    assertions.addValue(axiom);
  }

  @Override
  public void visit(OWLDataPropertyAssertionAxiom axiom) {
    assertions.addValue(axiom);
  }

  @Override
  public void visit(OWLSameIndividualAxiom axiom) {
    assertions.addSame(axiom.getIndividualsAsList());
  }

  @Override
  public void visit(OWLAnnotationAssertionAxiom axiom) {
    assertions.addAnnotation(axiom);
  }

  private void include(OWLSubPropertyAxiom<?> axiom) {
    properties.include(
        OwlTerms.role(axiom.getSubProperty()), OwlTerms.role(axiom.getSuperProperty()));
  }

  private void functional(Role role, OWLAxiom axiom) {
    if (!role.inverted()) {
      unused.add(UnusedReason.FUNCTIONAL, axiom);
    } else if (merge) {
      inverseFunctional.add(role.relation());
    } else {
      unused.add(UnusedReason.INVERSE_FUNCTIONAL, axiom);
    }
  }
}
