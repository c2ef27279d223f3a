package io.cairn.bench.internal.oracle;

import com.google.common.collect.ImmutableMap;
import io.cairn.bench.internal.workload.Lubm;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.rdf.model.Property;
import org.apache.jena.rdf.model.RDFNode;
import org.apache.jena.rdf.model.Resource;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.vocabulary.OWL2;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;

/** Applies the benchmark's axioms until nothing new follows. It knows only the forms they take. */
final class Materialiser {
  /**
   * The subsumptions that rest on an individual which an axiom promises and the data need not name:
   * a graduate student takes some course, and the other two work for some organization.
   */
  private static final ImmutableMap<String, String> THROUGH_UNNAMED =
      ImmutableMap.of(
          "GraduateStudent", "Student", "ResearchAssistant", "Employee", "Director", "Employee");

  private final Model axioms = RDFParser.fromString(Lubm.axioms(), Lang.TURTLE).toModel();
  private final Tables tables;
  private boolean changed;

  private Materialiser(Tables tables) {
    this.tables = tables;
    THROUGH_UNNAMED.forEach(
        (sub, sup) ->
            axioms.add(
                axioms.createResource(Lubm.NS + sub),
                RDFS.subClassOf,
                axioms.createResource(Lubm.NS + sup)));
  }

  /** Relations come first, as no axiom leads from a concept to a statement of a relation. */
  static void complete(Tables tables) {
    var materialiser = new Materialiser(tables);
    materialiser.repeat(materialiser::deriveRelations);
    materialiser.applyDomainsAndRanges();
    materialiser.repeat(materialiser::deriveConcepts);
  }

  private void repeat(Runnable round) {
    do {
      changed = false;
      round.run();
    } while (changed);
  }

  private void deriveRelations() {
    each(RDFS.subPropertyOf, (sub, sup) -> changed |= pairs(sup).addAll(pairs(sub)));
    each(
        OWL2.inverseOf,
        (p, q) -> {
          changed |= pairs(p).addAll(pairs(q).inverse());
          changed |= pairs(q).addAll(pairs(p).inverse());
        });
    for (Resource p : axioms.listSubjectsWithProperty(RDF.type, OWL2.TransitiveProperty).toList()) {
      changed |= pairs(p).addAll(pairs(p).squared());
    }
  }

  private void applyDomainsAndRanges() {
    each(RDFS.domain, (p, concept) -> pairs(p).forEach((from, to) -> members(concept).set(from)));
    each(RDFS.range, (p, concept) -> pairs(p).forEach((from, to) -> members(concept).set(to)));
  }

  private void deriveConcepts() {
    each(RDFS.subClassOf, this::include);
    each(
        OWL2.equivalentClass,
        (concept, definition) -> {
          include(definition, concept);
          parts(definition).forEach(part -> include(concept, part));
        });
  }

  private void include(Resource sub, Resource sup) {
    if (sup.isURIResource()) {
      BitSet members = members(sup);
      int before = members.cardinality();
      members.or(members(sub));
      changed |= members.cardinality() > before;
    }
  }

  private BitSet members(Resource type) {
    if (type.isURIResource()) {
      return tables.concept(type.asNode());
    }
    var members = new BitSet();
    if (type.hasProperty(OWL2.intersectionOf)) {
      members.set(0, tables.dictionary.size());
      parts(type).forEach(part -> members.and(members(part)));
    } else {
      BitSet fillers = members(type.getPropertyResourceValue(OWL2.someValuesFrom));
      pairs(type.getPropertyResourceValue(OWL2.onProperty))
          .forEach(
              (from, to) -> {
                if (fillers.get(to)) {
                  members.set(from);
                }
              });
    }
    return members;
  }

  private static List<Resource> parts(Resource type) {
    return type.hasProperty(OWL2.intersectionOf)
        ? type.getProperty(OWL2.intersectionOf).getList().mapWith(RDFNode::asResource).toList()
        : List.of(type);
  }

  private Pairs pairs(Resource relation) {
    return tables.relation(relation.asNode());
  }

  private void each(Property predicate, BiConsumer<Resource, Resource> axiom) {
    axioms
        .listStatements(null, predicate, (RDFNode) null)
        .forEach(statement -> axiom.accept(statement.getSubject(), statement.getResource()));
  }
}
