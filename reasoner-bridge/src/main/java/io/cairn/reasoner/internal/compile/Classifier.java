package io.cairn.reasoner.internal.compile;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.reasoner.internal.read.OfflineOntologies;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLDataFactory;
import org.semanticweb.owlapi.reasoner.InferenceType;
import org.semanticweb.owlapi.reasoner.OWLReasoner;
import org.semanticweb.owlapi.reasoner.OWLReasonerFactory;
import org.semanticweb.owlapi.reasoner.ReasonerInterruptedException;

/** Asks a reasoner whether axioms are consistent, and which classes they put under which. */
final class Classifier {
  private static final int MOST_AXIOMS_SHOWN = 6;
  private static final Pattern NAMESPACE = Pattern.compile("<[^<>\\s]*[#/]([^<>#/\\s]+)>");

  private final String name;
  private final OWLReasonerFactory factory;

  Classifier(String name, OWLReasonerFactory factory) {
    this.name = name;
    this.factory = factory;
  }

  /** Adds the subsumptions that follow from {@code axioms} to {@code hierarchy}. */
  void classify(List<OWLAxiom> axioms, Hierarchy<Node> hierarchy, UnusedReport unused) {
    boolean consistent =
        ask(
            axioms,
            reasoner -> {
              if (!reasoner.isConsistent()) {
                return false;
              }
              addSubsumptions(reasoner, hierarchy, unused);
              return true;
            });
    if (!consistent) {
      throw inconsistency(axioms);
    }
  }

  private static void addSubsumptions(
      OWLReasoner reasoner, Hierarchy<Node> hierarchy, UnusedReport unused) {
    reasoner.precomputeInferences(InferenceType.CLASS_HIERARCHY);
    var unsatisfiable = reasoner.getUnsatisfiableClasses();
    OWLDataFactory owl = OfflineOntologies.FACTORY;
    for (OWLClass type : reasoner.getRootOntology().classesInSignature().toList()) {
      if (OwlTerms.isTop(type) || type.isOWLNothing()) {
        continue;
      }
      if (unsatisfiable.contains(type)) {
        // Every class subsumes it, so one stray member would answer every query.
        unused.add(
            UnusedReason.UNSATISFIABLE, owl.getOWLSubClassOfAxiom(type, owl.getOWLNothing()));
      } else {
        Stream.concat(
                reasoner.getEquivalentClasses(type).entities(),
                reasoner.getSuperClasses(type, false).entities())
            .filter(sup -> !OwlTerms.isTop(sup))
            .forEach(sup -> hierarchy.add(OwlTerms.iri(type), OwlTerms.iri(sup)));
      }
    }
  }

  private CairnException inconsistency(List<OWLAxiom> axioms) {
    List<OWLAxiom> conflict =
        conflict(List.of(), axioms.stream().filter(OWLAxiom::isLogicalAxiom).toList());
    String shown =
        conflict.stream()
            .limit(MOST_AXIOMS_SHOWN)
            .map(axiom -> NAMESPACE.matcher(axiom.toString()).replaceAll("$1"))
            .collect(Collectors.joining(", "));
    int more = conflict.size() - MOST_AXIOMS_SHOWN;
    return new CairnException(
        Kind.INPUT,
        name
            + ": the ontology is inconsistent, because of "
            + shown
            + (more > 0 ? " and " + more + " more" : ""));
  }

  /**
   * Returns a minimal part of {@code suspects} that contradicts {@code given}, as all of them do.
   * Halving finds a few axioms among thousands in a few dozen checks.
   */
  private List<OWLAxiom> conflict(List<OWLAxiom> given, List<OWLAxiom> suspects) {
    if (suspects.size() <= 1) {
      return suspects;
    }
    List<OWLAxiom> left = suspects.subList(0, suspects.size() / 2);
    List<OWLAxiom> right = suspects.subList(left.size(), suspects.size());
    if (!ask(join(given, left), OWLReasoner::isConsistent)) {
      return conflict(given, left);
    }
    List<OWLAxiom> fromRight = conflict(join(given, left), right);
    List<OWLAxiom> known = join(given, fromRight);
    return ask(known, OWLReasoner::isConsistent)
        ? join(conflict(known, left), fromRight)
        : fromRight;
  }

  private static List<OWLAxiom> join(List<OWLAxiom> first, List<OWLAxiom> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  private boolean ask(List<OWLAxiom> axioms, Predicate<OWLReasoner> question) {
    try {
      OWLReasoner reasoner = factory.createReasoner(OfflineOntologies.ontology(axioms));
      try {
        return question.test(reasoner);
      } finally {
        reasoner.dispose();
      }
    } catch (RuntimeException e) {
      // Each reasoner has its own exceptions for the constructs that it does not support.
      if (Thread.currentThread().isInterrupted() || e instanceof ReasonerInterruptedException) {
        throw new CairnException(Kind.CANCELLED, name + ": interrupted while classifying", e);
      }
      String reason =
          CharMatcher.whitespace().trimAndCollapseFrom(String.valueOf(e.getMessage()), ' ');
      throw new CairnException(
          Kind.INPUT, name + ": the reasoner gave up: " + Ascii.truncate(reason, 300, "..."), e);
    }
  }
}
